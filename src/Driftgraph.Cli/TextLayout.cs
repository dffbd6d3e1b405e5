using System.Globalization;
using Spectre.Console;

namespace Driftgraph.Cli;

/// <summary>Fits sentences and tables to a screen's width. Without a width nothing is wrapped, which would defeat grep.</summary>
internal static class TextLayout
{
    private const int WidestPadding = 2,
        UnlimitedWidth = 1 << 20;

    /// <summary>Breaks a text between words, keeping its indent. A word longer than a line, such as a path, stays whole.</summary>
    public static string Wrapped(string text, int? width)
    {
        if (width is null)
        {
            return text;
        }

        string[] words = text.TrimStart(' ').Split(' ');
        string indent = text[..^text.TrimStart(' ').Length];
        List<string> lines = [indent + words[0]];
        foreach (string word in words[1..])
        {
            if (lines[^1].Length + 1 + word.Length > width)
            {
                lines.Add(indent + word);
            }
            else
            {
                lines[^1] += " " + word;
            }
        }

        return string.Join(Environment.NewLine, lines);
    }

    /// <summary>Items with commas between. Several past <paramref name="most"/> are only counted.</summary>
    public static string Listed(string[] items, int most) =>
        items.Length > most + 1 ? $"{string.Join(", ", items[..most])} and {items.Length - most} more" : string.Join(", ", items);

    /// <summary>
    /// A table's lines, without its empty columns. A narrow screen gets columns closer together, and then loses the
    /// <paramref name="spare"/> one, but never gets a broken name or number.
    /// </summary>
    public static string[] Table(string[] headings, string[][] rows, int? width, string? spare = null)
    {
        int[] columns = [.. Enumerable.Range(0, headings.Length).Where(i => rows.Any(row => row[i].Length > 0))];
        for (int padding = WidestPadding; ; padding--)
        {
            string[] lines = Render(columns, headings, rows, padding);
            if (!lines.Any(line => line.Length > width))
            {
                return lines;
            }

            if (padding == 0)
            {
                int lost = Array.IndexOf(headings, spare);
                return lost < 0 ? lines : Table(headings, Array.ConvertAll(rows, row => Blank(row, lost)), width);
            }
        }
    }

    private static string[] Blank(string[] row, int column) => [.. row[..column], "", .. row[(column + 1)..]];

    private static string[] Render(int[] columns, string[] headings, string[][] rows, int padding)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (int i in columns)
        {
            table.AddColumn(
                new TableColumn(new Text(headings[i]))
                {
                    Alignment = rows.All(row => IsNumeric(row[i])) ? Justify.Right : Justify.Left,
                    Padding = new Padding(0, 0, i == columns[^1] ? 0 : padding, 0),
                }
            );
        }

        Array.ForEach(rows, row => table.AddRow(columns.Select(i => new Text(row[i]))));
        using var text = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No });
        (console.Profile.Width, console.Profile.Capabilities.Unicode) = (UnlimitedWidth, true);
        console.Write(table);
        return [.. text.ToString().Split('\n').SkipLast(1).Select(line => line.TrimEnd())];
    }

    /// <summary>A number, a range of lags, or a dash for neither.</summary>
    private static bool IsNumeric(string cell) =>
        (cell.Split('-') is { Length: <= 2 } ends && ends.All(end => end.All(char.IsAsciiDigit)))
        || double.TryParse(cell.AsSpan().Trim("<>%"), CultureInfo.InvariantCulture, out _);
}
