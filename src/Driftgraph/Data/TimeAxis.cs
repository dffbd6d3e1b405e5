using System.Globalization;

namespace Driftgraph;

/// <summary>The times of consecutive rows: dates, or plain numbers where the data has none.</summary>
public sealed class TimeAxis
{
    private readonly DateTime[]? dates;

    private TimeAxis(int count, DateTime[]? dates) => (Count, this.dates) = (count, dates);

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>Rows numbered from one.</summary>
    public static TimeAxis Numbered(int count) => new(count, null);

    /// <summary>Rows at the given dates, in increasing order.</summary>
    public static TimeAxis Dated(IReadOnlyList<DateTime> dates) => new(dates.Count, [.. dates]);

    /// <summary>The time of a row, counted from zero, as an ISO 8601 date or a number.</summary>
    public string Label(int row) =>
        dates?[row].ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? (row + 1).ToString(CultureInfo.InvariantCulture);
}
