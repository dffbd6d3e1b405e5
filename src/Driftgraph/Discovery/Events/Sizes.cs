using Driftgraph.Readings;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Discovery.Events;

/// <summary>The absolute values of a series' departures from its median, in robust standard deviations; NaN stays NaN.</summary>
internal static class Sizes
{
    /// <summary>The median size of a standard normal variable.</summary>
    public const double NormalMedian = 0.6745;

    public static double[] Of(double[] series)
    {
        var (centre, deviation) = (Median(series), Deviation(series));
        return Array.ConvertAll(series, value => Math.Abs(value - centre) / deviation);
    }

    /// <summary>The standard deviation of a normal variable with the same median absolute deviation.</summary>
    public static double Deviation(double[] series)
    {
        double centre = Median(series);
        return Math.Max(
            Median(Array.ConvertAll(series, value => Math.Abs(value - centre))) / NormalMedian,
            Math.Sqrt(NoiseFloor.Least)
        );
    }

    /// <summary>The median of the values that are not NaN; zero if there are none.</summary>
    public static double Median(double[] values) =>
        Array.FindAll(values, double.IsFinite) is [_, ..] present ? ArrayStatistics.MedianInplace(present) : 0;
}
