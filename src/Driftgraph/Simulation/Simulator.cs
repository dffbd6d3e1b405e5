using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Simulation;

/// <summary>Simulated data and the truth behind it, all in the data's units.</summary>
/// <param name="Table">The data.</param>
/// <param name="Mechanisms">Each variable's mechanism, by column.</param>
/// <param name="Coefficients">Each edge's coefficient, by row.</param>
/// <param name="Deviations">Each variable's noise standard deviation, by row.</param>
internal sealed record Simulated(
    SeriesTable Table,
    Mechanism[] Mechanisms,
    (Edge Edge, double[] Path)[] Coefficients,
    double[][] Deviations
);

/// <summary>The generating processes of the paper's section 7, and any other mechanisms.</summary>
internal static class Simulator
{
    private const int BurnIn = 100;

    public static Simulated Run(SimulationOptions options)
    {
        Require.InRange("The number of variables", options.Variables, 1, Data.DataChecks.MostVariables);
        Require.InRange("The number of rows", options.Rows, 1, Data.Limits.Rows);
        Require.InRange("The edge probability", options.EdgeProbability, 0, 1);
        Require.InRange("The number of lags", options.Lags, 0, FitOptions.MostLags);
        options.Orders.Validate();

        var random = new RandomStream(options.Seed, RandomPurpose.Simulation);
        int[] order = [.. Enumerable.Range(0, options.Variables).OrderBy(_ => random.NextDouble())];
        Mechanism[] mechanisms =
        [
            .. order.Select((effect, place) => DrawMechanism(effect, order[..place], options, random)).OrderBy(m => m.Effect),
        ];
        Data.Limits.Check(
            "With its truth, the simulation",
            (long)options.Rows * mechanisms.Sum(m => m.Terms.Length + 1),
            Data.Limits.Cells,
            "cells"
        );
        return Run(mechanisms, options.Rows, random);
    }

    /// <summary>Draws data from mechanisms, with every hidden process starting in its long-run distribution.</summary>
    public static Simulated Run(Mechanism[] mechanisms, int rows, RandomStream random)
    {
        int first = BurnIn + mechanisms.Max(mechanism => mechanism.LongestLag),
            total = first + rows;
        double[][] values = [.. mechanisms.Select(_ => new double[total])];
        double[][][] coefficients =
        [
            .. mechanisms.Select(m => Paths(StateSpace.OfCoefficients(m), m.Terms.Length, total, random)),
        ];
        double[][] deviations =
        [
            .. mechanisms.Select(m =>
                Array.ConvertAll(Paths(StateSpace.OfVolatility(m.Noise), 1, total, random)[0], m.Noise.Deviation)
            ),
        ];
        int[] order = Acyclic.Order(mechanisms.Length, effect => mechanisms[effect].InstantaneousCauses)!;
        for (int row = first - BurnIn; row < total; row++)
        {
            foreach (int effect in order)
            {
                var component = mechanisms[effect].Noise.DrawComponent(random);
                values[effect][row] =
                    deviations[effect][row] * (component.Mean + (Math.Sqrt(component.Variance) * random.NextNormal()));
                foreach (var (k, term) in mechanisms[effect].Terms.Index())
                {
                    values[effect][row] +=
                        coefficients[effect][k][row]
                        * (term.Feature.IsLevel ? 1 : values[term.Feature.Variable][row - term.Feature.Lag]);
                }
            }
        }

        string[] names = [.. mechanisms.Select(mechanism => $"x{mechanism.Effect + 1}")];
        var edges = mechanisms.SelectMany(m =>
            m.Terms.Index()
                .Where(t => !t.Item.Feature.IsLevel)
                .Select(t =>
                    (
                        new Edge(names[t.Item.Feature.Variable], names[m.Effect], t.Item.Feature.Lag),
                        coefficients[m.Effect][t.Index][first..]
                    )
                )
        );
        return new Simulated(
            new SeriesTable(names, [.. values.Select(series => series[first..])]),
            mechanisms,
            [.. edges],
            [.. deviations.Select(d => d[first..])]
        );
    }

    /// <summary>
    /// The paper gives no recipe for lags or higher orders. Here lagged edges follow the causal order and each variable's own
    /// lag is constant, which keeps the system stable; further partial autocorrelations lie within ±0.5.
    /// </summary>
    private static Mechanism DrawMechanism(int effect, int[] earlier, SimulationOptions options, RandomStream random)
    {
        Autoregression Process(int order) =>
            new Autoregression([random.NextUniform(0.8, 0.998)], random.NextUniform(0.01, 0.1)).Extended(order, () =>
                random.NextUniform(-0.5, 0.5)
            );

        List<Term> terms = [new(Feature.Level, 0, 0, 0, null)];
        foreach (int cause in earlier)
        {
            foreach (int lag in options.Lags > 0 ? [0, random.Next(1, options.Lags + 1)] : (int[])[0])
            {
                if (random.NextDouble() < options.EdgeProbability)
                {
                    terms.Add(new Term(new Lagged(cause, lag), 0, 0, 0, Process(options.Orders.ForLag(lag))));
                }
            }
        }

        if (options.Lags > 0)
        {
            terms.Add(new Term(new Lagged(effect, 1), random.NextUniform(0.2, 0.7), 0, 0, null));
        }

        var noise = options.DriftingVariance
            ? new Noise(0, Process(options.Orders.Volatility), Noise.Gaussian)
            : new Noise(Math.Log(random.NextUniform(0.1, 0.5)), null, Noise.Gaussian);
        return new Mechanism(effect, [.. terms.OrderBy(term => term.Feature)], noise);
    }

    private static double[][] Paths(StateSpace space, int terms, int rows, RandomStream random)
    {
        double[][] paths = [.. Enumerable.Range(0, terms).Select(_ => new double[rows])];
        double[] state = space.DrawInitial(random);
        for (int row = 0; row < rows; row++, space.Advance(state, random))
        {
            space.Blocks.ForEach(block => paths[block.Term][row] += state[block.Start]);
        }

        return paths;
    }
}
