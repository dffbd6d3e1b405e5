using System.Text;
using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>
/// The columns that together hold a table's time. A column of numbers is taken for time only if its heading says so, or it has
/// none, and its values behave like it too; so a series is never lost for merely rising.
/// </summary>
internal sealed class TimeColumns(IReadOnlyList<RawColumn> parts)
{
    /// <summary>The columns, from the largest unit to the smallest.</summary>
    public IReadOnlyList<RawColumn> Parts => parts;

    /// <summary>Finds the time among the <paramref name="columns"/>; null if they hold none.</summary>
    /// <param name="columns">The columns that are not known to be something else.</param>
    /// <param name="rows">The rows of one recording.</param>
    public static TimeColumns? Find(List<RawColumn> columns, int[] rows)
    {
        var dates = columns.FindAll(column => column.Kind == ColumnKind.Date);
        var first = dates.Find(column => Varies(column, rows)) ?? dates.FirstOrDefault() ?? FindNumeric(columns, rows);
        return first is not null ? new TimeColumns([first, .. FinerParts(first, columns, rows)])
            : columns.Find(column => column.Kind == ColumnKind.Clock) is { } clock ? new TimeColumns([clock])
            : null;
    }

    /// <summary>Whether a column without a name only numbers the rows, from zero or one.</summary>
    public static bool IsRowNumbers(RawColumn column) =>
        Headings.IsUnnamed(column.Name) && column.Tally[CellKind.Whole] == column.Rows && column[0] is "0" or "1"
        && Steps(column, [.. Enumerable.Range(0, column.Rows)]).TrueForAll(step => step == 1);

    /// <summary>Each row's time as one text. A blank among several parts repeats the one above, as printed tables mean it to.</summary>
    public string[] Texts()
    {
        string[] texts = new string[parts[0].Rows];
        string[] joints = [.. parts.Select(Joint)];
        int[] filled = new int[parts.Count];
        var text = new StringBuilder();
        for (int row = 0; row < texts.Length; row++)
        {
            for (int i = 0; i < parts.Count; i++)
            {
                filled[i] = i + 1 < parts.Count && parts[i][row].IsEmpty ? filled[i] : row;
                text.Append(i == 0 ? "" : joints[i]).Append(Cell(parts[i], filled[i]));
            }

            texts[row] = text.ToString();
            text.Clear();
        }

        return texts;
    }

    /// <summary>A cell without the <c>.0</c> that pandas adds to whole numbers.</summary>
    private static ReadOnlySpan<char> Cell(RawColumn part, int row) =>
        part.KindAt(row).IsNumber() && part[row] is [.. var whole, '.', '0'] ? whole : part[row];

    private static string Joint(RawColumn part) => (part.Kind, Headings.RoleOf(part.Name)) switch
    {
        (ColumnKind.Number, TimeRole.Quarter) => " Q",
        (ColumnKind.Number, TimeRole.Week) => " W",
        (ColumnKind.Number, TimeRole.Minute or TimeRole.Second) => ":",
        _ => " ",
    };

    private static RawColumn? FindNumeric(List<RawColumn> columns, int[] rows)
    {
        var numbers = columns.FindAll(column => column.Kind == ColumnKind.Number);
        bool Announced(RawColumn column, params TimeRole[] roles) =>
            roles.Contains(Headings.RoleOf(column.Name)) && (IsOrdered(Steps(column, rows)) || IsCalendar(column, rows));

        return numbers.Find(column => Announced(column, TimeRole.Date))
            ?? numbers.Find(column => Announced(column, TimeRole.Year))
            ?? numbers.Find(column => Announced(column, TimeRole.Time, TimeRole.Quarter, TimeRole.Month, TimeRole.Week, TimeRole.Day))
            ?? numbers.Find(column => Headings.RoleOf(column.Name) != TimeRole.None && IsEven(Steps(column, rows)))
            ?? numbers.Take(1).FirstOrDefault(column =>
                (Headings.IsUnnamed(column.Name) || Headings.RoleOf(column.Name) != TimeRole.None) && Steps(column, rows) is var steps
                && ((IsEven(steps) && steps.Count > 1) || (IsOrdered(steps) && IsCalendar(column, rows))));
    }

