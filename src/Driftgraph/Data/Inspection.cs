using Driftgraph.Data;

namespace Driftgraph;

/// <summary>A table at a glance, and what would trouble a fit. Remedies are worded as the command's options.</summary>
public sealed class Inspection
{
    internal Inspection(SeriesTable table)
    {
        Frequency = table.Recordings[0].Time.Frequency.Name;
        Gaps = table.Gaps;
        Columns = [.. ColumnSummary.OfEach(table)];
        Faults = [.. DataChecks.Faults(table)];
        Advice = [.. DataAdvice.For(table)];
    }

    /// <summary>The rows' spacing, such as <c>quarterly</c>, <c>15min</c> or <c>irregular</c>; null if they are only numbered.</summary>
    public string? Frequency { get; }

    /// <summary>The number of rows that hold no value at all.</summary>
    public int Gaps { get; }

    /// <summary>Each column, in the table's order.</summary>
    public IReadOnlyList<ColumnSummary> Columns { get; }

    /// <summary>Each reason for which a fit would refuse the table, such as a constant column.</summary>
    public IReadOnlyList<string> Faults { get; }

    /// <summary>What would not stop a fit but may mislead it, such as a trend.</summary>
    public IReadOnlyList<string> Advice { get; }
}
