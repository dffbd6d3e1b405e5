using System.Globalization;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>Finds the columns' names among the rows above a table's body, which may also hold titles, groups, units and codes.</summary>
internal sealed class TableHeader
{
    private const int MostRowsAbove = 40;

    private readonly Grid grid;
    private readonly int keyColumn;
    private readonly int[] valueColumns;
    private readonly List<int> above;

    /// <param name="grid">The file's cells.</param>
    /// <param name="body">The table's data rows.</param>
    /// <param name="line">The line of names, if the user gave it; zero for none.</param>
    public TableHeader(Grid grid, TableBody body, int? line)
    {
        (this.grid, keyColumn) = (grid, body.KeyColumn);
        valueColumns = Array.FindAll(body.NumberColumns, column => column != keyColumn) is [_, ..] others ? others : [keyColumn];
        above = RowsAbove(body.Rows[0]);

        // Of equally likely rows, names stand right above the data, unless the corner is empty as it is in a stack of headers.
        int? Likeliest() => above.Where(row => Filled(row) > 0.5).Select(row => (int?)row)
            .MaxBy(row => (Likeness(row!.Value), grid.Kind(row.Value, keyColumn) == CellKind.Empty ? -row : row));
        Row = line is null ? Likeliest() : Enumerable.Range(0, body.Rows[0]).Select(row => (int?)row)
            .LastOrDefault(row => grid.Line(row!.Value) == line && (line > 0 || grid.Format == GridFormat.Typed));
        CodesRow = above.Select(row => (int?)row).FirstOrDefault(row => row != Row
            && Headings.AnnouncesTransformCodes(grid[row!.Value, keyColumn].ToString()));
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

    /// <summary>Each column's name; empty where it has none.</summary>
    public string[] Names { get; }

    /// <summary>The rows that went into the names.</summary>
    public List<int> Used { get; } = [];

    /// <summary>Whether a row is the 0, 1, 2... that pandas writes over unnamed columns, and the next is not like it.</summary>
    public static bool NumbersTheColumns(Grid grid, int row)
    {
        int first = grid.Kind(row, 0) == CellKind.Empty ? 1 : 0;
        return grid.Width(row) - first > 1 && row + 1 < grid.Rows && grid.Count(row + 1, kind => kind > CellKind.Whole) > 0
            && Enumerable.Range(0, grid.Width(row) - first).All(i => grid[row, first + i].SequenceEqual(i.ToString(CultureInfo.InvariantCulture)));
    }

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
            else if (rows.Exists(found => Filled(found) > 0.5 && Share(found, cell => Headings.IsUnit(cell)) < 0.5))
            {
                break;
            }
        }

        return rows;
    }

    private double Likeness(int row)
    {
        string key = grid[row, keyColumn].ToString();
        bool distinct = valueColumns.Select(column => grid[row, column].ToString()).Distinct().Count() == valueColumns.Length;
        double words = Share(row, cell => cell.Any(char.IsLetter));
        double corner = Headings.RoleOf(key) switch
        {
            _ when key.EndsWith(':') || grid.IsComment(row) => -1,
            TimeRole.None => key.Length == 0 ? 1 : 0,
            TimeRole.Hint => 1.5,
            _ => 3,
        };
        return (words >= 0.5 ? 8 : 0) + (distinct ? 2 : 0) + (4 * Filled(row)) + corner - (3 * Share(row, cell => Headings.IsUnit(cell)));
    }

    // A rule of dashes under the names fills the columns but names nothing.
    private double Filled(int row) => Share(row, cell => cell.AsSpan().ContainsAnyExcept("-=_:"));

    private double Share(int row, Func<string, bool> predicate) =>
        (double)valueColumns.Count(column => predicate(grid[row, column].ToString())) / valueColumns.Length;

    private string Name(int row, int column)
    {
        var name = grid[row, column];
        return (column == 0 && grid.IsComment(row) && name is ['#', _, ..] ? name[1..].TrimStart() : name).ToString();
    }

    /// <summary>Tells repeated names apart by neighbouring header rows, in which a label also covers the blanks to its right.</summary>
    private void Qualify(int namesRow)
    {
        int Distinct(string[] names) => valueColumns.Select(column => names[column]).Distinct().Count();
        foreach (int row in above.Where(row => row != namesRow && row != CodesRow).OrderBy(row => Math.Abs(row - namesRow)).Take(3))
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
