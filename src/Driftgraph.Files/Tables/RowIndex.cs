using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>Finds the numbers with which pandas and R label a table's rows. They may be its time, but are not a series.</summary>
internal static class RowIndex
{
    /// <summary>
    /// Those that the file declares; among named columns, unnamed ones that rise, or come first and are whole; and a count of the
    /// rows under a heading such as <c>index</c>.
    /// </summary>
    public static IEnumerable<RawColumn> Among(IReadOnlyList<RawColumn> columns)
    {
        int? firstNamed = Enumerable.Range(0, columns.Count).Where(i => !Headings.IsUnnamed(columns[i].Name)).FirstOrNull();
        bool LooksLikeIndex(RawColumn column, int position) =>
            firstNamed is null ? position == 0 && Counts(column)
            : Headings.IsUnnamed(column.Name)
                ? (position < firstNamed && IsWhole(column)) || Rises(column, Enumerable.Range(0, column.Rows))
            : Headings.MayBeIndex(column.Name) && Counts(column);
        return columns.Where(
            (column, position) =>
                columns.Count > 1
                && column.Kind == ColumnKind.Number
                && (column.IsIndex || PandasMetadata.IsUnnamedIndex(column.Name) || LooksLikeIndex(column, position))
        );
    }

    /// <summary>Whether a column without a name only numbers the rows, from zero or one.</summary>
    public static bool IsRowNumbers(RawColumn column) => Headings.IsUnnamed(column.Name) && Counts(column);

    /// <summary>
    /// Whether an unnamed index holds row numbers that sorting or stacking has put out of order, and so no time.
    /// </summary>
    public static bool IsReordered(RawColumn column, int[] rows) =>
        Headings.IsUnnamed(column.Name)
        && IsWhole(column)
        && rows.Min(row => Value(column, row)) is 0 or 1
        && !Rises(column, rows);

    private static bool Counts(RawColumn column) =>
        IsWhole(column)
        && Value(column, 0) is (0 or 1) and var first
        && Enumerable.Range(0, column.Rows).All(row => Value(column, row) == first + row);

    private static bool IsWhole(RawColumn column) => column.Tally[CellKind.Whole] == column.Rows;

    private static bool Rises(RawColumn column, IEnumerable<int> rows) =>
        column.Tally.Numbers == column.Rows
        && rows.Zip(rows.Skip(1)).All(pair => Value(column, pair.First) < Value(column, pair.Second));

    private static double Value(RawColumn column, int row) =>
        new Numeral(column[row]).Value(decimalComma: column.KindAt(row) == CellKind.DecimalComma);
}
