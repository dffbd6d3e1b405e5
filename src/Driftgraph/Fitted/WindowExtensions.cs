using Driftgraph.Data;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Fitted;

/// <summary>What forecasts need to know of periods and cells.</summary>
internal static class WindowExtensions
{
    /// <summary>The last row of the period that holds a row.</summary>
    public static int EndOf(this Aggregation aggregation, TimeAxis time, int row) =>
        Enumerable.Range(row, Aggregation.MostRows + 1).First(later => aggregation.EndsAt(time, later));

    /// <summary>The rows in the period that follows the end of an axis.</summary>
    public static int RowsNear(this Aggregation aggregation, TimeAxis time) =>
        aggregation.RowsEndingAt(time, aggregation.EndOf(time, time.Count));

    /// <summary>
    /// The rows, up to this one, whose mean is its figure; zero if no period ends there. The rows under a sum are modelled at the
    /// rate of a whole period, so that is a mean too.
    /// </summary>
    public static int RowsAveraged(this Aggregation aggregation, TimeAxis time, int row) =>
        Math.Min(aggregation.RowsEndingAt(time, row), aggregation.Rule == AggregationRule.Last ? 1 : row + 1);

    /// <summary>The mean of a normal, given that it lies in a cell.</summary>
    public static double MeanWithin(this Interval cell, double mean, double variance)
    {
        if (cell.IsPoint)
        {
            return cell.Low;
        }

        double deviation = Math.Sqrt(variance);
        TruncatedNormal.Between<Lanes1>((cell.Low - mean) / deviation, (cell.High - mean) / deviation, out var moments);
        return mean + (deviation * moments.First.Value);
    }
}
