using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>
/// Finds the columns' names among the rows above a table's body, which may also hold titles, groups, units and codes.
/// </summary>
internal sealed class TableHeader
{
    private const int MostRowsAbove = 40;

    private readonly Grid grid;
    private readonly int keyColumn;
    private readonly int[] valueColumns;
    private readonly List<int> above;
    private readonly int shortRow;

    /// <param name="grid">The file's cells.</param>
    /// <param name="body">The table's data rows.</param>
    /// <param name="line">The line of names, if the user gave it; zero for none.</param>
    public TableHeader(Grid grid, TableBody body, int? line)
    {
        (this.grid, keyColumn) = (grid, body.KeyColumn);

        // The first column may be an index without a name, and the key column a time without one.
        valueColumns = Array.FindAll(body.NumberColumns, column => column != keyColumn && column > 0) is [_, ..] others
            ? others
            : [body.NumberColumns.LastOrDefault(keyColumn)];
        shortRow = LacksFirstHeading(body.Rows) ? body.Rows[0] - 1 : -1;
        above = RowsAbove(body.Rows[0]);

        // Of equally likely rows the top one is taken, since units and metadata follow the names. But a row right above the data,
        // with a heading of its own over the key column, is more likely a header under some metadata.
        bool Adjoins(int row) => row == above[0] && Cell(row, keyColumn) is [_, ..] key && Headings.RoleOf(key) == TimeRole.None;
        bool HeadsTheTime(int row) => row == above[0] && Headings.RoleOf(Cell(row, keyColumn)) > TimeRole.Hint;
        Row = line is null
            ? above
                .Where(row => Filled(row) > 0.5 || (Filled(row) == 0.5 && HeadsTheTime(row)))
                .OrderByDescending(Likeness)
                .ThenBy(row => Adjoins(row) ? -1 : row)
                .FirstOrNull()
            : Enumerable.Range(0, body.Rows[0]).Where(row => grid.Line(row) == line).FirstOrNull();
        CodesRow = above.Where(row => row != Row && Headings.AnnouncesTransformCodes(Cell(row, keyColumn))).FirstOrNull();
        Names = [.. Enumerable.Range(0, grid.Columns).Select(column => Row is { } row ? Name(row, column) : "")];
        if (Row is { } names)
        {
            Used.Add(names);
            Qualify(names);
        }
    }

    /// <summary>The row that gives the names; null if there is none.</summary>
    public int? Row { get; }

    /// <summary>The row that gives each series a transform code, if any.</summary>
    public int? CodesRow { get; }

    /// <summary>The number of columns that the row of names covers; null if there is none.</summary>
    public int? Width => Row is { } row ? grid.Width(row) + (row == shortRow ? 1 : 0) : null;

    /// <summary>Each column's name; empty where it has none.</summary>
    public string[] Names { get; }

    /// <summary>The rows that went into the names.</summary>
    public List<int> Used { get; } = [];

    /// <summary>Whether a row is the 0, 1, 2... that pandas writes over unnamed columns, and the next is not like it.</summary>
    public static bool NumbersTheColumns(Grid grid, int row)
    {
        int first = grid.Kind(row, 0) == CellKind.Empty ? 1 : 0;
        return grid.Width(row) - first > 1
            && row + 1 < grid.Rows
            && grid.Count(row + 1, kind => kind > CellKind.Whole) > 0
            && Enumerable.Range(0, grid.Width(row) - first).All(i => grid[row, first + i].SequenceEqual($"{i}"));
    }

    /// <summary>R writes no heading over its row names, which are dates, words or the numbers from one.</summary>
    private bool LacksFirstHeading(List<int> rows)
    {
        int row = rows[0] - 1;
        return row >= 0
            && grid.Format is GridFormat.Delimited or GridFormat.Aligned
            && !grid.IsBlank(row)
            && grid.Width(row) == grid.Width(rows[0]) - 1
            && rows.Exists(data => !grid[data, grid.Width(row)].IsEmpty)
            && (row == 0 || grid.IsBlank(row - 1) || grid.IsComment(row - 1))
            && Headings.RoleOf(grid[row, 0].ToString()) == TimeRole.None
            && (!grid.Kind(rows[0], 0).IsNumber() || rows.Take(3).Select(data => Cell(data, 0)).SequenceEqual(["1", "2", "3"]));
    }

    private string Cell(int row, int column) =>
        row != shortRow ? grid[row, column].ToString()
        : column == 0 ? ""
        : grid[row, column - 1].ToString();

    /// <summary>The rows above the body, nearest first, up to the blank line over the first that could be a header.</summary>
    private List<int> RowsAbove(int firstRow)
    {
        List<int> rows = [];
        for (int row = firstRow - 1; row >= Math.Max(0, firstRow - MostRowsAbove); row--)
        {
            if (!grid.IsBlank(row))
            {
                rows.Add(row);
            }
            else if (rows.Exists(found => Filled(found) > 0.5 && Share(found, Headings.IsUnit) < 0.5))
            {
                break;
            }
        }

        return rows;
    }

    private double Likeness(int row)
    {
        string key = Cell(row, keyColumn);
        bool distinct = valueColumns.Select(column => Cell(row, column)).Distinct().Count() == valueColumns.Length;
        double words = Share(row, cell => cell.Any(char.IsLetter) && !CellKinds.IsRecentDate(cell));
        double corner = Headings.RoleOf(key) switch
        {
            _ when key.EndsWith(':') => -1,
            TimeRole.None => key.Length == 0 ? 1 : 0,
            TimeRole.Hint => 1.5,
            _ => 3,
        };
        return (words >= 0.5 ? 8 : 0)
            + (distinct ? 2 : 0)
            + (4 * Filled(row))
            + corner
            - (Share(row, Headings.IsUnit) >= 0.5 ? 3 : 0)
            - (grid.IsComment(row) ? 2 : 0);
    }

    // A rule of dashes under the names fills the columns but names nothing.
    private double Filled(int row) => Share(row, cell => cell.AsSpan().ContainsAnyExcept("-=_:"));

    private double Share(int row, Func<string, bool> predicate) =>
        (double)valueColumns.Count(column => predicate(Cell(row, column))) / valueColumns.Length;

    private string Name(int row, int column) =>
        Cell(row, column) is var name && column == 0 && name is ['#', _, ..] ? name[1..].TrimStart() : name;

    /// <summary>
    /// Tells repeated names apart by neighbouring header rows, in which a label also covers the blanks to its right.
    /// </summary>
    private void Qualify(int namesRow)
    {
        int Distinct(string[] names) => valueColumns.Select(column => names[column]).Distinct().Count();
        var neighbours = above.Where(row => row != namesRow && row != CodesRow).OrderBy(row => Math.Abs(row - namesRow));
        foreach (int row in neighbours.Take(3))
        {
            string[] qualified = [.. Names];
            string label = "";
            foreach (int column in valueColumns)
            {
                label = grid[row, column].IsEmpty && row < namesRow ? label : grid[row, column].ToString();
                qualified[column] = (row < namesRow ? $"{label} {Names[column]}" : $"{Names[column]} {label}").Trim();
            }

            if (Distinct(qualified) > Distinct(Names))
            {
                qualified.CopyTo(Names, 0);
                Used.Add(row);
            }
        }
    }
}
