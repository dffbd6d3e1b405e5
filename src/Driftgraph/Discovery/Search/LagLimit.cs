using Driftgraph.Features;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// How far back to look. Whole links reach as far as <paramref name="Reach"/>. Single rows, which are also probed for drift,
/// are on offer up to <paramref name="First"/> and then on demand.
/// </summary>
internal readonly record struct LagLimit(int First, int Reach, int LongestRequired = 0)
{
    private const int Stride = 4,
        FurthestSingleRow = 24,
        WidestPanel = 400,
        FurthestAutomatic = 500,
        RowsPerLag = 10,
        RowsPerFarLag = 5;

    /// <summary>A user's fixed limit, or the automatic one that the recordings' length allows.</summary>
    public static LagLimit Of(int? lags, int longestRequired, StandardisedData data)
    {
        int rows = data.Rows / data.Recordings.Count,
            reach = lags ?? Math.Clamp(Math.Max(rows / RowsPerLag, (rows - 100) / RowsPerFarLag), 1, FurthestAutomatic);
        return new LagLimit(
            Math.Min(reach, lags is null ? Stride : FurthestSingleRow),
            Math.Max(reach, longestRequired),
            longestRequired
        );
    }

    /// <summary>
    /// The limit on single rows moves on until the last two that it offers go unused. Among many variables some always use them,
    /// so it stops sooner, and far rows are left to the moves that add whole links.
    /// </summary>
    public int Extend(int limit, int variables, IEnumerable<Feature> used) =>
        used.Any(feature => feature is Lagged && feature.Lag > limit - 2 && feature.Lag <= limit + Stride)
            ? Math.Max(limit, Math.Min(Math.Min(limit + Stride, WidestPanel / variables), Math.Min(Reach, FurthestSingleRow)))
            : limit;
}
