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

        // Durations that go up and down are measurements, and must not reorder the rows.
        bool KeepsTime(RawColumn column) =>
            column.Kind == ColumnKind.Clock
            && (Headings.RoleOf(column.Name) > TimeRole.Hint || column.IsIndex || IsOrdered(ClockSteps(column, rows)));
        return first is not null ? new TimeColumns(WithFinerParts(first, columns, rows))
            : columns.Find(KeepsTime) is { } clock ? new TimeColumns([clock])
            : null;
    }

    /// <summary>
    /// Each row's time as one text. A blank among several parts repeats the one above, as printed tables mean it to.
    /// </summary>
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
                text.Append(joints[i]).Append(Cell(parts[i], filled[i]));
            }

            texts[row] = text.ToString();
            text.Clear();
        }

        return texts;
    }

    /// <summary>
    /// A cell without the <c>.0</c> that pandas adds to whole numbers, or the grouping that a spreadsheet does.
    /// </summary>
    private static ReadOnlySpan<char> Cell(RawColumn part, int row) =>
        part[row] switch
        {
            var text when !part.KindAt(row).IsNumber() => text,
            [.. var whole, '.', '0'] => whole,
            [_, _, _, < '0' or > '9', _, _, _]
            or [_, _, < '0' or > '9', _, _, _, < '0' or > '9', _, _, _]
                when string.Concat(part[row].ToString().Where(char.IsAsciiDigit)) is var digits
                    && CellKinds.IsRecentDate(digits)
                    && (
                        Headings.RoleOf(part.Name) is >= TimeRole.Date and <= TimeRole.Day || Headings.MentionsWeeks(part.Name)
                    ) => digits,
            var text => text,
        };

    /// <summary>
    /// What must stand before a part for the whole to read as a time. Unnamed parts are year, month, day and hour.
    /// </summary>
    private static string Joint(RawColumn part, int position) =>
        Headings.RoleOf(part.Name) switch
        {
            _ when position == 0 => "",
            _ when part.Kind == ColumnKind.Clock => " T",
            _ when part.Kind != ColumnKind.Number => " ",
            TimeRole.Quarter => " Q",
            TimeRole.Week => " W",
            TimeRole.DayOfYear => " DOY",
            TimeRole.Hour or TimeRole.Time => " T",
            TimeRole.Minute or TimeRole.Second => ":",
            _ => position == 3 ? " T" : " ",
        };

    private static RawColumn? FindNumeric(List<RawColumn> columns, int[] rows)
    {
        var numbers = columns.FindAll(column => column.Kind == ColumnKind.Number);
        bool Announced(RawColumn column, TimeRole role) =>
            Headings.RoleOf(column.Name) == role && (IsOrdered(Steps(column, rows)) || IsCalendar(column, rows));

        // Any other heading, or none at all, needs more from the values: even steps, or dates in order.
        bool Behaves(RawColumn column) =>
            Steps(column, rows) is var steps
            && ((IsEven(steps) && (steps.Count > 1 || column.Name.Length > 0)) || (IsOrdered(steps) && IsCalendar(column, rows)));

        return numbers.Find(column => Announced(column, TimeRole.Date))
            ?? numbers.Find(column => HoldsYearWeeks(column, rows))
            ?? numbers.Find(column => Announced(column, TimeRole.Year))
            ?? numbers.Find(column => Announced(column, TimeRole.Time))
            ?? numbers.Find(column => Headings.RoleOf(column.Name) != TimeRole.None && Behaves(column))
            ?? numbers.Take(1).FirstOrDefault(column => Headings.IsUnnamed(column.Name) && Behaves(column))
            ?? numbers.Find(column => column.IsIndex && Behaves(column));
    }

    /// <summary>
    /// Under a heading that says nothing of weeks, the values must go from one year's last to the next one's first.
    /// </summary>
    private static bool HoldsYearWeeks(RawColumn column, int[] rows)
    {
        bool announced = Headings.MentionsWeeks(column.Name);
        if (!announced && !CellKinds.IsRecentDate(Cell(column, rows[0])))
        {
            return false;
        }

        string[] texts = Array.ConvertAll(rows, row => Cell(column, row).ToString());
        return YearWeeks.ShowWeeks(texts)
            ? announced || !Array.TrueForAll(texts, text => text.StartsWith(texts[0][..4], StringComparison.Ordinal))
            : announced && YearWeeks.AreMostlyWeeks(texts) && IsOrdered(Steps(column, rows));
    }

    /// <summary>The first column and those that divide its periods, each kept only if the time still reads with it.</summary>
    private static List<RawColumn> WithFinerParts(RawColumn first, List<RawColumn> columns, int[] rows)
    {
        var following = columns.SkipWhile(column => column != first).Skip(1);
        var candidates = following
            .Take(1)
            .Where(column => column.Kind == ColumnKind.Text)
            .Concat(following.Take(3).TakeWhile(column => Headings.IsUnnamed(column.Name)))
            .Concat(
                columns.Where(column => Headings.RoleOf(column.Name) > TimeRole.Year).OrderBy(part => Headings.RoleOf(part.Name))
            )
            .Concat(columns.Where(column => column.Kind == ColumnKind.Clock || Headings.RoleOf(column.Name) == TimeRole.Time));

        List<RawColumn> found = [first];
        long length = Length(found, rows[0]) ?? 0;
        foreach (var candidate in candidates.Except([first]))
        {
            // A number beside times that never repeat is a measurement, whatever it is called.
            var role = Headings.RoleOf(candidate.Name);
            bool plausible =
                candidate.Kind != ColumnKind.Number
                || Repeats(found, rows)
                || (role > TimeRole.Year && (rows.Length <= 2 || (role == TimeRole.Day && found.Count > 1)));
            if (
                plausible
                && Length([.. found, candidate], rows[0]) is { } finer
                && (finer < length || (finer == 1 && role is TimeRole.Minute or TimeRole.Second))
            )
            {
                found.Add(candidate);
                length = finer;
            }
        }

        return found;
    }

    /// <summary>The length of the period that these parts name in a row; null if they name none.</summary>
    private static long? Length(List<RawColumn> parts, int row) =>
        CellKinds.AsDate(string.Concat(parts.Select((part, i) => $"{Joint(part, i)}{Cell(part, row)}"))) is { } period
            ? period.End - period.Start
            : null;

    private static bool Varies(RawColumn column, int[] rows) => rows.Any(row => !column[row].SequenceEqual(column[rows[0]]));

    /// <summary>Whether these parts give a good share of the rows the same time as the row before.</summary>
    private static bool Repeats(List<RawColumn> parts, int[] rows) =>
        rows.Length
        < 4
            * rows.Zip(rows.Skip(1))
                .Count(pair =>
                    parts.TrueForAll(part => part[pair.Second].IsEmpty || part[pair.Second].SequenceEqual(part[pair.First]))
                );

    private static bool IsCalendar(RawColumn column, int[] rows) =>
        rows.All(row => column[row].IsEmpty || CellKinds.IsRecentDate(Cell(column, row)));

    /// <summary>
    /// Nearly all steps go one way. The rest may be a slip, or the start of another recording, and are reported later.
    /// </summary>
    private static bool IsOrdered(List<double> steps) =>
        steps.Count == 0
        || (
            steps.Exists(step => step != 0)
            && Math.Min(steps.Count(step => step < 0), steps.Count(step => step > 0)) <= 0.1 * steps.Count
        );

    private static bool IsEven(List<double> steps)
    {
        double[] moves = [.. steps.Where(step => step != 0).Order()];
        double typical = moves.Length == 0 ? 0 : moves[moves.Length / 2];
        return IsOrdered(steps)
            && moves.Count(step => Math.Abs(step - typical) <= 0.15 * Math.Abs(typical)) >= 0.8 * moves.Length;
    }

    private static List<double> ClockSteps(RawColumn column, int[] rows) =>
        Differences([
            .. rows.Select(row => TimeText.TryParseClock(column[row], out long ticks) ? ticks : double.NaN)
                .Where(double.IsFinite),
        ]);

    private static List<double> Differences(double[] values) => [.. values.Zip(values.Skip(1), (value, next) => next - value)];

    private static List<double> Steps(RawColumn column, int[] rows)
    {
        bool comma = column.Tally[CellKind.DecimalComma] > 0;
        var unreadable = comma ? CellKind.DecimalPoint : CellKind.DecimalComma;
        double[] values =
        [
            .. rows.Where(row => column.KindAt(row).IsNumber() && column.KindAt(row) != unreadable)
                .Select(row => new Numeral(column[row]).Value(comma)),
        ];
        return Differences(values);
    }
}
