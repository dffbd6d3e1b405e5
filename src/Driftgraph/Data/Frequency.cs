using System.Globalization;

namespace Driftgraph.Data;

/// <summary>What the step from one row to the next is counted in.</summary>
internal enum TimeUnit
{
    /// <summary>The data has no times, and its rows are numbered.</summary>
    Row,

    /// <summary>Plain numbers, such as seconds since a scan began.</summary>
    Number,

    /// <summary>A fixed length of time, in ticks.</summary>
    Duration,

    /// <summary>Monday to Friday, holidays left out.</summary>
    BusinessDay,

    /// <summary>Calendar months.</summary>
    Month,
}

/// <summary>
/// How far apart rows are, and the arithmetic on times that follows from it. A time is a <see cref="long"/>: the ticks of a
/// date, or a plain number in millionths, so that adding steps never rounds.
/// </summary>
/// <param name="Unit">What <paramref name="Step"/> counts.</param>
/// <param name="Step">The distance between rows; of irregular rows, the typical one.</param>
internal sealed record Frequency(TimeUnit Unit, long Step)
{
    /// <summary>The time that stands for the plain number one.</summary>
    public const long One = 1_000_000;

    /// <summary>
    /// The most weekdays in a row that are taken for a holiday, not a gap. Lunar New Year closes markets for eight.
    /// </summary>
    private const int LongestHoliday = 8;

    private static readonly (string Name, Frequency Frequency)[] Named =
    [
        ("annual", new(TimeUnit.Month, 12)),
        ("half-yearly", new(TimeUnit.Month, 6)),
        ("quarterly", new(TimeUnit.Month, 3)),
        ("monthly", new(TimeUnit.Month, 1)),
        ("weekly", new(TimeUnit.Duration, 7 * TimeSpan.TicksPerDay)),
        ("daily", new(TimeUnit.Duration, TimeSpan.TicksPerDay)),
        ("business-daily", new(TimeUnit.BusinessDay, 1)),
        ("hourly", new(TimeUnit.Duration, TimeSpan.TicksPerHour)),
    ];

    private static readonly (string Symbol, long Ticks)[] Durations =
    [
        ("d", TimeSpan.TicksPerDay),
        ("h", TimeSpan.TicksPerHour),
        ("min", TimeSpan.TicksPerMinute),
        ("s", TimeSpan.TicksPerSecond),
    ];

    public static Frequency Rows { get; } = new(TimeUnit.Row, One);

    /// <summary>Whether the times follow no grid, so that each row simply counts as one step.</summary>
    public bool Irregular { get; init; }

    /// <summary>Whether a month is dated by its last day.</summary>
    public bool AtMonthEnd { get; init; }

    public bool IsDated => Unit is not (TimeUnit.Row or TimeUnit.Number);

    /// <summary>What users call it; null if the rows are only numbered.</summary>
    public string? Name => Unit == TimeUnit.Row ? null : ToString();

    /// <summary>The rows in a year, where that is a fixed number or nearly so.</summary>
    public int? RowsPerYear =>
        this switch
        {
            { Irregular: true } => null,
            { Unit: TimeUnit.Month } when 12 % Step == 0 => (int)(12 / Step),
            { Unit: TimeUnit.Duration, Step: 7 * TimeSpan.TicksPerDay } => 52,
            { Unit: TimeUnit.Duration, Step: TimeSpan.TicksPerDay } => 365,
            _ => null,
        };

    /// <summary>The rows in the shortest natural cycle: a day, a week or a year.</summary>
    public int? RowsPerSeason =>
        this switch
        {
            { Irregular: true } => null,
            { Unit: TimeUnit.Duration, Step: TimeSpan.TicksPerDay } => 7,
            { Unit: TimeUnit.Duration, Step: >= TimeSpan.TicksPerMinute } when TimeSpan.TicksPerDay % Step == 0 => (int)(
                TimeSpan.TicksPerDay / Step
            ),
            _ => RowsPerYear > 1 ? RowsPerYear : null,
        };

    /// <summary>The calendar's cycles that last at least two rows, shortest first, with their lengths in rows.</summary>
    public IEnumerable<(string Name, double Rows)> Cycles
    {
        get
        {
            const double DaysPerYear = 365.2425;
            double perDay = (double)TimeSpan.TicksPerDay / Step;
            (string Name, double Rows)[] cycles = this switch
            {
                { Irregular: true } => [],
                { Unit: TimeUnit.Month } => [("year", 12.0 / Step)],
                { Unit: TimeUnit.BusinessDay } => [("week", 5), ("year", DaysPerYear * 5 / 7)],
                { Unit: TimeUnit.Duration } => [("day", perDay), ("week", 7 * perDay), ("year", DaysPerYear * perDay)],
                _ => [],
            };
            return cycles.Where(cycle => cycle.Rows >= 2);
        }
    }

    private bool IsSubDaily => Unit == TimeUnit.Duration && Step < TimeSpan.TicksPerDay;

    /// <summary>Reads what <see cref="ToString"/> writes for regular times; null if it is nothing of the kind.</summary>
    public static Frequency? Parse(string text)
    {
        string symbol = text.TrimStart("0123456789.".ToCharArray());
        if (!decimal.TryParse(text.AsSpan(0, text.Length - symbol.Length), CultureInfo.InvariantCulture, out decimal count))
        {
            return Array.Find(Named, known => known.Name.Equals(text, StringComparison.OrdinalIgnoreCase)).Frequency;
        }

        var (unit, size) = symbol switch
        {
            "" => (TimeUnit.Number, One),
            "mo" => (TimeUnit.Month, 1),
            _ => (TimeUnit.Duration, Array.Find(Durations, known => known.Symbol == symbol).Ticks),
        };
        return count <= 100_000 && count * size >= 1 ? new Frequency(unit, (long)(count * size)) : null;
    }

