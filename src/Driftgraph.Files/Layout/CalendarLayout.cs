using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>
/// Unfolds a single series that is printed as a calendar: a row for each year, and a column for each month or quarter.
/// </summary>
internal static class CalendarLayout
{
    /// <summary>The series, named after its file, with a row for each period; null if the table is no calendar.</summary>
    public static RawTable? Unfold(RawTable table, int headerRow, List<int> rows, Remarks remarks)
    {
        if (
            table.Columns is not [{ Kind: ColumnKind.Number } years, _, _, _, _, ..]
            || !(Headings.IsUnnamed(years.Name) || Headings.RoleOf(years.Name) == TimeRole.Year)
            || years[0].Length != 4
        )
        {
            return null;
        }

        // Quarters are also what surveys call their questions, so they count only where the table has little else.
        int parts =
            Covers(table, 12) ? 12
            : table.Columns.Count <= 6 && Covers(table, 4) ? 4
            : 0;
        if (parts == 0)
        {
            return null;
        }

        string[] others = [.. table.Columns.Skip(parts + 1).Select(column => column.Name).Where(name => name.Length > 0)];
        remarks.ColumnsLeftOut += others.Length;
        remarks.Note(
            table.Source,
            $"read as one series with a year in each {table.Grid.RowWord} (--across false)"
                + (others.Length > 0 ? $", leaving out {NameLookup.List(others)}." : ".")
        );
        int length = parts * rows.Count;
        return new RawTable(
            table.Grid,
            length,
            [
                new RawColumn(table.Grid, "year", length, at => (rows[at / parts], 0)),
                new RawColumn(table.Grid, "period", length, at => (headerRow, 1 + (at % parts))),
                new RawColumn(table.Grid, InputFile.StemOf(table.Source), length, at => (rows[at / parts], 1 + (at % parts))),
            ]
        );
    }

    /// <summary>Whether the headings after the first name the parts of a year, in order.</summary>
    private static bool Covers(RawTable table, int parts) =>
        table.Columns.Count > parts
        && Enumerable
            .Range(0, parts)
            .All(part =>
                table.Columns[part + 1].Name is [var letter, ..] name
                && char.IsLetter(letter)
                && TimeText.TryParse($"2001 {name}", DateStyle.Auto, out var period)
                && new DateTime(period.Start) == new DateTime(2001, 1 + (part * 12 / parts), 1)
            );
}
