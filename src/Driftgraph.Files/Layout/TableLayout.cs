using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>Finds the table in a grid, whichever way its time runs, and says what it leaves out.</summary>
internal static class TableLayout
{
    public static RawTable Find(Grid grid, TableOptions options, Remarks remarks)
    {
        int? headerLine = grid.Format == GridFormat.Typed ? 0 : options.HeaderLine;
        int RowsThrough(int? line) => Enumerable.Range(0, grid.Rows).TakeWhile(row => grid.Line(row) <= line).Count();
        int start = RowsThrough(Math.Max((options.FirstLine ?? 0) - 1, headerLine ?? -1));
        int end = options.LastLine is null ? grid.Rows : RowsThrough(options.LastLine);
        if (options.Across != false && AcrossLayout.Find(grid, start, end, options, remarks) is { } across)
        {
            return across;
        }

        var body = new TableBody(grid, start, end);
        if (headerLine is null && body.Rows is [0, _, ..] && TableHeader.NumbersTheColumns(grid, 0))
        {
            body.Rows.RemoveAt(0);
        }

        if (body.Rows.Count == 0)
        {
            throw new InputException(
                Enumerable.Range(0, grid.Rows).All(grid.IsBlank)
                    ? $"{grid.Source} is empty."
                    : $"{grid.Source} has no rows of numbers. Give a table with a column for each series, or pass --delimiter."
            );
        }

        var header = new TableHeader(grid, body, headerLine);
        if (grid.Format is GridFormat.Delimited or GridFormat.Aligned)
        {
            CheckWidths(grid, body, header, remarks);
        }

        Tell(grid, body, header, remarks);
        Limits.CheckFile(grid.Source, body.Rows.Count, grid.Columns);
        RawColumn Column(string name, int column) =>
            new(grid, name, body.Rows.Count, row => (body.Rows[row], column))
            {
                Code = header.CodesRow is { } codes ? grid[codes, column].ToString() : null,
                IsIndex = column < grid.IndexColumns,
            };
        var table = new RawTable(grid, body.Rows.Count, [.. header.Names.Select(Column)]);
        return options.Across != false && header.Row is { } headerRow
            ? CalendarLayout.Unfold(table, headerRow, body.Rows, remarks) ?? table
            : table;
    }

    /// <summary>Mentions every row that has text and is not among the <paramref name="used"/>.</summary>
    public static void TellSkipped(Grid grid, IEnumerable<int> used, Remarks remarks)
    {
        bool[] taken = new bool[grid.Rows];
        foreach (int row in used)
        {
            taken[row] = true;
        }

        int[] skipped = [.. Enumerable.Range(0, grid.Rows).Where(row => !taken[row] && !grid.IsBlank(row))];
        remarks.LinesLeftOut += skipped.Length;
        if (skipped.Length > 0)
        {
            remarks.Note(grid.Source, $"skipped {Lines(grid, skipped)}, beginning '{Beginning(grid, skipped[0])}'.");
        }

        if (Enumerable.Range(0, grid.Rows).Count(row => !taken[row] && grid.IsBlank(row)) is > 0 and var blank)
        {
            remarks.Note(grid.Source, $"skipped {Messages.Count(blank, $"empty {grid.RowWord}")}.");
        }
    }

    /// <summary>
    /// Refuses a line of text whose cells cannot be matched to the names, and warns of one that only ends early.
    /// </summary>
    private static void CheckWidths(Grid grid, TableBody body, TableHeader header, Remarks remarks)
    {
        int usual = body.Rows.CountBy(grid.Width).MaxBy(entry => entry.Value).Key;
        int width = header.Width ?? usual;
        int named = header.Row is null ? width : Array.FindLastIndex(header.Names, name => name.Length > 0) + 1;
        bool aligned = grid.Format == GridFormat.Aligned;
        List<int> cutShort = [];
        foreach (int data in body.Rows)
        {
            bool spills =
                grid.Width(data) > width
                && Enumerable.Range(0, grid.Width(data)).Skip(named).Any(column => grid.Kind(data, column).IsNumber());
            bool lacks = grid.Width(data) < Math.Min(named, usual) && grid.Width(data) > 1;
            if (spills || (aligned && (lacks || (grid.Width(data) > 1 && named > usual))))
            {
                throw new InputException(
                    $"{grid.Source}, {grid.Place(data)}: {Messages.Count(grid.Width(data), "cell")} where the table has {width}. "
                        + (
                            aligned
                                ? "Write NA for a missing value, and quote names that have spaces."
                                : "Quote a cell that holds the delimiter, or pass --delimiter or --header-line."
                        )
                );
            }

            cutShort.AddRange(lacks ? [data] : []);
        }

        if (cutShort.Count > 0)
        {
            remarks.Warn(grid.Source, $"too few cells on {Lines(grid, cutShort)}; the last columns are taken as missing there.");
        }
    }

    private static void Tell(Grid grid, TableBody body, TableHeader header, Remarks remarks)
    {
        if (header.Row is null)
        {
            remarks.Warn(
                grid.Source,
                "found no names, so the columns are called x1, x2 and so on. If it has some, pass --header-line."
            );
        }
        else if (body.Rows[0] > 1)
        {
            remarks.Note(
                grid.Source,
                $"took the names from {Lines(grid, [.. header.Used.Order()])} (--header-line) "
                    + $"and the data from {grid.Place(body.Rows[0])} on (--first-line)."
            );
        }

        TellSkipped(grid, body.Rows.Concat(header.Used), remarks);
        foreach (var other in body.OtherTables.Where(other => other[0] > body.Rows[^1] || other[^1] < (header.Row ?? 0)).Take(3))
        {
            remarks.Warn(
                grid.Source,
                $"left out another table. To read it instead, pass --first-line {grid.Line(other[0])} "
                    + $"--last-line {grid.Line(other[^1])}."
            );
        }

        if (body.Rows[^1] + 1 is var next && next < grid.Rows && grid.HasNumber(next) && !grid.IsComment(next))
        {
            remarks.Warn(
                grid.Source,
                $"{grid.Place(next)} ('{Beginning(grid, next)}') has numbers but is no row of the table; left out."
            );
        }
    }

    private static string Beginning(Grid grid, int row) =>
        Messages.Excerpt(
            string.Join(' ', Enumerable.Range(0, grid.Width(row)).Take(8).Select(column => grid[row, column].ToString())).Trim()
        );

    /// <summary>Rows as in <c>lines 1-4, 9</c>.</summary>
    private static string Lines(Grid grid, IReadOnlyList<int> rows)
    {
        const int MostRuns = 8;
        string[] runs =
        [
            .. rows.Index()
                .GroupBy(entry => entry.Item - entry.Index, entry => grid.Line(entry.Item))
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"),
        ];
        return $"{grid.RowWord}{(rows.Count == 1 ? "" : "s")} {string.Join(", ", runs.Take(MostRuns))}"
            + (runs.Length > MostRuns ? $" and more ({rows.Count} in all)" : "");
    }
}
