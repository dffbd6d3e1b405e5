using System.Runtime.CompilerServices;
using Driftgraph.Filtering;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Events;

/// <summary>
/// One volatility for all variables. Each residual's size is predicted from the rows around it, by an exponentially weighted mean
/// of its own variable's or of everyone's, and scored by Laplace's quasi-likelihood. The row itself is left out, so a link within
/// it cannot vouch for turbulence.
/// </summary>
/// <param name="recordings">The recordings, across whose ends nothing is averaged.</param>
internal sealed class Turbulence(IReadOnlyList<Recording> recordings)
{
    // The nats by which one volatility must beat each variable's own, and none at all.
    private const double LeastAdvantage = 3,
        LeastEvidence = 10;

    // A stretch is named if it stays above the first multiple of the median scale, and reaches the second.
    private const double Raised = 1.2,
        High = 1.6;

    // The weight of a row, over that of the next nearer one.
    private static readonly double[] Discounts = [0.6, 0.75, 0.85, 0.92, 0.96, 0.985, 1];

    /// <summary>By row, the shared scale of noise, whose median is one; null unless both views show one. It silences no row.</summary>
    /// <param name="marginal">By variable, the <see cref="Sizes"/> of its marginal residuals, NaN in rows to leave out.</param>
    /// <param name="partial">The same of its partial ones.</param>
    public double[]? Scales(double[][] marginal, double[][] partial)
    {
        if (SharedDiscount(marginal) is null || SharedDiscount(partial) is not { } discount)
        {
            return null;
        }

        double[] scales = Smooth(Pool.Of(partial), discount, withOwnRow: true);
        double median = Sizes.Median(scales);
        return Array.ConvertAll(scales, scale => Math.Min(scale / median, Design.SilencingScale / 2));
    }

    /// <summary>The stretches to name, of which there is at least one.</summary>
    public IEnumerable<Episode> Episodes(double[] scales, int[] variables)
    {
        double peak = Math.Min(High, scales.Max());
        return Episode
            .Runs(recordings, row => scales[row] >= Math.Min(Raised, peak))
            .Where(run => scales[run.First..(run.Last + 1)].Max() >= peak)
            .Select(run => new Episode(SharedEventKind.Turbulence, run.First, run.Last, variables));
    }

    private double? SharedDiscount(double[][] sizes)
    {
        var pool = Pool.Of(sizes);
        var shared = Best(pool);
        return
            shared.Fit > Fit(pool, discount: 1) + LeastEvidence
            && shared.Fit > sizes.Sum(own => Best(Pool.Of([own])).Fit) + LeastAdvantage
            ? shared.Discount
            : null;
    }

    private (double Fit, double Discount) Best(Pool pool) => Discounts.Max(discount => (Fit(pool, discount), discount));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Fit(Pool pool, double discount)
    {
        double[] scales = Smooth(pool, discount, withOwnRow: false);
        double fit = 0;
        for (int row = 0; row < scales.Length; row++)
        {
            fit -= (pool.Counts[row] * Math.Log(scales[row])) + (pool.Sums[row] / scales[row]);
        }

        return fit;
    }

    /// <summary>Each mean includes one size of one, which keeps it positive and defined.</summary>
    private double[] Smooth(Pool pool, double discount, bool withOwnRow)
    {
        double[] sums = Around(pool.Sums, discount),
            counts = Around(pool.Counts, discount);
        if (withOwnRow)
        {
            Vectors.AddScaled(sums, pool.Sums, 1);
            Vectors.AddScaled(counts, pool.Counts, 1);
        }

        for (int row = 0; row < sums.Length; row++)
        {
            sums[row] = (sums[row] + 1) / (counts[row] + 1);
        }

        return sums;
    }

    /// <summary>By row, the discounted sum of the other rows of its recording.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Around(double[] values, double discount)
    {
        double[] sums = new double[values.Length];
        foreach (var recording in recordings)
        {
            double before = 0,
                after = 0;
            for (int row = recording.Start, mirror = recording.End - 1; row < recording.End; row++, mirror--)
            {
                sums[row] += before;
                sums[mirror] += after;
                (before, after) = (discount * (before + values[row]), discount * (after + values[mirror]));
            }
        }

        return sums;
    }

    /// <summary>By row, the sum and the number of some variables' sizes, each relative to its variable's mean.</summary>
    private sealed record Pool(double[] Sums, double[] Counts)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Pool Of(double[][] sizes)
        {
            var pool = new Pool(new double[sizes[0].Length], new double[sizes[0].Length]);
            foreach (double[] own in sizes)
            {
                double[] present = Array.FindAll(own, double.IsFinite);
                double total = Vectors.Sum(present);
                for (int row = 0; row < own.Length && total > 0; row++)
                {
                    if (!double.IsNaN(own[row]))
                    {
                        pool.Sums[row] += own[row] * present.Length / total;
                        pool.Counts[row]++;
                    }
                }
            }

            return pool;
        }
    }
}
