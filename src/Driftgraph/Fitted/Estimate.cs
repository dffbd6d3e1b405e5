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
    /// <param name="draws">The draws.</param>
    /// <param name="level">The probability that the interval covers.</param>
    /// <param name="leastRange">Stands in for a narrower range, as of a rare event, whose every occurrence counts.</param>
    internal static Estimate OfSorted(double[] draws, double level, double leastRange = 0)
    {
        const double Fence = 5;
        double low = SortedArrayStatistics.Quantile(draws, 0.05),
            high = SortedArrayStatistics.Quantile(draws, 0.95),
            margin = Fence * Math.Max(high - low, leastRange),
            sum = 0;
        foreach (double draw in draws)
        {
            sum += Math.Clamp(draw, low - margin, high + margin);
        }

        return new Estimate(
            margin == 0 || draws[0] == draws[^1] ? low : sum / draws.Length,
            SortedArrayStatistics.Quantile(draws, (1 - level) / 2),
            SortedArrayStatistics.Quantile(draws, (1 + level) / 2)
        );
    }

    internal static Estimate Of(double[] draws, double level, double leastRange = 0)
    {
        double[] sorted = [.. draws];
        Array.Sort(sorted);
        return OfSorted(sorted, level, leastRange);
    }
}
