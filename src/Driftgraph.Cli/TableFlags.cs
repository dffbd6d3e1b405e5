using System.CommandLine;
using Driftgraph.Files;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli;

/// <summary>The command-line options that make up a <see cref="TableOptions"/>.</summary>
internal sealed class TableFlags
{
    private readonly Option<string[]> columns = Flag<string[]>(
        "--columns",
        "A,B",
        "Series to use. Case is ignored; * is a wildcard."
    );

    private readonly Option<string[]> transform = Flag<string[]>(
        "--transform",
        "[A=]HOW",
        "log, diff, logdiff, growth, yoy, seasonal, or the file's own codes; for column A or all. Repeatable."
    );

    private readonly Option<string[]> aggregate = Flag<string[]>(
        "--aggregate",
        "[A=]RULE",
        "What a quarterly figure is of its months: mean (the default), sum, last or none; for column A or all. Repeatable."
    );

    private readonly Option<string> since = Flag<string>("--since", "DATE", "First period to use.");
    private readonly Option<string> until = Flag<string>("--until", "DATE", "Last period to use.");
    private readonly Option<string> group = Flag<string>(
        "--group",
        "COLUMN",
        "One recording for each value of this column, or each 'file'."
    );
    private readonly Option<string> pivot = Flag<string>("--pivot", "COLUMN", "One series for each value of this column.");
    private readonly Option<string[]> missing = Flag<string[]>(
        "--missing",
        "CODE",
        "A number or text that means no value. Repeatable."
    );
    private readonly Option<string> sheet = Flag<string>("--sheet", "NAME|N", "The workbook's sheet.");
    private readonly Option<string> time = Flag<string>("--time", "COLUMNS|none", "The column or columns that hold the time.");

    private readonly Option<string> dates = Choice<DateStyle>(
        "--dates",
        "How to read times: day-first, month-first, year-first, quarters, weeks, epi-weeks, fiscal-years, "
            + "serial, unix or numbers.",
        helpName: "STYLE"
    );

    private readonly Option<string> frequency = Flag<string>(
        "--frequency",
        "STEP",
        "The rows' spacing, such as monthly, business-daily, 15min or irregular."
    );

    private readonly Option<bool?> across = Override("--across", "Whether time runs across the columns.");
    private readonly Option<int?> headerLine = Whole("--header-line", "The line that holds the names; 0 for none.");
    private readonly Option<int?> firstLine = Whole("--first-line", "The first line of data.");
    private readonly Option<int?> lastLine = Whole("--last-line", "The last line of data.");
    private readonly Option<string> delimiter = Flag<string>("--delimiter", "CHAR|tab|space", "What sets cells apart.");
    private readonly Option<bool?> decimalComma = Override("--decimal-comma", "Whether the decimal mark is a comma.");
    private readonly Option<bool?> dashIsZero = Override("--dash-is-zero", "Whether a lone dash is zero and not missing.");
    private readonly Option<string> encoding = Flag<string>("--encoding", "NAME", "The text encoding, such as windows-1250.");

    public IEnumerable<Option> All =>
        [
            columns,
            transform,
            aggregate,
            since,
            until,
            group,
            pivot,
            missing,
            sheet,
            time,
            dates,
            frequency,
            across,
            headerLine,
            firstLine,
            lastLine,
            delimiter,
            decimalComma,
            dashIsZero,
            encoding,
        ];

    /// <summary>The options for what a saved model settles itself.</summary>
    public Option[] SettledByModel => [columns, transform, aggregate];

    public TableOptions Bind(ParseResult parsed) =>
        new()
        {
            Columns = parsed.GetValue(columns) ?? [],
            Transform = parsed.GetValue(transform) ?? [],
            Aggregate = parsed.GetValue(aggregate) ?? [],
            Since = parsed.GetValue(since),
            Until = parsed.GetValue(until),
            Group = parsed.GetValue(group),
            Pivot = parsed.GetValue(pivot),
            Missing = parsed.GetValue(missing) ?? [],
            Sheet = parsed.GetValue(sheet),
            Time = parsed.GetValue(time),
            Dates = parsed.GetChoice<DateStyle>(dates),
            Frequency = parsed.GetValue(frequency),
            Across = parsed.GetValue(across),
            HeaderLine = parsed.GetValue(headerLine),
            FirstLine = parsed.GetValue(firstLine),
            LastLine = parsed.GetValue(lastLine),
            Delimiter = DelimiterOf(parsed.GetValue(delimiter)),
            DecimalComma = parsed.GetValue(decimalComma),
            DashIsZero = parsed.GetValue(dashIsZero),
            Encoding = parsed.GetValue(encoding),
        };

    private static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static Option<bool?> Override(string name, string description) =>
        new(name) { Description = $"{description} [true|false]" };

    private static char? DelimiterOf(string? text) =>
        text switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            "space" => ' ',
            [var only] => only,
            _ => throw new InputException($"--delimiter: give one character, 'tab' or 'space', not '{text}'."),
        };
}
