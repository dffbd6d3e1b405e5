using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Completion;

/// <summary>Data with one draw of what was not seen, made under the typical graph of a <see cref="CompletionChain"/>.</summary>
internal sealed class Completed
{
    // The draws over which the evidence is averaged.
    private const int EvidenceDraws = 8;

    /// <param name="next">Where the chain ended, with its typical graph as each equation's start.</param>
    /// <param name="opinion">What it says of the links.</param>
    /// <param name="sweeps">The draws from which bands are made. A quarter as many come before them.</param>
    /// <param name="random">The chain's random numbers.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Completed(Incomplete next, Opinion opinion, int sweeps, RandomStream random, CancellationToken cancellation)
    {
        (Next, Opinion, var start) = (next, opinion, next.Start);
        var chain = new CompletionChain(
            next with
            {
                Offers = Array.ConvertAll(next.Offers, own => own with { Kept = own.Start, Optional = [] }),
            },
            random
        );
        var moments = chain.Latent.ToDictionary(v => v, _ => (Means: new double[start.Rows], Squares: new double[start.Rows]));
        var evidence = new List<double>();
        for (int sweep = -sweeps / 4; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            chain.DrawSeries();
            if (sweep >= 0 && sweep % Math.Max(1, sweeps / EvidenceDraws) == 0)
            {
                evidence.Add(chain.LogEvidence());
            }

            foreach (var (v, (means, squares)) in sweep < 0 ? [] : moments)
            {
                Vectors.AddScaled(means, chain.Values[v], 1.0 / sweeps);
                Vectors.AddScaled(squares, Array.ConvertAll(chain.Values[v], value => value * value), 1.0 / sweeps);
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
        double[] units = [.. chain.Values.Select(Unit)];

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
        LogCorrection =
            evidence.Average()
            - chain.System.LogEvidence
            - (chain.System.Regressors.Rows * units.Sum(unit => Math.Log(Math.Abs(unit))));
        Bands = moments.ToDictionary(each => each.Key, each => BandOf(each.Key, each.Value.Means, each.Value.Squares));
    }

    public StandardisedData Data { get; }

    /// <summary>Where a further chain would start.</summary>
    public Incomplete Next { get; }

    /// <summary>By variable, the posterior of each drawn series.</summary>
    public IReadOnlyDictionary<int, Band> Bands { get; }

    /// <summary>What the chain says of the links, with all that was not seen integrated out.</summary>
    public Opinion Opinion { get; }

    /// <summary>What turns the log evidence of these data into that of the recorded ones, as it does for the chain's own model.</summary>
    public double LogCorrection { get; }

    /// <summary>The features under which a variable was drawn.</summary>
    public Feature[] FeaturesOf(int effect) => Next.Offers[effect].Start;
}
