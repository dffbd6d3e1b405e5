using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>
/// Finds a table whose time runs across: a row of periods, and under it a row for each series, led by its labels.
/// </summary>
internal static class AcrossLayout
{
    private const int MostRowsAbove = 100;
    private const int MostLabels = 100;
    private const int FewestPeriods = 3;

    /// <summary>The table, turned; null if time does not run across and the user has not said that it does.</summary>
    public static RawTable? Find(Grid grid, int start, int end, TableOptions options, Remarks remarks)
    {
        int? periodsRow = Enumerable
            .Range(0, Math.Min(end, start + MostRowsAbove))
            .Where(row => options.HeaderLine is null || grid.Line(row) == options.HeaderLine)
            .Where(row => HeadsPeriods(grid, row, end))
            .FirstOrNull();
        if (periodsRow is null && options.Across != true)
        {
            return null;
        }

        start = Math.Max(start, periodsRow + 1 ?? 0);
        int[] below =
        [
            .. Enumerable.Range(start, Math.Max(0, end - start)).Where(row => !grid.IsBlank(row) && !grid.IsComment(row)),
        ];
        int[] columns = periodsRow is { } header ? PeriodColumns(grid, header) : NumberColumns(grid, below);
        int[] rows = columns.Length == 0 ? [] : SeriesRows(grid, below, columns);
        if (rows.Length == 0)
        {
            return options.Across == true ? throw new InputException($"{grid.Source} has no rows of numbers.") : null;
        }

        Limits.CheckFile(grid.Source, columns.Length, rows.Length);
        var labels = Labels(grid, periodsRow, rows, columns[0]);
        RawColumn Series(int row, int i) =>
            new(grid, labels[0][i], columns.Length, at => (row, columns[at]))
            {
                Aliases = [.. labels.Skip(1).Select(label => label[i])],
            };
        List<RawColumn> turned = [.. rows.Select(Series)];
        if (periodsRow is { } periods)
        {
            turned.Insert(0, new RawColumn(grid, "period", columns.Length, at => (periods, columns[at])));
            remarks.Note(
                grid.Source,
                $"time runs across {grid.Place(periods)}, with a series in each {grid.RowWord} below (--across)."
            );
            TellOtherColumns(grid, periods, rows, columns, remarks);
        }

        TableLayout.TellSkipped(grid, periodsRow is null ? rows : rows.Append(periodsRow.Value), remarks);
        return new RawTable(grid, columns.Length, turned);
    }

    private static bool HeadsPeriods(Grid grid, int row, int end)
    {
        if (
            grid.Kind(row, 0) == CellKind.Date
            || grid.Kind(row, 0).IsNumber()
            || PeriodColumns(grid, row) is not { Length: >= FewestPeriods } columns
            || columns[0] > MostLabels
        )
        {
            return false;
        }

        // Dates in the rows beneath mean that time runs down after all; and data that merely lies near 2000 does not count up.
        int last = Enumerable.Range(row + 1, end - row - 1).Where(grid.HasNumber).Take(5).LastOrDefault(-1);
        double[] years =
        [
            .. columns
                .Where(column => grid.Kind(row, column).IsNumber())
                .Select(column => new Numeral(grid[row, column]).Value(decimalComma: false)),
        ];
        double[] steps = [.. years.Zip(years.Skip(1), (year, next) => next - year)];
        int headings = Enumerable.Range(columns[0], grid.Width(row) - columns[0]).Count(at => !grid[row, at].IsEmpty);
        return last >= 0
            && grid.Count(last, kind => kind == CellKind.Date) == 0
            && 3 * columns.Length >= 2 * headings
            && (Array.TrueForAll(steps, step => step > 0) || Array.TrueForAll(steps, step => step < 0))
            && (years.Length == 0 || PeriodColumns(grid, last).Length < columns.Length);
    }

    private static int[] PeriodColumns(Grid grid, int row) =>
        [
            .. Enumerable
                .Range(0, grid.Width(row))
                .Where(column =>
                    grid.Kind(row, column) is CellKind.Date or CellKind.Whole && CellKinds.IsRecentDate(grid[row, column])
                ),
        ];

    /// <summary>The columns from the first number on, for a table that has no row of periods.</summary>
    private static int[] NumberColumns(Grid grid, int[] rows)
    {
        int first = rows.Where(grid.HasNumber)
            .Select(row => Enumerable.Range(0, grid.Columns).First(at => grid.Kind(row, at).IsNumber()))
            .DefaultIfEmpty(grid.Columns)
            .Min();
        return [.. Enumerable.Range(first, grid.Columns - first)];
    }

    /// <summary>
    /// A row without numbers is an empty series if it marks its values as missing or has all its labels; else a note.
    /// </summary>
    private static int[] SeriesRows(Grid grid, int[] below, int[] columns) =>
        Array.FindAll(below, row =>
            columns
                .TakeWhile(column => column < grid.Width(row))
                .Any(column => grid.Kind(row, column).IsNumber() || grid.Kind(row, column).IsMark())
            || (
                columns[0] > 1
                && Enumerable.Range(0, columns[0]).All(column => !grid[row, column].IsEmpty)
                && columns.All(column => grid[row, column].IsEmpty)
            )
        );

    /// <summary>The series' names, and then any other labels that tell them apart. Words come before numeric codes.</summary>
    private static List<string[]> Labels(Grid grid, int? header, int[] rows, int labelColumns)
    {
        var labels = Enumerable
            .Range(0, labelColumns)
            .SelectMany(column =>
            {
                string[] cells = Array.ConvertAll(rows, row => grid[row, column].ToString());

                // A heading such as "unit,geo" packs several labels into each cell.
                int commas = header is { } row ? grid[row, column].Count(',') : 0;
                return commas > 0 && Array.TrueForAll(cells, cell => cell.AsSpan().Count(',') == commas)
                    ? Enumerable.Range(0, commas + 1).Select(part => Array.ConvertAll(cells, cell => cell.Split(',')[part]))
                    : [cells];
            })
            .Where(label => label.Any(cell => cell.Length > 0))
            .OrderBy(label => !label[0].Any(char.IsLetter))
            .ToList();

        if (labels.FindAll(label => label.Distinct().Count() == rows.Length) is [_, ..] unique)
        {
            return unique;
        }

        // No label is enough alone, so each that tells more series apart is added to the name.
        string[] names = Array.ConvertAll(rows, _ => "");
        foreach (string[] label in labels)
        {
            string[] longer = [.. names.Zip(label, (name, part) => name.Length == 0 ? part : $"{name}.{part}")];
            names = longer.Distinct().Count() > names.Distinct().Count() ? longer : names;
        }

        return [names];
    }

    private static void TellOtherColumns(Grid grid, int header, int[] rows, int[] columns, Remarks remarks)
    {
        string[] others =
        [
            .. Enumerable
                .Range(columns[0], grid.Columns - columns[0])
                .Except(columns)
                .Where(column => !grid[header, column].IsEmpty || rows.Any(row => !grid[row, column].IsEmpty))
                .Select(column => grid[header, column].IsEmpty ? $"column {column + 1}" : grid[header, column].ToString()),
        ];
        if (others.Length > 0)
        {
            remarks.ColumnsLeftOut += others.Length;
            remarks.Warn(grid.Source, $"left out {NameLookup.List(others)}, whose heading is no period.");
        }
    }
}
