using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Completion;

/// <summary>Data with one draw of what was not seen, made under the median graph of a <see cref="CompletionChain"/>.</summary>
internal sealed class Completed
{
    private const int SettlingSweeps = 20,
        BandSweeps = 80;

    // Fewer effects than this make a hidden series part of one variable's own noise.
    private const int FewestEffects = 2;

    private readonly CompletionChain chain;
    private readonly Sensor[] sensors;

    // By variable, what its drawn values are divided by.
    private readonly double[] units;

    private Completed(
        StandardisedData start,
        Offer[] settled,
        Sensor[] sensors,
        RandomStream random,
        CancellationToken cancellation
    )
    {
        (chain, this.sensors, Graph) = (
            new CompletionChain(start, settled, sensors, random),
            sensors,
            Array.ConvertAll(settled, own => own.Kept)
        );
        var moments = chain.Latent.ToDictionary(v => v, _ => (Means: new double[start.Rows], Squares: new double[start.Rows]));
        for (int sweep = -SettlingSweeps; sweep < BandSweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            chain.DrawSeries();
            foreach (var (v, (means, squares)) in sweep < 0 ? [] : moments)
            {
                Vectors.AddScaled(means, chain.Values[v], 1.0 / BandSweeps);
                Vectors.AddScaled(squares, Array.ConvertAll(chain.Values[v], value => value * value), 1.0 / BandSweeps);
            }
        }

        // A hidden cause gets a root mean square of one, and the sign under which it mostly raises its effects.
        double Unit(double[] values, int v) =>
            v < start.Observed
                ? 1
                : Math.CopySign(
                    Math.Sqrt(Vectors.Dot(values, values) / start.Rows),
                    chain.System.Equations[..start.Observed].Sum(own => own.NetEffect(v))
                );
        units = [.. chain.Values.Select(Unit)];

        // In a row that the chain does not explain, a hidden cause is a gap.
        bool IsGap(int v, int row) => v >= start.Observed && chain.System.Regressors.Weights[row] == 0;
        double[]? Drawn(double[] values, int v) =>
            moments.ContainsKey(v) ? [.. values.Select((value, row) => IsGap(v, row) ? double.NaN : value / units[v])] : null;
        Band BandOf(int v, double[] means, double[] squares) =>
            new(
                [.. means.Select((mean, row) => IsGap(v, row) ? 0 : (float)(mean / units[v]))],
                [
                    .. means.Select(
                        (mean, row) =>
                            IsGap(v, row) ? 1 : (float)Math.Abs(Math.Sqrt(Math.Max(0, squares[row] - (mean * mean))) / units[v])
                    ),
                ]
            );
        Data = start.Completed([.. chain.Values.Select(Drawn)]);
        Bands = moments.ToDictionary(each => each.Key, each => BandOf(each.Key, each.Value.Means, each.Value.Squares));
    }

    public StandardisedData Data { get; }

    /// <summary>By variable, the features under which the draw was made.</summary>
    public Feature[][] Graph { get; }

    /// <summary>By variable, the posterior of each drawn series.</summary>
    public IReadOnlyDictionary<int, Band> Bands { get; }

    /// <summary>What the chain says of the links, with all that was not seen integrated out.</summary>
    public required Opinion Opinion { get; init; }

    /// <summary>
    /// Runs a chain. Hidden causes that it leaves without enough effects are dropped, and it is run again, until all that remain
    /// have held their place. Null if that leaves nothing to draw.
    /// </summary>
    public static Completed? By(
        StandardisedData start,
        Offer[] offers,
        Sensor[] sensors,
        int sweeps,
        RandomStream random,
        CancellationToken cancellation
    )
    {
        for (
            bool isScouting = start.Variables > start.Observed;
            start.Variables > start.Observed || sensors.Length > 0;
            isScouting = false
        )
        {
            // Hidden causes get the first claim on what is shared within a row. Edges would leave them nothing to grow on.
            var explorer = new CompletionChain(start, offers, sensors, random);
            var tally = explorer.Explore(
                isScouting ? sweeps / 2 : sweeps,
                withoutEdges: isScouting ? sweeps / 6 : 0,
                cancellation
            );
            var (median, variables, observed) = (tally.MedianGraph(), start.Variables, start.Observed);

            int Effects(int cause) => median[..observed].Count(own => own.Exists(feature => feature.Variable == cause));
            var hidden = Enumerable.Range(observed, variables - observed).Where(v => Effects(v) >= FewestEffects);
            int[] kept = [.. Enumerable.Range(0, observed), .. hidden.OrderByDescending(Effects)];
            offers = [.. kept.Select(v => (offers[v] with { Start = [.. median[v]] }).Among(kept))];
            start = start.Completed([.. kept.Select(v => explorer.Latent.Contains(v) ? explorer.Values[v] : null)]);
            if (!isScouting && kept.Length == variables)
            {
                Offer[] settled = Array.ConvertAll(offers, own => own with { Kept = own.Start, Optional = [] });
                return new Completed(start, settled, sensors, random, cancellation) { Opinion = tally.Opinion() };
            }
        }

        return null;
    }

    /// <summary>
    /// What turns the log evidence of these data into that of the recorded ones, by Chib's identity: the log density of the sensors'
    /// figures given the draw, less that of the draw given the figures.
    /// </summary>
    public double LogCorrection() =>
        sensors.Sum(sensor => sensor.LogEvidence(chain.Values[sensor.Variable]))
        - chain.LogDensity()
        - (chain.System.Regressors.Rows * units.Sum(unit => Math.Log(Math.Abs(unit))));
}
