using Driftgraph.Data;

namespace Driftgraph.Files.Input;

/// <summary>What a cell looks like on its own.</summary>
internal enum CellKind : byte
{
    Empty,
    Text,

    /// <summary>A spelling of "no value".</summary>
    Missing,

    /// <summary>A lone dash: no value to some publishers, exactly zero to others.</summary>
    Dash,

    /// <summary>A date that is not also a number.</summary>
    Date,

    /// <summary>A time of day, or an elapsed time.</summary>
    Clock,

    /// <summary>A number without a point or a comma.</summary>
    Whole,

    /// <summary>A number only if the decimal mark is a point.</summary>
    DecimalPoint,

    /// <summary>A number only if the decimal mark is a comma.</summary>
    DecimalComma,

    /// <summary>A number such as <c>1,234</c>, whose value depends on the decimal mark.</summary>
    EitherMark,
}

/// <summary>Tells the kind of a cell from its text.</summary>
/// <param name="missing">Spellings of "no value" that the user has added.</param>
internal sealed class CellKinds(IEnumerable<string> missing)
{
    private const string UsualMissing =
        "na|n/a|n.a.|n.a|<na>|nan|-nan|nat|null|none|nil|missing|nd|mm|n.d.|n/d|k.a.|(na)|(x)|(d)|x|?|/|:|"
        + "*|**|***|****|*****|.|..|...|…|--|---|\\n|#n/a|#na|#nv|#n/a n/a|"
        + "#div/0!|#value!|#ref!|#name?|#num!|#null!|#wert!|#zahl!";

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> marks = new HashSet<string>(
        [.. UsualMissing.Split('|'), .. missing],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public CellKind Of(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
        {
            return CellKind.Empty;
        }

        if (new Numeral(text).Kind is not CellKind.Text and var number)
        {
            return number;
        }

        // A colon may carry flags, as in ": m".
        return marks.Contains(text) || text is [':', ' ', _] or [':', ' ', _, _] ? CellKind.Missing
            : text is "-" or "–" or "—" or "−" ? CellKind.Dash
            : AsDate(text) is not null ? CellKind.Date
            : TimeText.TryParseClock(text, out _) ? CellKind.Clock
            : CellKind.Text;
    }

    /// <summary>The period that the text names in the first calendar style that reads it; null if none does.</summary>
    public static Period? AsDate(ReadOnlySpan<char> text) =>
        TimeText.TryParse(text, DateStyle.MonthFirst, out var period)
        || TimeText.TryParse(text, DateStyle.DayFirst, out period)
        || TimeText.TryParse(text, DateStyle.YearFirst, out period)
        || TimeText.TryParse(text, DateStyle.FiscalYears, out period)
        || TimeText.TryParse(text, DateStyle.Weeks, out period)
        || TimeText.TryParse(text, DateStyle.EpiWeeks, out period)
            ? period
            : null;

    /// <summary>Whether the text is a date in the centuries that data comes from, which few other numbers are.</summary>
    public static bool IsRecentDate(ReadOnlySpan<char> text) =>
        AsDate(text) is { } period && new DateTime(period.Start).Year is >= 1700 and <= 2200;
}

internal static class CellKindExtensions
{
    public static bool IsNumber(this CellKind kind) => kind >= CellKind.Whole;

    /// <summary>Whether the cell says that it has no value.</summary>
    public static bool IsMark(this CellKind kind) => kind is CellKind.Missing or CellKind.Dash;
}
