namespace Driftgraph.Files.Input;

/// <summary>The periods of one of pandas' frequencies, which it numbers from about the start of 1970.</summary>
internal sealed class PandasPeriods
{
    private static readonly string[] Months =
    [
        "DEC",
        "NOV",
        "OCT",
        "SEP",
        "AUG",
        "JUL",
        "JUN",
        "MAY",
        "APR",
        "MAR",
        "FEB",
        "JAN",
    ];
    private static readonly string[] Weekdays = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

    /// <summary>From a period's number to its start, in ticks since 1970.</summary>
    private readonly Func<Int128, Int128> start;

    /// <param name="frequency">Such as <c>M</c>, <c>Q-MAR</c> or <c>15min</c>. A multiple still counts single units.</param>
    /// <exception cref="NotSupportedException">It is unknown.</exception>
    public PandasPeriods(string frequency)
    {
        string[] parts = frequency.TrimStart([.. "0123456789"]).Split('-');

        // A year or a week is named after its end. 1 January 1970 was a Thursday, three days after a Monday, and in week 1.
        int monthsEarly = Math.Max(0, Array.IndexOf(Months, parts[^1])),
            daysLate = Math.Max(0, Array.IndexOf(Weekdays, parts[^1]));
        start = parts[0] switch
        {
            "Y" or "A" or "YE" => number => MonthStart((12 * number) - monthsEarly),
            "Q" or "QE" => number => MonthStart((3 * number) - monthsEarly),
            "M" or "ME" => MonthStart,
            "W" => number => ((7 * (number - 1)) - 3 + daysLate) * TimeSpan.TicksPerDay,
            "B" => number => (number + (2 * FloorDivide(number + 3, 5))) * TimeSpan.TicksPerDay,
            "D" => number => number * TimeSpan.TicksPerDay,
            "h" or "H" => number => number * TimeSpan.TicksPerHour,
            "min" or "T" => number => number * TimeSpan.TicksPerMinute,
            "s" or "S" => number => number * TimeSpan.TicksPerSecond,
            "ms" or "L" => number => number * TimeSpan.TicksPerMillisecond,
            "us" or "U" => number => number * TimeSpan.TicksPerMicrosecond,
            "ns" or "N" => number => number / TimeSpan.NanosecondsPerTick,
            _ => throw new NotSupportedException($"periods of the unknown frequency '{Messages.Excerpt(frequency)}'"),
        };
    }

    /// <summary>Null for the number that stands for no period.</summary>
    public object? Start(long number) => number == long.MinValue ? null : ArrowValues.DateOf(start(number));

    private static Int128 MonthStart(Int128 months) =>
        1970 + FloorDivide(months, 12) is var year && year >= 1 && year <= 9999
            ? (DateTime.UnixEpoch.AddMonths((int)months) - DateTime.UnixEpoch).Ticks
            : long.MaxValue;

    private static Int128 FloorDivide(Int128 number, int divisor) => (number < 0 ? number - divisor + 1 : number) / divisor;
}
