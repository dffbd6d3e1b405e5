namespace Driftgraph.Data;

/// <summary>Finds the frequency that a list of times follows.</summary>
internal static class FrequencyInference
{
    /// <summary>A grid with more periods than this for each time on it says little about them: they count as irregular.</summary>
    private const int MostPeriodsPerTime = 4;

    /// <summary>The coarsest grid that holds all the <paramref name="times"/>, which must increase.</summary>
    public static Frequency Infer(long[] times, bool dated)
    {
        var unit = dated ? TimeUnit.Duration : TimeUnit.Number;
        if (times.Length < 2)
        {
            return new Frequency(unit, dated ? TimeSpan.TicksPerDay : Frequency.One) { Irregular = true };
        }

        long[] steps = SortedSteps(times, time => time);
        long typical = steps[(steps.Length - 1) / 2];
        Frequency?[] candidates = dated
            ? [Months(times, typical), BusinessDays(times, steps[0], typical), Every(typical), Every(steps[0])]
            : [new(unit, MeanNear(typical, steps)), new(unit, steps[0])];
        return Array.Find(candidates, candidate => candidate is not null && Holds(candidate, times))
            ?? new Frequency(unit, typical) { Irregular = true };
    }

    /// <summary>Whether months are dated by their last day, or by a last working day that moves about.</summary>
    public static bool AreMonthEnds(long[] times)
    {
        bool late = true,
            last = true,
            moving = false;
        foreach (long time in times)
        {
            var date = new DateTime(time);
            late &= date.Day >= 25;
            last &= date.Day == DateTime.DaysInMonth(date.Year, date.Month);
            moving |= date.Day != new DateTime(times[0]).Day;
        }

        return last || (late && moving);
    }

    private static Frequency? Months(long[] times, long typical)
    {
        // Rows exactly four weeks apart are not monthly, though a short run of them has one in each month.
        if (typical < 28 * TimeSpan.TicksPerDay || (typical == 28 * TimeSpan.TicksPerDay && times.Length > 3))
        {
            return null;
        }

        long[] steps = SortedSteps(times, Frequency.MonthOf);
        return steps[0] > 0 && Array.TrueForAll(steps, step => step % steps[0] == 0)
            ? new Frequency(TimeUnit.Month, steps[0]) { AtMonthEnd = AreMonthEnds(times) }
            : null;
    }

    // Exchanges hold a rare Saturday session, so a few weekend dates do not rule business days out.
    private static Frequency? BusinessDays(long[] times, long shortest, long typical)
    {
        if (Tidy(typical) != TimeSpan.TicksPerDay || shortest < TimeSpan.TicksPerDay / 2)
        {
            return null;
        }

        bool spansWeekend =
            times[^1] - times[0] > 4 * TimeSpan.TicksPerDay
            || new DateTime(times[^1]).DayOfWeek < new DateTime(times[0]).DayOfWeek;
        return spansWeekend && times.Count(Frequency.IsWeekend) <= times.Length / 50
            ? new Frequency(TimeUnit.BusinessDay, 1)
            : null;
    }

    /// <summary>
    /// The mean of the steps near the typical one, which recovers a step like 1/256 from times that were rounded.
    /// </summary>
    private static long MeanNear(long typical, long[] steps) =>
        (long)Math.Round(steps.Where(step => Math.Abs(step - typical) <= typical / 4).Average(step => (double)step));

    private static Frequency Every(long step) => new(TimeUnit.Duration, Tidy(step));

    /// <summary>Rounds a step that a logger's clock has put slightly off a whole unit.</summary>
    private static long Tidy(long step)
    {
        foreach (
            long unit in (ReadOnlySpan<long>)
                [TimeSpan.TicksPerDay, TimeSpan.TicksPerHour, TimeSpan.TicksPerMinute, TimeSpan.TicksPerSecond]
        )
        {
            long whole = (step + (unit / 2)) / unit * unit;
            if (whole > 0 && Math.Abs(step - whole) <= unit / 60)
            {
                return whole;
            }
        }

        return step;
    }

    private static bool Holds(Frequency frequency, long[] times)
    {
        long periods = times.Length;
        for (int i = 1; i < times.Length; i++)
        {
            periods += frequency.SkippedBetween(times[i - 1], times[i]);
            if (!frequency.Reaches(times[i - 1], times[i]) || periods > (long)MostPeriodsPerTime * times.Length)
            {
                return false;
            }
        }

        return true;
    }

    private static long[] SortedSteps(long[] times, Func<long, long> position)
    {
        long[] steps = new long[times.Length - 1];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = position(times[i + 1]) - position(times[i]);
        }

        Array.Sort(steps);
        return steps;
    }
}
