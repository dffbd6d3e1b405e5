using System.Globalization;
using Driftgraph.Files.Input;
using NodaTime;
using NodaTime.TimeZones;

namespace Driftgraph.Files.Tables;

/// <summary>
/// Puts local times that run across a change to or from summer time on one clock. They name no zone, so the one is taken whose
/// changes best account for their repeated and skipped times; a repeat on any other night stays an error.
/// </summary>
internal sealed class ClockChanges(ReadContext context)
{
    private const long LongestStep = TimeSpan.TicksPerDay / 2;

    private readonly Dictionary<(int, int), ClockChange[][]> schedules = [];
    private readonly HashSet<SourceTable> told = [];

    /// <summary>Rewrites the parts' times, and returns the parts without their empty rows at skipped times.</summary>
    public IEnumerable<(SourceTable File, RowSet Set)> Undo(IEnumerable<(SourceTable File, RowSet Set)> parts) =>
        parts.GroupBy(part => part.Set.Recording).SelectMany(recording => UndoInRecording([.. recording]));

    private List<(SourceTable File, RowSet Set)> UndoInRecording(List<(SourceTable File, RowSet Set)> parts)
    {
        List<WallClock> clocks =
        [
            .. parts
                .Where(part => part.File.Times is { MayBeLocal: true })
                .Select(part => new WallClock(part.File, part.Set))
                .Where(clock => clock.Step <= LongestStep),
        ];
        if (!clocks.Exists(clock => clock.Unevenness.Total > 0) || BestSchedule(clocks) is not { } changes)
        {
            return parts;
        }

        var steady = clocks
            .Where(clock => clock.Gain(changes)?.Total >= 0)
            .ToDictionary(clock => clock, clock => clock.Steady(changes));
        long shift = ShiftToKeptClock(steady, changes);
        foreach (var (clock, entries) in steady)
        {
            Array.ForEach(entries, entry => clock.File.Times!.Times[entry.Row] = entry.Time + shift);
            int dropped = clock.Set.Rows.Length - entries.Length;
            context.Remarks.LinesLeftOut += dropped;
            parts[parts.IndexOf((clock.File, clock.Set))] = (
                clock.File,
                clock.Set with
                {
                    Rows = [.. entries.Select(entry => entry.Row).Order()],
                }
            );
            Tell(clock.File, changes, dropped);
        }

        if (clocks.Except(steady.Keys).FirstOrDefault() is { } other)
        {
            context.Remarks.Warn(
                other.File.Source,
                "some of its times do not follow the change of clock that others do, so rows may be joined an hour apart. "
                    + "Write the times with their offsets from UTC."
            );
        }

        return parts;
    }

    private static ClockChange[] ChangesOf(DateTimeZone zone, int firstYear, int lastYear)
    {
        ZoneInterval[] intervals =
        [
            .. zone.GetZoneIntervals(Instant.FromUtc(firstYear, 1, 1, 0, 0), Instant.FromUtc(lastYear, 12, 31, 0, 0)),
        ];
        return
        [
            .. intervals
                .Zip(intervals.Skip(1), (before, after) =>
                    new ClockChange(
                        before.IsoLocalEnd.ToDateTimeUnspecified().Ticks,
                        after.WallOffset.Ticks - before.WallOffset.Ticks
                    )
                )
                .Where(change => Math.Abs(change.Jump) is > 0 and <= TimeSpan.TicksPerHour),
        ];
    }

    /// <summary>
    /// Every zone's changes in these years; and the same a tick later, for meters that label a period by its end.
    /// </summary>
    private ClockChange[][] Schedules(int firstYear, int lastYear)
    {
        if (!schedules.TryGetValue((firstYear, lastYear), out var known))
        {
            ClockChange[][] exact =
            [
                .. TzdbDateTimeZoneSource
                    .Default.CanonicalIdMap.Values.Distinct()
                    .Order(StringComparer.Ordinal)
                    .Select(id => ChangesOf(DateTimeZoneProviders.Tzdb[id], firstYear, lastYear))
                    .DistinctBy(changes => string.Join(' ', changes.Select(change => (change.At, change.Jump)))),
            ];
            known =
            [
                .. exact,
                .. exact.Select(changes => Array.ConvertAll(changes, change => change with { At = change.At + 1 })),
            ];
            schedules[(firstYear, lastYear)] = known;
        }

        return known;
    }

    private ClockChange[]? BestSchedule(List<WallClock> clocks)
    {
        var (first, last) = (clocks.Min(clock => clock.First), clocks.Max(clock => clock.Last));
        return Schedules(new DateTime(first).Year, new DateTime(last).Year)
            .Select(changes => Array.FindAll(changes, change => change.To > first && change.From <= last))
            .Where(changes => clocks.Exists(clock => Convinces(changes, clock)))
            .OrderByDescending(changes => clocks.Sum(clock => Math.Max(0, clock.Gain(changes)?.Total ?? 0)))
            .FirstOrDefault();
    }

    /// <summary>
    /// The changes must account for half the crowded rows, or half of all the uneven steps: among many gaps, some will fall on
    /// a night of change somewhere. With <c>--frequency</c>, the user has said that skipped times are gaps.
    /// </summary>
    private bool Convinces(ClockChange[] changes, WallClock clock) =>
        clock.Gain(changes) is { Total: > 0 } gain
        && (
            (gain.Short > 0 && 2 * gain.Short >= clock.Unevenness.Short)
            || (context.Options.Frequency is null && 2 * gain.Total >= clock.Unevenness.Total)
        );

    /// <summary>
    /// The clock of the last row is kept, since forecasts go on from there; or that of the rows being continued.
    /// </summary>
    private long ShiftToKeptClock(Dictionary<WallClock, (int Row, long Time)[]> steady, ClockChange[] changes)
    {
        if (context.Earlier?.Time is { Frequency.IsDated: true } earlier)
        {
            return changes.Where(change => change.To <= earlier.Times[^1]).Sum(change => change.Jump);
        }

        return steady
            .SelectMany(part =>
                part.Value.Select(entry => (entry.Time, Shift: part.Key.File.Times!.Times[entry.Row] - entry.Time))
            )
            .Max()
            .Shift;
    }

    private void Tell(SourceTable file, ClockChange[] changes, int dropped)
    {
        if (told.Add(file))
        {
            string day = new DateTime(changes[0].At).ToString("d MMMM yyyy", CultureInfo.InvariantCulture);
            string more = changes.Length > 1 ? $" and {changes.Length - 1} more" : "";
            context.Remarks.Note(
                file.Source,
                $"read the times as local, with a clock change on {day}{more}, "
                    + $"and put them all on the clock of the {(context.Earlier is null ? "last row" : "earlier rows")}"
                    + (dropped > 0 ? $", without {Messages.Count(dropped, "empty row")} at skipped times." : ".")
            );
        }
    }
}
