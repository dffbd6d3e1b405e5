namespace Driftgraph.Data;

/// <summary>A column at a glance. All but the name and the count are null where it has no value.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Missing">The number of rows without a value; of an aggregated column, that of periods.</param>
internal sealed record ColumnSummary(string Name, int Missing)
{
    /// <summary>The time of the first value.</summary>
    public string? First { get; private init; }

    /// <summary>The time of the last value.</summary>
    public string? Last { get; private init; }

    public double? Mean { get; private init; }

    public double? StandardDeviation { get; private init; }

    public double? Minimum { get; private init; }

    public double? Maximum { get; private init; }

    /// <summary>The name of the transform that made the column, if any.</summary>
    public string? Transform { get; private init; }

    /// <summary>How its figures stand for several rows each, if they do.</summary>
    public Aggregation? Aggregation { get; private init; }

    public static IEnumerable<ColumnSummary> OfEach(SeriesTable table) =>
        table.Names.Select(
            (name, index) =>
            {
                double[] all = table.Column(index).ToArray(),
                    known = Array.FindAll(all, double.IsFinite);
                int due = table.Recordings.Sum(recording => table.Figures(index, recording).Length);
                var summary = new ColumnSummary(name, due - known.Length)
                {
                    Aggregation = table.AggregationOf(index),
                    Transform = table.Transforms.FirstOrDefault(transform => transform.Column == name)?.Name,
                };
                double mean = known.Sum() / known.Length;
                return known.Length == 0
                    ? summary
                    : summary with
                    {
                        First = Label(table, Array.FindIndex(all, double.IsFinite)),
                        Last = Label(table, Array.FindLastIndex(all, double.IsFinite)),
                        Mean = mean,
                        StandardDeviation = Math.Sqrt(
                            known.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, known.Length - 1)
                        ),
                        Minimum = known.Min(),
                        Maximum = known.Max(),
                    };
            }
        );

    private static string Label(SeriesTable table, int row)
    {
        var recording = table.Recordings.First(recording => row < recording.End);
        return recording.Time.Label(row - recording.Start);
    }
}
