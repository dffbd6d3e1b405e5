using Driftgraph.Data;

namespace Driftgraph.Discovery;

/// <summary>
/// How far back to look: at first to <paramref name="First"/>, and on demand as far as <paramref name="Most"/>.
/// </summary>
internal readonly record struct LagLimit(int First, int Most)
{
    private const int Stride = 4,
        FurthestAutomatic = 24,
        RowsPerLag = 10;

    /// <summary>A user's fixed limit, or the automatic one that the recordings' length allows.</summary>
    public static LagLimit Of(int? lags, int longestRequired, StandardisedData data)
    {
        if (lags is { } limit)
        {
            return new LagLimit(limit, limit);
        }

        int most = Math.Clamp(data.Rows / data.Recordings.Count / RowsPerLag, 1, FurthestAutomatic);
        return new LagLimit(Math.Max(Math.Min(Stride, most), longestRequired), Math.Max(most, longestRequired));
    }

    /// <summary>The limit moves on until the last two lags that it offers go unused.</summary>
    public int Extend(int limit, int longestUsed) => longestUsed > limit - 2 ? Math.Min(limit + Stride, Most) : limit;
}
