using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Driftgraph.Files.Input;

/// <summary>Gives a sheet's cells the meaning that their number formats show.</summary>
/// <param name="reader">The workbook.</param>
/// <param name="from1904">Whether it counts days from 1904.</param>
internal sealed partial class SheetValues(IExcelDataReader reader, bool from1904)
{
    /// <summary>The 1900 system has a 29 February 1900, so its days before this one count from a day later.</summary>
    private static readonly DateTime AfterFalseLeapDay = new(1900, 3, 1);

    private readonly Dictionary<string, string> symbols = [];

    /// <summary>A cell of the current row; null if it is blank.</summary>
    public object? this[int column] =>
        reader.GetValue(column) switch
        {
            double number when Symbols(column).Contains('%', StringComparison.Ordinal) => new Percentage(number),
            DateTime date when AsElapsed(date, Symbols(column)) is { } elapsed => elapsed,
            TimeSpan elapsed => TimeSpan.FromMilliseconds(Math.Round(elapsed.TotalMilliseconds)),
            string text when string.IsNullOrWhiteSpace(text) => null,
            var value => value,
        };

    /// <summary>
    /// A time without a date is stored as one on the calendar's first day, or soon after if it has run past midnight. Null for a
    /// true date, even one of which only the clock is shown.
    /// </summary>
    private TimeSpan? AsElapsed(DateTime date, string format)
    {
        var elapsed = date - (from1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, date < AfterFalseLeapDay ? 31 : 30));
        bool showsClock = format.AsSpan().ContainsAny("hHsS"),
            showsDate = format.AsSpan().ContainsAny("yYdD");
        bool onDayZero = !from1904 && elapsed >= TimeSpan.Zero && elapsed.Days == 0;
        return showsClock && (onDayZero || (!showsDate && Math.Abs(elapsed.Days) < 366)) ? elapsed : null;
    }

    /// <summary>A cell's number format without its literal text, colours, conditions and padding.</summary>
    private string Symbols(int column)
    {
        string format = reader.GetNumberFormatString(column) ?? "";
        return symbols.TryGetValue(format, out string? known) ? known : symbols[format] = Literals().Replace(format, "");
    }

    [GeneratedRegex(
        """
            "[^"]*"|[\\_*].|\[[^\]]*\]
            """
    )]
    private static partial Regex Literals();
}
