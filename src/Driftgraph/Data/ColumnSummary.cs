using Driftgraph.Data;

namespace Driftgraph;

/// <summary>A column at a glance. Its times and statistics are null if it has no value.</summary>
public sealed class ColumnSummary
{
    private ColumnSummary(SeriesTable table, int index)
    {
        double[] all = table.Column(index).ToArray(),
            known = Array.FindAll(all, double.IsFinite);
        var aggregation = table.AggregationOf(index);
        Name = table.Names[index];
        Missing = table.Recordings.Sum(recording => table.Figures(index, recording).Length) - known.Length;
        Transform = table.Transforms.FirstOrDefault(transform => transform.Column == Name)?.Name;
        Frequency = (aggregation?.Frequency ?? table.Recordings[0].Time.Frequency).Name;
        Aggregate = aggregation is null ? null : Aggregation.Word(aggregation.Rule);
        if (known.Length > 0)
        {
            double mean = known.Average();
            First = Label(table, Array.FindIndex(all, double.IsFinite));
            Last = Label(table, Array.FindLastIndex(all, double.IsFinite));
            (Mean, Minimum, Maximum) = (mean, known.Min(), known.Max());
            StandardDeviation = Math.Sqrt(known.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, known.Length - 1));
        }
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The number of rows without a value; of a column that is coarser than the rows, that of periods.</summary>
    public int Missing { get; }

    /// <summary>The time of the first value.</summary>
    public string? First { get; }

    /// <summary>The time of the last value.</summary>
    public string? Last { get; }

    /// <summary>The mean of the values.</summary>
    public double? Mean { get; }

    /// <summary>Their sample standard deviation.</summary>
    public double? StandardDeviation { get; }

    /// <summary>The least of them.</summary>
    public double? Minimum { get; }

    /// <summary>The greatest of them.</summary>
    public double? Maximum { get; }

    /// <summary>The name of the transform that made the column, if any.</summary>
    public string? Transform { get; }

    /// <summary>How often it has a figure, in the words of <see cref="Inspection.Frequency"/>.</summary>
    public string? Frequency { get; }

    /// <summary>If it is coarser than the rows, whether a figure is their <c>mean</c>, <c>sum</c> or <c>last</c>; otherwise null.</summary>
    public string? Aggregate { get; }

    internal static IEnumerable<ColumnSummary> OfEach(SeriesTable table) =>
        table.Names.Select((_, index) => new ColumnSummary(table, index));

    private static string Label(SeriesTable table, int row)
    {
        var recording = table.Recordings.First(recording => row < recording.End);
        return recording.Time.Label(row - recording.Start);
    }
}
