using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>A column of a <see cref="RawTable"/>: a view of cells that may lie anywhere in the grid.</summary>
internal sealed class RawColumn
{
    private readonly Grid grid;
    private readonly Func<int, (int Row, int Column)> locate;

    /// <param name="grid">The file's cells.</param>
    /// <param name="name">The column's heading; empty if it has none.</param>
    /// <param name="rows">Its length.</param>
    /// <param name="locate">Where in the grid each of its cells is.</param>
    public RawColumn(Grid grid, string name, int rows, Func<int, (int Row, int Column)> locate)
    {
        (this.grid, Name, Rows, this.locate) = (grid, name, rows, locate);
        for (int row = 0; row < rows; row++)
        {
            Tally.Add(KindAt(row));
        }
    }

    public string Name { get; }

    public int Rows { get; }

    /// <summary>Other names that the file gives it, such as a country's code.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>The transform code that the file gives it, if any.</summary>
    public string? Code { get; init; }

    /// <summary>Whether the file declares it to be an index, which labels the rows.</summary>
    public bool IsIndex { get; init; }

    /// <summary>Whether serial dates in it count from 1904.</summary>
    public bool CountsFrom1904 => grid.CountsFrom1904;

    public KindTally Tally { get; } = new();

    public ColumnKind Kind => Tally.Majority;

    public ReadOnlySpan<char> this[int row] => locate(row) is var (r, c) ? grid[r, c] : default;

    public CellKind KindAt(int row) => locate(row) is var (r, c) ? grid.Kind(r, c) : default;

    /// <summary>Where a cell is, as in <c>line 7</c>; with its column, if a line holds several of these cells.</summary>
    public string Place(int row) =>
        grid.Place(locate(row).Row)
        + (Rows > 1 && locate(0).Column != locate(1).Column ? $", column {locate(row).Column + 1}" : "");

    /// <summary>The first row whose cell is of this kind.</summary>
    public int First(CellKind kind) => Enumerable.Range(0, Rows).First(row => KindAt(row) == kind);
}
