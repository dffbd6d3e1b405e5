using System.Buffers;
using Driftgraph.Data;

namespace Driftgraph.Files.Input;

/// <summary>What a <see cref="Grid"/> was read from.</summary>
internal enum GridFormat
{
    Delimited,
    Aligned,
    Sheet,

    /// <summary>A format with a schema: the first row holds the names and all others are data.</summary>
    Typed,
}

/// <summary>
/// A file's cells as trimmed text, before anything is known about its layout. Rows may differ in width, and a cell beyond a row's
/// end is empty. All the text lies in one buffer, so a cell costs five bytes beyond its characters.
/// </summary>
internal sealed class Grid(string source, GridFormat format, CellKinds cellKinds, int capacity = 256)
{
    private readonly ArrayBufferWriter<char> text = new(Math.Max(1, capacity));
    private readonly List<int> cellStarts = [0];
    private readonly List<CellKind> kinds = [];
    private readonly List<int> rowStarts = [];
    private readonly List<int> lines = [];

    /// <summary>What messages call the file.</summary>
    public string Source => source;

    public GridFormat Format => format;

    /// <summary>The character between cells, in delimited text.</summary>
    public char? Delimiter { get; init; }

    /// <summary>How many of the first columns the file declares to be its index.</summary>
    public int IndexColumns { get; init; }

    /// <summary>Whether a spreadsheet's serial dates count from 1904 here.</summary>
    public bool CountsFrom1904 { get; init; }

    public int Rows => rowStarts.Count;

    /// <summary>The width of the widest row.</summary>
    public int Columns { get; private set; }

    /// <summary>How many cells hold a number.</summary>
    public int Numbers { get; private set; }

    /// <summary>What the file's user calls a row: a line of text, or a row of a sheet.</summary>
    public string RowWord => format is GridFormat.Delimited or GridFormat.Aligned ? "line" : "row";

    public ReadOnlySpan<char> this[int row, int column] =>
        column < Width(row) ? text.WrittenSpan[cellStarts[rowStarts[row] + column]..cellStarts[rowStarts[row] + column + 1]] : [];

    public CellKind Kind(int row, int column) => column < Width(row) ? kinds[rowStarts[row] + column] : CellKind.Empty;

    public int Width(int row) => (row + 1 < Rows ? rowStarts[row + 1] : kinds.Count) - rowStarts[row];

    /// <summary>The number, from one, that an editor or a spreadsheet shows for the row.</summary>
    public int Line(int row) => lines[row];

    public string Place(int row) => $"{RowWord} {Line(row)}";

    public int Count(int row, Func<CellKind, bool> predicate)
    {
        int count = 0;
        for (int column = Width(row) - 1; column >= 0; column--)
        {
            count += predicate(kinds[rowStarts[row] + column]) ? 1 : 0;
        }

        return count;
    }

    public bool IsBlank(int row) => cellStarts[rowStarts[row]] == cellStarts[rowStarts[row] + Width(row)];

    public bool HasNumber(int row) => Count(row, kind => kind.IsNumber()) > 0;

    public bool IsComment(int row) =>
        format != GridFormat.Typed && Kind(row, 0) == CellKind.Text && this[row, 0] is ['#' or '%', ..] or ['/', '/', ..];

    public void StartRow(int line)
    {
        Limits.Check(source, Rows, Limits.Rows, "rows");
        rowStarts.Add(kinds.Count);
        lines.Add(line);
    }

    public void Add(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim().Trim("\ufeff\u200b");
        if (cell.Length > Limits.CellLength)
        {
            Limits.Check($"{source}, {Place(Rows - 1)}: a cell", cell.Length, Limits.CellLength, "characters");
        }

        Add(cell, cellKinds.Of(cell));
    }

    /// <summary>Adds a value of a workbook or a Parquet file, as text that reads back exactly.</summary>
    public void AddValue(object? value)
    {
        string cell = TypedValues.Spell(value);
        if (TypedValues.IsFraction(value) && cell.Contains('.', StringComparison.Ordinal))
        {
            Add(cell, CellKind.DecimalPoint);
        }
        else
        {
            Add(cell);
        }
    }

    private void Add(ReadOnlySpan<char> cell, CellKind kind)
    {
        Limits.Check(source, kinds.Count + 1, Limits.Cells, "cells");
        Limits.Check(source, Width(Rows - 1) + 1, Limits.Columns, "columns");
        Limits.Check(source, (long)text.WrittenCount + cell.Length, Limits.UnpackedBytes, "characters");
        text.Write(cell);
        cellStarts.Add(text.WrittenCount);
        kinds.Add(kind);
        Columns = Math.Max(Columns, Width(Rows - 1));
        Numbers += kind.IsNumber() ? 1 : 0;
    }
}
