using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;
using Driftgraph.Paths;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Saem;

/// <summary>
/// Where SAEM begins. Neither start knows of any graph: each variable is regressed on all that the layout permits.
/// </summary>
internal static class SaemStarts
{
    public static SaemState Of(StandardisedData data, DenseLayout layout, FitOptions options, Workers workers)
    {
        var state = new SaemState(new LatentProcess[layout.Size], new double[layout.Equations.Length], new double[layout.Size][]);
        workers.For(layout.Equations.Length, e =>
        {
            var equation = layout.Equations[e];
            var random = new RandomStream(options.Seed, RandomPurpose.SaemStart, equation.Effect);
            var mechanism =
                options.Saem.Start == SaemStart.Kalman
                    ? Regress(data, equation, options, workers.Width)
                    : Guess(equation, options, random);
            var paths = workers.Width.Run(new PathDraw(data, mechanism, random, sweeps: 10));

            state.LogVariances[e] = mechanism.Noise.LogVariance;
            for (int k = 0; k < mechanism.Terms.Length; k++)
            {
                state.Path[equation.First + k] = paths[k];
                state.Processes[equation.First + k] = new(paths[k].Average(), mechanism.Terms[k].Drift!);
            }

            if (mechanism.Noise.Volatility is { } volatility)
            {
                state.Path[equation.LogVariance] = paths[^1];
                state.Processes[equation.LogVariance] = new(mechanism.Noise.LogVariance, volatility);
            }
        });
        return state;
    }

    private static Mechanism Regress(StandardisedData data, Equation equation, FitOptions options, LaneWidth width)
    {
        TermChoice[] terms = [.. equation.Features.Select(feature => new TermChoice(feature, TermKind.Mean | TermKind.Drift))];
        var structure = new Structure(terms, options.Saem.DriftingVariance, NoiseComponents: 1);
        return new MechanismScorer(data, equation.Effect, width).Score(structure, orders: options.Orders).Mechanism;
    }

    private static Mechanism Guess(Equation equation, FitOptions options, RandomStream random)
    {
        Autoregression Process(int order) =>
            Autoregression
                .FirstOrder(Math.Exp(random.NextUniform(1, 4)), random.NextUniform(0.1, 0.6))
                .Extended(order, () => random.NextUniform(-0.2, 0.2));
        return new Mechanism(
            equation.Effect,
            [
                .. equation.Features.Select(feature => new Term(
                    feature,
                    0.1 * random.NextNormal(),
                    0,
                    0,
                    Process(options.Orders.ForLag(feature.Lag))
                )),
            ],
            new Noise(
                random.NextUniform(-2, 0),
                options.Saem.DriftingVariance ? Process(options.Orders.Volatility) : null,
                Noise.Gaussian
            )
        );
    }
}