    /// <summary>The whole number of steps nearest to the distance between two times; zero within one period.</summary>
    public long StepsBetween(long from, long to) =>
        Irregular
            ? Math.Sign(to - from)
            : Unit switch
            {
                TimeUnit.Month => (MonthOf(to) / Step) - (MonthOf(from) / Step),
                TimeUnit.BusinessDay => WeekdaysThrough(to) - WeekdaysThrough(from) is not 0 and var weekdays
                    ? weekdays
                    : Math.Sign(DayOf(to) - DayOf(from)),
                TimeUnit.Duration when Step == TimeSpan.TicksPerDay => DayOf(to) - DayOf(from),
                _ => (long)Math.Round((double)(to - from) / Step),
            };

    /// <summary>
    /// A regular time in steps since the calendar began, shifted by part of a step so that it is whole at the
    /// <paramref name="first"/> row. Half a step off, a wave of two rows would be zero in every row.
    /// </summary>
    public double Steps(long time, long first) =>
        Unit switch
        {
            TimeUnit.Month => MonthOf(time) / Step,
            TimeUnit.BusinessDay => WeekdaysThrough(time),
            TimeUnit.Duration when Step == TimeSpan.TicksPerDay => DayOf(time),
            // Times are commonly on a whole or a half step, give or take jitter, so the cut falls between those.
            _ => (double)Math.Floor(((decimal)first / Step) + 0.25m) + ((double)(time - first) / Step),
        };

    /// <summary>The number of rows that are missing between two rows at these times.</summary>
    public long SkippedBetween(long from, long to)
    {
        long skipped = Math.Max(0, StepsBetween(from, to) - 1);
        return Unit == TimeUnit.BusinessDay && skipped <= LongestHoliday ? 0 : skipped;
    }

    /// <summary>
    /// Whether <paramref name="to"/> lies one or more whole steps after <paramref name="from"/>, give or take jitter.
    /// </summary>
    public bool Reaches(long from, long to)
    {
        long steps = StepsBetween(from, to);
        return steps >= 1
            && (
                Irregular || Unit is TimeUnit.Month or TimeUnit.BusinessDay || Math.Abs(to - from - (steps * Step)) <= 0.3 * Step
            );
    }

    /// <summary>The time some steps after another.</summary>
    /// <exception cref="InputException">That is past the calendar's end.</exception>
    public long Advance(long time, int steps)
    {
        double longestStep = Unit switch
        {
            TimeUnit.Month => 31.0 * Step * TimeSpan.TicksPerDay,
            TimeUnit.BusinessDay => 3.0 * TimeSpan.TicksPerDay,
            _ => Step,
        };
        if (time + (steps * longestStep) > (IsDated ? DateTime.MaxValue.AddMonths(-1).Ticks : long.MaxValue))
        {
            throw new InputException($"{steps} steps after {Format(time)} is beyond the last time that can be written.");
        }

        switch (Unit)
        {
            case TimeUnit.Month:
                var date = new DateTime(time).AddMonths((int)(steps * Step));
                return date.AddDays(AtMonthEnd ? DateTime.DaysInMonth(date.Year, date.Month) - date.Day : 0).Ticks;
            case TimeUnit.BusinessDay:
                var (weeks, weekday) = Math.DivRem(WeekdaysThrough(time) + steps - 1, 5);
                return time + (((7 * weeks) + weekday - DayOf(time)) * TimeSpan.TicksPerDay);
            default:
                return time + (steps * Step);
        }
    }

    /// <summary>A time as an ISO 8601 date, with the clock where it matters, or as a number.</summary>
    public string Format(long time) =>
        IsDated
            ? new DateTime(time).ToString(
                IsSubDaily || time % TimeSpan.TicksPerDay != 0 ? "yyyy-MM-ddTHH:mm:ss.FFFFFFF" : "yyyy-MM-dd",
                CultureInfo.InvariantCulture
            )
            : Ratio(time, One);

    /// <summary>The frequency as in <c>quarterly</c>, <c>15min</c> or, for plain numbers, <c>0.72</c>.</summary>
    public override string ToString()
    {
        var (symbol, ticks) = Durations.FirstOrDefault(duration => Step % duration.Ticks == 0, Durations[^1]);
        return Irregular
            ? "irregular"
            : Array.Find(Named, known => known.Frequency == this with { AtMonthEnd = false }).Name
                ?? Unit switch
                {
                    TimeUnit.Row => "none",
                    TimeUnit.Number => Ratio(Step, One),
                    TimeUnit.Month => Ratio(Step, 1) + "mo",
                    _ => Ratio(Step, ticks) + symbol,
                };
    }

    /// <summary>Months since the calendar began.</summary>
    public static long MonthOf(long time) => (12L * new DateTime(time).Year) + new DateTime(time).Month - 1;

    public static bool IsWeekend(long time) => DayOf(time) % 7 >= 5;

    // Day zero, 1 January of the year 1, was a Monday.
    private static long DayOf(long time) => time / TimeSpan.TicksPerDay;

    private static long WeekdaysThrough(long time) => (5 * (DayOf(time) / 7)) + Math.Min((DayOf(time) % 7) + 1, 5);

    private static string Ratio(long count, long unit) => ((decimal)count / unit).ToString(CultureInfo.InvariantCulture);
}
