namespace Driftgraph.Readings;

/// <summary>
/// The phases of a cycle at which a variable is always at a bound, as a shop's sales are zero on Sundays. A season can only make
/// another value unlikely there, since no data can show how far beyond the bound the underlying value lies.
/// </summary>
/// <param name="Values">By phase, the standardised value that is always recorded; NaN where the variable is free.</param>
internal sealed record Timetable(double[] Values)
{
    private const int FewestCycles = 4;

    // The chance that any free phase stays at a bound for as long.
    private const double FalseAlarms = 0.001;

    public static Timetable Free { get; } = new([double.NaN]);

    private double FixedShare => (double)Values.Count(double.IsFinite) / Values.Length;

    /// <summary>The timetable that fixes most rows, over those of some periods that are whole.</summary>
    public static Timetable Find(double[] series, double[] clock, Units units, IEnumerable<double> periods) =>
        periods
            .Where(period => units.Reading.Saturates && double.IsInteger(period) && FewestCycles * period <= series.Length)
            .Distinct()
            .Order()
            .Select(period => Find(series, clock, units, (int)period))
            .Prepend(Free)
            .MaxBy(timetable => timetable.FixedShare)!;

    /// <summary>The value at a reading of the clock; null if it is free.</summary>
    public double? At(double clock) => Values[Phase(clock, Values.Length)] is var value && double.IsNaN(value) ? null : value;

    /// <summary>This timetable without the phases at which later rows departed from it.</summary>
    public Timetable After(double[] series, double[] clock)
    {
        double[] kept = [.. Values];
        foreach (var (value, time) in series.Zip(clock))
        {
            if (!double.IsNaN(value) && value != At(time))
            {
                kept[Phase(time, kept.Length)] = double.NaN;
            }
        }

        return new Timetable(kept);
    }

    private static Timetable Find(double[] series, double[] clock, Units units, int period)
    {
        var byPhase = series
            .Zip(clock)
            .Where(row => !double.IsNaN(row.First))
            .ToLookup(row => Phase(row.Second, period), row => row.First);
        double[] varying = [.. byPhase.Where(phase => phase.Distinct().Count() > 1).SelectMany(phase => phase)];

        // By Laplace's rule, from how often the phases that vary take the value.
        double Chance(double value) => (varying.AsSpan().Count(value) + 1.0) / (varying.Length + 2);
        double Fixed(double[] seen) =>
            seen.Length >= FewestCycles
            && !seen.AsSpan().ContainsAnyExcept(seen[0])
            && double.IsInfinity(units.Cell(seen[0]).Width)
            && period * Math.Pow(Chance(seen[0]), seen.Length) < FalseAlarms
                ? seen[0]
                : double.NaN;
        return new Timetable([.. Enumerable.Range(0, period).Select(phase => Fixed([.. byPhase[phase]]))]);
    }

    private static int Phase(double clock, int period) => (int)((((long)Math.Round(clock) % period) + period) % period);
}
