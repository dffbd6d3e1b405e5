using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>
/// Finds the rows of a grid that are data, where time runs down. The columns' kinds are settled by majority first; a data row is
/// then one that agrees with them, and the longest run of such rows is the table. A row inside the run that disagrees stays in,
/// so that its bad cell is reported and not passed over.
/// </summary>
internal sealed class TableBody
{
    private readonly Grid grid;
    private readonly int dateColumn;

    /// <summary>
    /// Finds the table among the rows from <paramref name="start"/> up to, but without, <paramref name="end"/>.
    /// </summary>
    public TableBody(Grid grid, int start, int end)
    {
        this.grid = grid;
        var tallies = Tallies(start, end, out int tallied);
        int[] all = [.. Enumerable.Range(0, tallies.Length)];
        dateColumn = Array.FindIndex(tallies, tally => tally[CellKind.Date] >= Math.Max(tally.Numbers, (tallied + 3) / 4));
        NumberColumns = Array.FindAll(all, column => column != dateColumn && tallies[column].Majority == ColumnKind.Number);
        KeyColumn = dateColumn >= 0 ? dateColumn : NumberColumns.FirstOrDefault();

        var blocks = tallied == 0 ? [] : Blocks(start, end);
        Rows = blocks.MaxBy(block => block.Count) ?? [];
        OtherTables = blocks.FindAll(block => block != Rows && block.Count > 1 && block.Exists(IsFull));
        if (dateColumn < 0 && Rows.Count > 0)
        {
            TrimLabelledRows();
        }
    }

    /// <summary>The data rows, in the file's order.</summary>
    public List<int> Rows { get; }

    /// <summary>The rows of any shorter tables in the same grid.</summary>
    public List<List<int>> OtherTables { get; }

    public int[] NumberColumns { get; }

    /// <summary>The column that holds the dates or, failing that, the first numbers.</summary>
    public int KeyColumn { get; }

    private KindTally[] Tallies(int start, int end, out int tallied)
    {
        KindTally[] tallies = [.. Enumerable.Range(0, grid.Columns).Select(_ => new KindTally())];
        tallied = 0;
        for (int row = start; row < end; row++)
        {
            if (!grid.IsComment(row) && grid.Count(row, kind => kind.IsNumber() || kind == CellKind.Date) > 0)
            {
                tallied++;
                for (int column = 0; column < grid.Width(row); column++)
                {
                    tallies[column].Add(grid.Kind(row, column));
                }
            }
        }

        return tallies;
    }

    private List<List<int>> Blocks(int start, int end)
    {
        List<List<int>> blocks = [];
        List<int> between = [];
        bool anyFull = false;
        for (int row = start; row < end; row++)
        {
            if (!IsData(row))
            {
                between.Add(row);
                continue;
            }

            if (blocks.Count == 0 || (between.Count > 0 && BeginsAnotherTable(between, blocks[^1][0], anyFull)))
            {
                blocks.Add([]);
                anyFull = false;
            }
            else if (between.Count > 0)
            {
                blocks[^1].AddRange(between.Where(other => BelongsInside(other, blocks[^1][0])));
            }

            blocks[^1].Add(row);
            anyFull = anyFull || IsFull(row);
            between.Clear();
        }

        return blocks;
    }

    private bool IsData(int row)
    {
        if (grid.IsBlank(row) || grid.IsComment(row))
        {
            return false;
        }

        // A row whose date only begins like one is data with a mistyped date.
        if (dateColumn >= 0)
        {
            return grid.Kind(row, dateColumn) == CellKind.Date
                || (grid[row, dateColumn] is [>= '0' and <= '9', ..] && grid.HasNumber(row));
        }

        var (numbers, marks, texts) = Census(row);
        return numbers > 0 ? numbers >= texts : texts == 0 && marks > 0 && !LooksLikeHeader(row);
    }

    // These mark a missing value, but "x" is also the commonest name of all, and dashes are a rule or a row of no units.
    private bool LooksLikeHeader(int row) => grid[row, KeyColumn] is "x" or "X" or ['-', ..];

    /// <summary>
    /// Whether the row is data beyond doubt, unlike a line of metadata that happens to hold a number or a date.
    /// </summary>
    private bool IsFull(int row) => Census(row) is (var numbers, var marks, 0) && 2 * (numbers + marks) > NumberColumns.Length;

    /// <summary>Names over the columns begin a new table, unless they stand alone in mid-table or repeat its header.</summary>
    private bool BeginsAnotherTable(List<int> between, int firstRow, bool anyFull) =>
        (between.Count > 1 || !anyFull)
        && between.Exists(row => !grid.IsComment(row) && 2 * Census(row).Texts >= NumberColumns.Length && Census(row).Texts > 0)
        && !between.TrueForAll(row => grid.IsBlank(row) || grid.IsComment(row) || RepeatsRowAbove(row, firstRow))
        && (!anyFull || between.Exists(grid.IsBlank) || !between.Exists(grid.HasNumber));

    /// <summary>Without dates to show a gap, a row of bare delimiters is one, as pandas and R write it.</summary>
    private bool BelongsInside(int row, int firstRow) =>
        grid.IsBlank(row)
            ? dateColumn < 0 && grid.Width(row) > 1
            : !grid.IsComment(row) && !RepeatsRowAbove(row, firstRow) && (dateColumn < 0 || grid.HasNumber(row));

    private bool RepeatsRowAbove(int row, int firstRow) =>
        firstRow > 0
        && grid.Width(row) == grid.Width(firstRow - 1)
        && Enumerable.Range(0, grid.Width(row)).All(column => grid[row, column].SequenceEqual(grid[firstRow - 1, column]));

    /// <summary>Drops totals from the end and, where the key column counts, rows at either end that have a word in it.</summary>
    private void TrimLabelledRows()
    {
        double[] keys =
        [
            .. Rows.Where(row => grid.Kind(row, KeyColumn) == CellKind.Whole)
                .Select(row => new Numeral(grid[row, KeyColumn]).Value(decimalComma: false)),
        ];
        bool counts =
            2 * keys.Length > Rows.Count
            && keys.Length > 2
            && (
                keys.Zip(keys[1..]).All(pair => pair.First <= pair.Second)
                || keys.Zip(keys[1..]).All(pair => pair.First > pair.Second)
            );
        bool Labelled(int row) => grid.Kind(row, KeyColumn) == CellKind.Text && !char.IsAsciiDigit(grid[row, KeyColumn][0]);

        while (Rows.Count > 1 && Labelled(Rows[^1]) && (counts || Headings.IsSummary(grid[Rows[^1], KeyColumn].ToString())))
        {
            Rows.RemoveAt(Rows.Count - 1);
        }

        Rows.RemoveRange(0, counts ? Rows.FindIndex(row => !Labelled(row)) : 0);
    }

    /// <summary>What a row holds in the columns of numbers.</summary>
    private (int Numbers, int Marks, int Texts) Census(int row)
    {
        int numbers = 0,
            marks = 0,
            texts = 0;
        for (int i = 0; i < NumberColumns.Length && NumberColumns[i] < grid.Width(row); i++)
        {
            var kind = grid.Kind(row, NumberColumns[i]);
            numbers += kind.IsNumber() ? 1 : 0;
            marks += kind.IsMark() ? 1 : 0;
            texts += kind is CellKind.Text or CellKind.Date or CellKind.Clock ? 1 : 0;
        }

        return (numbers, marks, texts);
    }
}