    /// <summary>The columns that divide the first one's periods, each kept only if the time still reads with it.</summary>
    private static List<RawColumn> FinerParts(RawColumn first, List<RawColumn> columns, int[] rows)
    {
        List<RawColumn> found = [first];
        var next = columns.SkipWhile(column => column != first).Skip(1).Take(1);
        var candidates = next.Where(column => column.Kind == ColumnKind.Text)
            .Concat(columns.Where(column => Headings.RoleOf(column.Name) is > TimeRole.Year).OrderBy(column => Headings.RoleOf(column.Name)))
            .Concat(columns.Where(column => column.Kind == ColumnKind.Clock || Headings.RoleOf(column.Name) == TimeRole.Time));
        long length = Length(found, rows[0]) ?? 0;
        foreach (var candidate in candidates.Distinct().Except(found).ToList())
        {
            // An hour beside dates that never repeat is a measurement, and so is a number called "time".
            bool plausible = candidate.Kind != ColumnKind.Number || (Headings.RoleOf(candidate.Name) != TimeRole.Time
                && (first.Kind == ColumnKind.Number || found.Count > 1 || rows.Length == 1 || Repeats(first, rows)));
            if (plausible && Length([.. found, candidate], rows[0]) is { } finer && (finer < length || (finer == 1 && found.Count > 1)))
            {
                found.Add(candidate);
                length = finer;
            }
        }

        return found[1..];
    }

    /// <summary>The length of the period that these parts name in a row; null if they name none.</summary>
    private static long? Length(List<RawColumn> parts, int row)
    {
        string text = string.Concat(parts.Select(part => $"{(part == parts[0] ? "" : Joint(part))}{Cell(part, row)}"));
        return TimeText.TryParse(text, DateStyle.DayFirst, out var period) || TimeText.TryParse(text, DateStyle.MonthFirst, out period)
            ? period.End - period.Start
            : null;
    }

    private static bool Varies(RawColumn column, int[] rows) => rows.Any(row => !column[row].SequenceEqual(column[rows[0]]));

    private static bool Repeats(RawColumn column, int[] rows) => rows.Skip(1).Zip(rows).Any(pair => column[pair.First].SequenceEqual(column[pair.Second]));

    private static bool IsCalendar(RawColumn column, int[] rows) => rows.All(row => column[row].IsEmpty
        || (TimeText.TryParse(Cell(column, row), DateStyle.YearFirst, out var period) && new DateTime(period.Start).Year is >= 1700 and <= 2200));

    /// <summary>Nearly all steps go one way. The rest may be a slip, or the start of another recording, and are reported later.</summary>
    private static bool IsOrdered(List<double> steps) =>
        steps.Count == 0 || (steps.Exists(step => step != 0) && Math.Max(steps.Count(step => step >= 0), steps.Count(step => step <= 0)) >= 0.9 * steps.Count);

    private static bool IsEven(List<double> steps)
    {
        double[] moves = [.. steps.Where(step => step != 0).Order()];
        double typical = moves.Length == 0 ? 0 : moves[moves.Length / 2];
        return IsOrdered(steps) && moves.Count(step => Math.Abs(step - typical) <= 0.15 * Math.Abs(typical)) >= 0.8 * moves.Length;
    }

    private static List<double> Steps(RawColumn column, int[] rows)
    {
        bool comma = column.Tally[CellKind.DecimalComma] > 0;
        double[] values = [.. rows.Where(row => column.KindAt(row).IsNumber() && column.KindAt(row) != (comma ? CellKind.DecimalPoint : CellKind.DecimalComma))
            .Select(row => new Numeral(column[row]).Value(comma))];
        return [.. values.Zip(values.Skip(1), (value, next) => next - value)];
    }
}
