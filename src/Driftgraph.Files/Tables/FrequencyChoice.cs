using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Tables;

/// <summary>Settles the frequency of a table's rows.</summary>
internal static class FrequencyChoice
{
    /// <summary>
    /// Fewer rows than this can have their own frequency by accident, and take that of the others if they fit it.
    /// </summary>
    public const int FewRows = 6;

    /// <summary>The frequency that the user or the earlier rows demand, or else the finest that any rows have.</summary>
    /// <exception cref="InputException">The files' times are of different kinds.</exception>
    public static Frequency Finest(List<Timeline> timelines, ReadContext context)
    {
        var longest = timelines.MaxBy(timeline => timeline.Times.Length)!;
        RequireOneKind(timelines, longest);
        var finest = timelines
            .Where(timeline => timeline == longest || timeline.Times.Length >= FewRows)
            .MinBy(timeline =>
                timeline.Frequency.Step
                * timeline.Frequency.Unit switch
                {
                    TimeUnit.Month => 30 * TimeSpan.TicksPerDay,
                    TimeUnit.BusinessDay => TimeSpan.TicksPerDay,
                    _ => 1,
                }
            )!;
        return finest.Frequency.Unit == TimeUnit.Row ? Frequency.Rows : Demanded(finest, context) ?? finest.Frequency;
    }

    /// <summary>The frequency of timelines whose times are of one kind.</summary>
    /// <exception cref="InputException">They share none, or not the one that the user or the earlier rows demand.</exception>
    public static Frequency Settle(List<Timeline> timelines, ReadContext context)
    {
        var longest = timelines.MaxBy(timeline => timeline.Times.Length)!;
        if (longest.Frequency.Unit == TimeUnit.Row)
        {
            return Frequency.Rows;
        }

        var demanded = Demanded(longest, context);
        var frequency = demanded ?? longest.Frequency;
        foreach (var timeline in timelines)
        {
            if (demanded?.Unit == TimeUnit.BusinessDay && timeline.DropEmptyWeekends() is > 0 and var dropped)
            {
                context.Remarks.LinesLeftOut += dropped;
                context.Remarks.Note(timeline.Name, $"left out {Messages.Count(dropped, "empty weekend row")}.");
            }

            // Within one file a sparse part may well look coarser than it is; a whole file is what it looks like.
            bool differs =
                timeline.File != longest.File && timeline.Times.Length >= FewRows && !Same(timeline.Frequency, frequency);
            if (demanded is null && (differs || timeline.FirstMisfit(frequency) is not null))
            {
                throw Differing(longest, timeline);
            }

            if (timeline.FirstMisfit(frequency) is { } misfit)
            {
                throw new InputException(
                    $"{timeline.Name}: the rows must be {frequency}, but {timeline.Places(misfit)} are at "
                        + $"{timeline.Frequency.Format(timeline.Times[misfit - 1])} and "
                        + $"{timeline.Frequency.Format(timeline.Times[misfit])}."
                );
            }
        }

        if (
            context.Earlier is not null
            && context.Options.Frequency is null
            && !longest.Frequency.Irregular
            && longest.Times.Length > 2
            && longest.Times.Zip(longest.Times[1..]).All(pair => frequency.StepsBetween(pair.First, pair.Second) > 1)
        )
        {
            throw new InputException(
                $"{longest.Name} is {longest.Frequency}, but the earlier rows are {frequency}. "
                    + $"Give rows of the same frequency, or pass --frequency {frequency} if these only have gaps."
            );
        }

        if (demanded is null && frequency.Irregular && longest.Times.Length > 1)
        {
            int widest = Enumerable.Range(1, longest.Times.Length - 1).MaxBy(i => longest.Times[i] - longest.Times[i - 1]);
            context.Remarks.Warn(
                longest.Name,
                $"the times are not evenly spaced, and furthest apart on {longest.Places(widest)}. "
                    + "Each row counts as one step; --frequency sets a grid with gaps instead."
            );
        }

        return frequency;
    }

    private static Frequency? Demanded(Timeline longest, ReadContext context)
    {
        bool dated = longest.Frequency.IsDated;
        return context.Options.Frequency switch
        {
            null => context.Earlier?.Time.Frequency is { Unit: not TimeUnit.Row } earlier && earlier.IsDated == dated
                ? earlier
                : null,
            "irregular" => longest.Frequency with { Irregular = true },
            var text => Frequency.Parse(text) is { } given && given.IsDated == dated
                ? given with
                {
                    AtMonthEnd = given.Unit == TimeUnit.Month && FrequencyInference.AreMonthEnds(longest.Times),
                }
                : throw new InputException(
                    $"--frequency: '{text}' does not suit these times. Give irregular or "
                        + (
                            dated
                                ? "annual, half-yearly, quarterly, monthly, weekly, daily, business-daily, hourly, or a step like 2mo, 10d, "
                                    + "15min or 1s."
                                : "the step between rows, such as 0.5."
                        )
                ),
        };
    }

    private static void RequireOneKind(List<Timeline> timelines, Timeline longest)
    {
        bool joined = timelines.DistinctBy(timeline => timeline.Set.Recording).Count() < timelines.Count;
        bool severalFiles = timelines.Exists(timeline => timeline.File != longest.File);
        if (
            timelines.Find(timeline => timeline.File.Times is null) is { } untimed
            && ((joined && severalFiles) || timelines.Exists(timeline => timeline.File.Times is not null))
        )
        {
            throw new InputException(
                $"{untimed.File.Source} has no time column, so it cannot be joined to the other files. "
                    + "Name one with --time, or pass --group file if each file is a recording of the same series."
            );
        }

        if (timelines.Find(timeline => timeline.Frequency.IsDated != longest.Frequency.IsDated) is { } other)
        {
            throw new InputException($"Of {longest.Name} and {other.Name}, one has dates and the other plain numbers for times.");
        }
    }

    private static bool Same(Frequency a, Frequency b) =>
        a.Irregular || b.Irregular ? a.Irregular == b.Irregular : a.Unit == b.Unit && Math.Abs(a.Step - b.Step) <= a.Step / 100;

    private static InputException Differing(Timeline first, Timeline second)
    {
        var finer = first.FirstMisfit(second.Frequency) is null && !second.Frequency.Irregular ? second : first;
        return new InputException(
            $"{first.Name} is {first.Frequency}, but {second.Name} is {second.Frequency}. Bring them to one "
                + $"frequency first, or pass --frequency {finer.Frequency} to lay both on that grid, with gaps."
        );
    }
}
