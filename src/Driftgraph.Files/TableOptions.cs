using Driftgraph.Files.Input;

namespace Driftgraph.Files;

/// <summary>
/// What to take from a file, and overrides for all that the reader otherwise works out itself. Each setting is the command-line
/// option of the same name, which is how messages refer to it.
/// </summary>
public sealed record TableOptions
{
    /// <summary>The series to keep, in this order. Case is ignored and <c>*</c> is a wildcard. Empty keeps all.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>
    /// Transforms, such as <c>gdp=logdiff</c>; one without a column applies to all. Later ones override earlier ones.
    /// </summary>
    public IReadOnlyList<string> Transform { get; init; } = [];

    /// <summary>
    /// What the figures of a series that is recorded less often than the rows are of their periods' rows: <c>mean</c>, by
    /// default, <c>sum</c> or <c>last</c>; or <c>none</c>, to leave each at its own date. Written like <see cref="Transform"/>.
    /// </summary>
    public IReadOnlyList<string> Aggregate { get; init; } = [];

    /// <summary>The first period to keep, such as <c>1990</c>, <c>1990Q2</c> or <c>1990-04-01</c>.</summary>
    public string? Since { get; init; }

    /// <summary>The last period to keep.</summary>
    public string? Until { get; init; }

    /// <summary>A column each of whose values is a recording of its own; or <c>file</c>, to make each file one.</summary>
    public string? Group { get; init; }

    /// <summary>A column whose values name the series, in a table with one row for each time and series.</summary>
    public string? Pivot { get; init; }

    /// <summary>Numbers or texts that mean a missing value, beyond the usual spellings.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>The column that holds the time; several, comma-separated, if it is in parts; or <c>none</c>.</summary>
    public string? Time { get; init; }

    /// <summary>How to read the times.</summary>
    public DateStyle Dates { get; init; }

    /// <summary>The rows' spacing, such as <c>monthly</c>, <c>business-daily</c>, <c>15min</c> or <c>irregular</c>.</summary>
    public string? Frequency { get; init; }

    /// <summary>Whether time runs across the columns, with a row for each series.</summary>
    public bool? Across { get; init; }

    /// <summary>A workbook's sheet, by name or by number from one.</summary>
    public string? Sheet { get; init; }

    /// <summary>The line, counted from one, that holds the names; zero if none does.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>No line before this one is data.</summary>
    public int? FirstLine { get; init; }

    /// <summary>No line after this one is data.</summary>
    public int? LastLine { get; init; }

    /// <summary>The character between cells. A space stands for any run of white space.</summary>
    public char? Delimiter { get; init; }

    /// <summary>Whether the decimal mark is a comma and not a point.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether a lone dash is zero and not a missing value.</summary>
    public bool? DashIsZero { get; init; }

    /// <summary>The name of the text encoding, for a file without a byte-order mark.</summary>
    public string? Encoding { get; init; }

    /// <summary>Called with a sentence for each thing that the reader decided or left out.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Called with a sentence for each thing that may have been misread.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>
    /// Each spelling in <see cref="Missing"/>, where an entry that is not a number may be a comma-separated list.
    /// </summary>
    internal IEnumerable<string> MissingSpellings =>
        Missing.SelectMany(entry =>
            new Numeral(entry).Kind.IsNumber() ? [entry] : entry.Split(',', StringSplitOptions.TrimEntries)
        );

    internal bool AreDefault =>
        Columns.Count + Transform.Count + Aggregate.Count + Missing.Count == 0
        && this with
        {
            Columns = [],
            Transform = [],
            Aggregate = [],
            Missing = [],
            OnNote = null,
            OnWarning = null,
        } == new TableOptions();

    internal void Check()
    {
        Require.That(HeaderLine is not < 0, "--header-line must be a line's number, or 0 for none.");
        Require.That(FirstLine is not < 1 && LastLine is not < 1, "--first-line and --last-line count from 1.");
        Require.That(!(FirstLine > LastLine), "--first-line comes after --last-line. Swap them.");
    }
}
