namespace Driftgraph.Report.Content;

/// <summary>
/// The rows of a recording that a page carries: all of them if it can, else evenly spaced ones from first to last.
/// </summary>
/// <param name="Rows">The rows in the recording.</param>
/// <param name="Count">How many are kept.</param>
internal readonly record struct KeptRows(int Rows, int Count)
{
    // An estimate takes 16 bytes of the page, so its paths take about 4 MB at most.
    private const int MostEstimates = 250_000,
        FewestRows = 25;

    /// <summary>The rows to keep when the page has <paramref name="paths"/> moving paths over all its recordings.</summary>
    public static KeptRows Of(int rows, long paths) =>
        new(rows, (int)Math.Min(rows, Math.Max(FewestRows, MostEstimates / (paths + 1))));

    /// <summary>The row that is kept at an index.</summary>
    public int Row(int index) => Count == Rows ? index : (int)((long)index * (Rows - 1) / (Count - 1));
}
