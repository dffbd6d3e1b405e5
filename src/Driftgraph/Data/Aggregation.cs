namespace Driftgraph.Data;

/// <summary>What a period's figure is of the values in its rows.</summary>
internal enum AggregationRule
{
    Mean,
    Sum,
    Last,
}

/// <summary>
/// How a column that is recorded less often than the rows stands for them, as a quarterly figure does for three months. Each
/// figure is in the last row of its period, and the other rows hold NaN. Periods follow the calendar, so this holds on any slice
/// or continuation of a dated axis.
/// </summary>
/// <param name="Rule">What a figure is of its period's rows.</param>
/// <param name="Months">The length of a period; zero for a day.</param>
/// <param name="Offset">The months by which periods start later than the calendar's, such as 3 for years from April.</param>
internal sealed record Aggregation(AggregationRule Rule, int Months, int Offset = 0)
{
    /// <summary>The most rows in a period: the days of a quarter.</summary>
    public const int MostRows = 92;

    public static Aggregation Days { get; } = new(AggregationRule.Mean, 0);

    /// <summary>Means over the calendar's years, halves, quarters, months and days, in that order.</summary>
    public static IReadOnlyList<Aggregation> OfCalendar { get; } =
    [.. new[] { 12, 6, 3, 1 }.Select(months => new Aggregation(AggregationRule.Mean, months)), Days];

    /// <summary>How often there is a figure.</summary>
    public Frequency Frequency => Months > 0 ? new(TimeUnit.Month, Months) : new(TimeUnit.Duration, TimeSpan.TicksPerDay);

    /// <summary>A rule as <c>--aggregate</c> takes it.</summary>
    public static string Word(AggregationRule rule) => rule.ToString().ToLowerInvariant();

    /// <summary>Whether periods are made of whole rows of this frequency: from two to <see cref="MostRows"/>.</summary>
    public bool Suits(Frequency rows)
    {
        const long Day = TimeSpan.TicksPerDay;
        int longestInDays = Months == 0 ? 1 : ((Months * 92) + 2) / 3;
        return Months is >= 0 and <= 12
            && Offset >= 0
            && Offset < Math.Max(1, Months)
            && rows switch
            {
                { Irregular: true } => false,
                { Unit: TimeUnit.Month } => Months > rows.Step && Months % rows.Step == 0 && Offset % rows.Step == 0,
                { Unit: TimeUnit.BusinessDay } => longestInDays is > 1 and <= MostRows,
                { Unit: TimeUnit.Duration } => Day % rows.Step == 0 && longestInDays * (Day / rows.Step) is > 1 and <= MostRows,
                _ => false,
            };
    }

    /// <summary>Whether a row, which may lie past the end of the axis, is the last of its period.</summary>
    public bool EndsAt(TimeAxis time, int row) => PeriodOf(time.TimeOf(row)) != PeriodOf(time.TimeOf(row + 1));

    /// <summary>
    /// The number of rows in the period that ends at <paramref name="row"/>; zero if none ends there. The row may lie past the
    /// end of the axis. An axis may begin within a period, so the count can exceed <c>row + 1</c>.
    /// </summary>
    public int RowsEndingAt(TimeAxis time, int row)
    {
        if (!EndsAt(time, row))
        {
            return 0;
        }

        long period = PeriodOf(time.TimeOf(row));
        int first = row;
        while (PeriodOf(first > 0 ? time.TimeOf(first - 1) : time.Frequency.Advance(time.TimeOf(0), first - 1)) == period)
        {
            first--;
        }

        return row - first + 1;
    }

    /// <summary>The number of the period that holds a time. Consecutive periods have consecutive numbers.</summary>
    public long PeriodOf(long time) => Months > 0 ? (Frequency.MonthOf(time) - Offset) / Months : time / TimeSpan.TicksPerDay;

    /// <summary>The index of the first value that differs from an earlier one of its period; null if none does.</summary>
    /// <param name="times">Increasing times.</param>
    /// <param name="values">A value or NaN for each.</param>
    public int? SecondFigure(ReadOnlySpan<long> times, ReadOnlySpan<double> values)
    {
        for (int i = 0, known = -1; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
            {
                continue;
            }

            if (known >= 0 && values[i] != values[known] && PeriodOf(times[i]) == PeriodOf(times[known]))
            {
                return i;
            }

            known = i;
        }

        return null;
    }
}
