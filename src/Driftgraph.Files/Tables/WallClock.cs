using Driftgraph.Files.Input;

namespace Driftgraph.Files.Tables;

/// <summary>A moment at which a zone's clocks are reset.</summary>
/// <param name="At">What they show just before, in ticks.</param>
/// <param name="Jump">How far they go forward; negative if they go back.</param>
internal readonly record struct ClockChange(long At, long Jump)
{
    /// <summary>The first of the times that are skipped or repeated.</summary>
    public long From => Math.Min(At, At + Jump);

    /// <summary>The first time after those.</summary>
    public long To => Math.Max(At, At + Jump);
}

/// <summary>Counts of the steps between times that are well under, and well over, the usual one.</summary>
internal readonly record struct Unevenness(int Short, int Long)
{
    public int Total => Short + Long;

    public static Unevenness operator +(Unevenness a, Unevenness b) => new(a.Short + b.Short, a.Long + b.Long);

    public static Unevenness operator -(Unevenness a, Unevenness b) => new(a.Short - b.Short, a.Long - b.Long);
}

/// <summary>Rows whose times name no zone, and what changes of the clock would make of them.</summary>
internal sealed class WallClock
{
    private const double Jitter = 0.3;

    /// <summary>The rows in the order in which they were recorded.</summary>
    private readonly int[] rows;

    /// <summary>Their times, sorted, and the place in <see cref="rows"/> of each.</summary>
    private readonly long[] sorted;
    private readonly int[] places;
    private readonly Dictionary<ClockChange, Unevenness?> gains = [];

    public WallClock(SourceTable file, RowSet set)
    {
        (File, Set) = (file, set);
        rows = Times[set.Rows[0]] > Times[set.Rows[^1]] ? [.. Enumerable.Reverse(set.Rows)] : set.Rows;
        (sorted, places) = (Array.ConvertAll(rows, row => Times[row]), [.. Enumerable.Range(0, rows.Length)]);
        Array.Sort(sorted, places);
        long[] steps = [.. Steps(sorted).Where(step => step > 0).Order()];
        Step = steps.Length > 0 ? steps[(steps.Length - 1) / 2] : long.MaxValue;
        Unevenness = Measure(sorted);
    }

    public SourceTable File { get; }

    public RowSet Set { get; }

    /// <summary>The usual time from one row to the next.</summary>
    public long Step { get; }

    public Unevenness Unevenness { get; }

    public long First => sorted[0];

    public long Last => sorted[^1];

    private long[] Times => File.Times!.Times;

    /// <summary>How many uneven steps the changes account for; null if a value stands at a time that they skip.</summary>
    public Unevenness? Gain(IEnumerable<ClockChange> changes) =>
        changes.Aggregate((Unevenness?)default(Unevenness), (sum, change) =>
            sum + (gains.TryGetValue(change, out var known) ? known : gains[change] = Gain(change))
        );

    /// <summary>Each row with its time on a clock that never changed, but for empty rows at times that were skipped.</summary>
    public (int Row, long Time)[] Steady(ClockChange[] changes) => Steady(rows, changes);

    private static IEnumerable<long> Steps(long[] times) => times.Zip(times.Skip(1), (time, next) => next - time);

    /// <summary>A change matters only to the rows at the times that it skips or repeats, and to one on either side.</summary>
    private Unevenness? Gain(ClockChange change)
    {
        var (start, end) = (FirstFrom(change.From), FirstFrom(change.To));
        bool HasValue(int place) => File.Series.Exists(series => series.Column.KindAt(rows[place]).IsNumber());
        if (change.Jump > 0 && places[start..end].Any(HasValue))
        {
            return null;
        }

        var near = Math.Max(0, start - 1)..Math.Min(sorted.Length, end + 1);
        var steady = Steady([.. places[near].Order().Select(place => rows[place])], [change]);
        return Measure(sorted[near]) - Measure([.. steady.Select(entry => entry.Time).Order()]);
    }

    private (int Row, long Time)[] Steady(int[] recorded, ClockChange[] changes)
    {
        long[] ends = Array.ConvertAll(changes, change => change.To),
            jumped = new long[changes.Length + 1],
            latest = new long[changes.Length];
        for (int i = 0; i < changes.Length; i++)
        {
            jumped[i + 1] = jumped[i] + changes[i].Jump;
        }

        List<(int, long)> steady = [];
        foreach (int row in recorded)
        {
            long time = Times[row];
            int passed = Array.BinarySearch(ends, time) is var found && found >= 0 ? found + 1 : ~found;
            if (passed == changes.Length || time < changes[passed].From)
            {
                steady.Add((row, time - jumped[passed]));
            }
            else if (changes[passed].Jump < 0)
            {
                // In the repeated hour, a time that the clock has already reached belongs to the second pass.
                steady.Add((row, time - jumped[time <= latest[passed] ? passed + 1 : passed]));
                latest[passed] = Math.Max(latest[passed], time);
            }
        }

        return [.. steady];
    }

    private Unevenness Measure(long[] times) =>
        new(Steps(times).Count(step => step < (1 - Jitter) * Step), Steps(times).Count(step => step > (1 + Jitter) * Step));

    private int FirstFrom(long time)
    {
        int index = Array.BinarySearch(sorted, time);
        while (index > 0 && sorted[index - 1] == time)
        {
            index--;
        }

        return index >= 0 ? index : ~index;
    }
}
