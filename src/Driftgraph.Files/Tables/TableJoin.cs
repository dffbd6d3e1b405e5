using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Tables;

/// <summary>
/// Lays the series of one recording side by side on one axis, which spans them all and has a row for every period.
/// </summary>
internal static class TableJoin
{
    public static SeriesTable Join(List<Timeline> timelines, List<Series> series, Frequency frequency, ReadContext context)
    {
        var remarks = context.Remarks;
        var parts = timelines.ToDictionary(timeline => (timeline.File, timeline.Set.Key));
        IEnumerable<(Timeline Timeline, double[] Values)> PartsOf(Series one) =>
            from origin in one.Origins
            let timeline = parts.GetValueOrDefault((origin.File, origin.Key))
            where timeline is not null
            select (timeline, one.ValuesAt(origin, timeline));

        // New rows may well hold a period's figure and only the last of its rows.
        var giving = GivingRows(timelines, series);
        if ((context.Earlier is null ? timelines : giving) is [_, _, ..] compared)
        {
            TellOverlap(compared, frequency, remarks);
        }

        long[] times = giving is [var only] ? only.Times : Merge(giving, frequency, remarks);
        var coarse = series.ConvertAll(one => one.Aggregation is null ? null : new CoarseFigures(one, PartsOf(one), frequency));
        times = coarse.Aggregate(times, (reached, figures) => figures?.Reach(reached) ?? reached);

        var axis = TimeAxis.Covering(times, frequency, out int[] rowOfTime);
        Limits.CheckTable(timelines[0].Name, axis.Count, series.Count);
        if (axis.Count > times.Length)
        {
            int first = Enumerable.Range(0, times.Length).First(i => rowOfTime[i] != i);
            remarks.Note(
                giving.Count == 1 ? giving[0].Name : "Joined",
                $"{Messages.Count(axis.Count - times.Length, "skipped period")} became gaps, first {axis.Label(first)} "
                    + "(--frequency)."
            );
        }

        var targets = giving.ToDictionary(timeline => timeline, timeline => Targets(timeline.Times, times, rowOfTime));
        double[] RowByRow(Series one)
        {
            double[] column = new double[axis.Count];
            Array.Fill(column, double.NaN);
            foreach (var (timeline, values) in PartsOf(one))
            {
                int[] rows = targets[timeline];
                for (int i = 0; i < rows.Length; i++)
                {
                    column[rows[i]] = values[i];
                }
            }

            return column;
        }

        double[][] columns = [.. series.Zip(coarse, (one, figures) => figures?.On(axis) ?? RowByRow(one))];
        return new SeriesTable([.. series.Select(one => one.Name)], columns, [new Recording("", 0, axis)])
        {
            Aggregations = series
                .Where(one => one.Aggregation is not null)
                .ToDictionary(one => one.Name, one => one.Aggregation!),
        };
    }

    /// <summary>The timelines whose times become rows: those of series that are not aggregated, if there are any.</summary>
    public static List<Timeline> GivingRows(List<Timeline> timelines, List<Series> series)
    {
        var ordinary = series
            .Where(one => one.Aggregation is null)
            .SelectMany(one => one.Origins, (_, origin) => (origin.File, origin.Key))
            .ToHashSet();
        return timelines.FindAll(timeline => ordinary.Contains((timeline.File, timeline.Set.Key))) is [_, ..] some
            ? some
            : timelines;
    }

    private static void TellOverlap(List<Timeline> timelines, Frequency frequency, Remarks remarks)
    {
        var (lastToStart, firstToEnd) = (timelines.MaxBy(line => line.Times[0])!, timelines.MinBy(line => line.Times[^1])!);
        string start = frequency.Format(lastToStart.Times[0]),
            end = frequency.Format(firstToEnd.Times[^1]);
        if (frequency.StepsBetween(lastToStart.Times[0], firstToEnd.Times[^1]) >= 0)
        {
            remarks.Note("Joined", $"all parts have rows from {start} to {end}.");
        }
        else
        {
            remarks.Warn(
                "Joined",
                $"{firstToEnd.Name} ends at {end}, before {lastToStart.Name} begins at {start}. "
                    + "If they are stretches of the same series, put them in one file or pass --group file."
            );
        }
    }

    /// <summary>One time for each period that any of the timelines has: the earliest that they give it.</summary>
    private static long[] Merge(List<Timeline> timelines, Frequency frequency, Remarks remarks)
    {
        List<long> merged = [];
        long? shifted = null;
        foreach (long time in timelines.SelectMany(timeline => timeline.Times).Order())
        {
            if (merged.Count == 0 || frequency.StepsBetween(merged[^1], time) > 0)
            {
                merged.Add(time);
            }
            else if (time != merged[^1] && frequency.Unit != TimeUnit.Month)
            {
                shifted ??= time;
            }
        }

        if (shifted is { } example)
        {
            remarks.Warn(
                "Joined",
                $"the files' times do not coincide, so rows such as {frequency.Format(example)} were moved to "
                    + "the nearest earlier one."
            );
        }

        return [.. merged];
    }

    /// <summary>For each of <paramref name="own"/>, the row of the last merged time that is not after it.</summary>
    private static int[] Targets(long[] own, long[] merged, int[] rowOfMerged) =>
        Array.ConvertAll(own, time => rowOfMerged[Array.BinarySearch(merged, time) is var i && i >= 0 ? i : ~i - 1]);
}
