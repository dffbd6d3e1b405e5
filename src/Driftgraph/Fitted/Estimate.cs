using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Driftgraph;

/// <summary>A posterior mean with a central interval, in the data's own units.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="Lower">The interval's lower end.</param>
/// <param name="Upper">The interval's upper end.</param>
public readonly record struct Estimate(double Mean, double Lower, double Upper)
{
    internal const double DefaultLevel = 0.9;

    internal static void RequireLevel(double level) => Require.InRange("The level of the intervals", level, 0.01, 0.999);

    /// <summary>How many standard deviations a normal interval reaches each way.</summary>
    internal static double Reach(double level)
    {
        RequireLevel(level);
        return Normal.InvCDF(0, 1, (1 + level) / 2);
    }

    /// <summary>
    /// Summarises sorted draws. For the mean, draws are held within five times the 90% range of that range: a few that
    /// explode would otherwise decide it. No distribution with ordinary tails reaches so far.
    /// </summary>
    internal static Estimate OfSorted(double[] draws, double level)
    {
        const double Fence = 5;
        var (low, high) = OrdinaryRange(draws);
        double margin = Fence * (high - low),
            sum = 0;
        foreach (double draw in draws)
        {
            sum += Math.Clamp(draw, low - margin, high + margin);
        }

        return new Estimate(
            margin == 0 ? low : sum / draws.Length,
            SortedArrayStatistics.Quantile(draws, (1 - level) / 2),
            SortedArrayStatistics.Quantile(draws, (1 + level) / 2)
        );
    }

    internal static Estimate Of(double[] draws, double level)
    {
        double[] sorted = [.. draws];
        Array.Sort(sorted);
        return OfSorted(sorted, level);
    }

    /// <summary>The 90% range. Where draws pile up at the median, it reaches over the rest, so that a rare event counts in full.</summary>
    private static (double Low, double High) OrdinaryRange(double[] sorted)
    {
        double median = sorted[sorted.Length / 2];
        double[] rest =
            sorted.AsSpan().Count(median) is > 1 and var pile && pile < sorted.Length
                ? Array.FindAll(sorted, draw => draw != median)
                : sorted;
        return (
            Math.Min(median, SortedArrayStatistics.Quantile(rest, 0.05)),
            Math.Max(median, SortedArrayStatistics.Quantile(rest, 0.95))
        );
    }
}
