using Driftgraph.Data;

namespace Driftgraph.Fitted;

/// <summary>What forecasts need to know of a coarser column's periods.</summary>
internal static class Periods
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
}
