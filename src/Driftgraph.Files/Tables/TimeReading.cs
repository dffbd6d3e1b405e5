using System.Globalization;
using Driftgraph.Data;

namespace Driftgraph.Files.Tables;

/// <summary>One way to read a column of times, and how far it got.</summary>
internal sealed class TimeReading
{
    private const double LastSerial = 2_900_000;

    private readonly Period[] periods;

    /// <summary>Reads the texts up to the first that this style cannot.</summary>
    public TimeReading(string[] texts, DateStyle style, bool serialsFrom1904 = false)
    {
        long serialEpoch = (serialsFrom1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 30)).Ticks;
        Style = style;
        Times = new long[texts.Length];
        periods = new Period[texts.Length];
        while (RowsRead < texts.Length && Read(texts[RowsRead], style, serialEpoch) is { } period)
        {
            (Times[RowsRead], periods[RowsRead]) = (period.Start, period);
            RowsRead++;
        }

        if (Complete && Array.Exists(periods, period => period.Offset is not (null or 0)))
        {
            // Rows at one time of day keep their local dates, which UTC would shift. Some zones skip a midnight now and then.
            long[] utc = Array.ConvertAll(periods, period => period.Start - (period.Offset ?? 0));
            double local = ShareAtOneTimeOfDay(Times);
            InUtc = local < 0.9 || local < ShareAtOneTimeOfDay(utc);
            Times = InUtc ? utc : Times;
        }

        MayBeLocal = IsDated && style != DateStyle.Unix && Array.TrueForAll(periods, period => period.Offset is null);
        if (Complete && periods[0].ShortYear)
        {
            ShortYears = true;
            SettleCenturies();
        }
    }

    public DateStyle Style { get; }

    /// <summary>Each row's time, in the form that <see cref="Frequency"/> describes.</summary>
    public long[] Times { get; }

    public int RowsRead { get; }

    public bool Complete => RowsRead == Times.Length;

    public bool IsDated => Style != DateStyle.Numbers;

    /// <summary>Whether times were moved from their own zones to UTC.</summary>
    public bool InUtc { get; }

    /// <summary>Whether every time says that it is in UTC.</summary>
    public bool IsAllUtc => Array.TrueForAll(periods, period => period.Offset == 0);

    /// <summary>Whether the times may be those of a clock on a wall, since they say nothing of a zone.</summary>
    public bool MayBeLocal { get; }

    /// <summary>Whether the years had only two digits.</summary>
    public bool ShortYears { get; }

    /// <summary>The months that a row's label covers: twelve for a year, and zero for a day or an instant.</summary>
    public int MonthsCovered(int row) => (int)Math.Round((periods[row].End - periods[row].Start) / (30.5 * TimeSpan.TicksPerDay));

    /// <summary>The distinct times of some rows, in order.</summary>
    public long[] Distinct(int[] rows) => [.. rows.Select(row => Times[row]).Distinct().Order()];

    /// <summary>
    /// From 0 to 2: the share of these rows that are in order, plus the share of a regular grid that they fill.
    /// </summary>
    public double Regularity(int[] rows)
    {
        long[] times = Distinct(rows);
        var frequency = FrequencyInference.Infer(times, IsDated);
        long periods = times.Length + times.Zip(times.Skip(1), frequency.SkippedBetween).Sum();
        int[] moves = [.. rows.Zip(rows.Skip(1), (row, next) => Math.Sign(Times[next] - Times[row]))];
        double ordered = 1 - ((double)Math.Min(moves.Count(move => move > 0), moves.Count(move => move < 0)) / rows.Length);
        return ordered + (frequency.Irregular ? 0 : (double)times.Length / periods);
    }

    private static Period? Read(string text, DateStyle style, long serialEpoch)
    {
        if (style is not (DateStyle.Serial or DateStyle.Unix or DateStyle.Numbers))
        {
            return TimeText.TryParse(text, style, out var period) ? period : null;
        }

        if (!decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
        {
            return style == DateStyle.Numbers && TimeText.TryParseClock(text, out long clock)
                ? Instant(clock / (TimeSpan.TicksPerSecond / Frequency.One))
                : null;
        }

        return style switch
        {
            // A serial is seldom printed with the digits to hold more than whole seconds.
            DateStyle.Serial when (double)number is > 0 and < LastSerial => Instant(
                serialEpoch + ((long)Math.Round(number * TimeSpan.SecondsPerDay) * TimeSpan.TicksPerSecond)
            ),
            DateStyle.Unix => Instant(DateTime.UnixEpoch.Ticks + (long)(UnixSeconds(number) * TimeSpan.TicksPerSecond)),
            DateStyle.Numbers when TimeText.TryParseNumber(text.Replace(',', '.'), out long time) => Instant(time),
            _ => null,
        };
    }

    /// <summary>A lone row is at one time of day only if that is midnight.</summary>
    private static double ShareAtOneTimeOfDay(long[] times) =>
        times is [var only] && only % TimeSpan.TicksPerDay != 0
            ? 0
            : (double)times.CountBy(time => time % TimeSpan.TicksPerDay).Max(same => same.Value) / times.Length;

    private static decimal UnixSeconds(decimal number) => Math.Abs(number) < 2e10m ? number : UnixSeconds(number / 1000);

    private static Period Instant(long time) => new(time, time + 1);

    /// <summary>Keeps two-digit years from jumping a century between neighbours, and the latest of them before 2050.</summary>
    private void SettleCenturies()
    {
        int[] years = Array.ConvertAll(Times, time => new DateTime(time).Year);
        for (int row = 1; row < years.Length; row++)
        {
            years[row] += 100 * (int)Math.Round((years[row - 1] - years[row]) / 100.0);
        }

        int shift = -100 * (int)Math.Floor((years.Max() - 1950) / 100.0);
        for (int row = 0; row < years.Length; row++)
        {
            var date = new DateTime(Times[row]);
            Times[row] = date.AddYears(Math.Max(years[row] + shift, 1000) - date.Year).Ticks;
        }
    }
}
