using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Tables;

/// <summary>
/// Lays the series of one recording side by side on one axis, which spans them all and has a row for every period.
/// </summary>
internal static class TableJoin
{
    public static SeriesTable Join(List<Timeline> timelines, List<Series> series, Frequency frequency, Remarks remarks)
    {
        long[] times = timelines.Count == 1 ? timelines[0].Times : Merge(timelines, frequency, remarks);
        var axis = TimeAxis.Covering(times, frequency, out int[] rowOfTime);
        Limits.CheckTable(timelines[0].Name, axis.Count, series.Count);
        if (axis.Count > times.Length)
        {
            int first = Enumerable.Range(0, times.Length).First(i => rowOfTime[i] != i);
            remarks.Note(
                timelines.Count == 1 ? timelines[0].Name : "Joined",
                $"{Messages.Count(axis.Count - times.Length, "skipped period")} became gaps, first {axis.Label(first)} "
                    + "(--frequency)."
            );
        }

        var placed = timelines.ToDictionary(
            timeline => (timeline.File, timeline.Set.Key),
            timeline => (timeline.Rows, Targets: Targets(timeline.Times, times, rowOfTime))
        );
        var columns = new double[series.Count][];
        foreach (var (index, (name, _, origins)) in series.Index())
        {
            Array.Fill(columns[index] = new double[axis.Count], double.NaN);
            foreach (var (file, column, key) in origins.Where(origin => placed.ContainsKey((origin.File, origin.Key))))
            {
                double[] values = file.Values.Of(column, key is null ? name : column.Name);
                var (rows, targets) = placed[(file, key)];
                for (int i = 0; i < rows.Length; i++)
                {
                    columns[index][targets[i]] = values[rows[i]];
                }
            }
        }

        return new SeriesTable([.. series.Select(one => one.Name)], columns, [new Recording("", 0, axis)]);
    }

    /// <summary>One time for each period that any of the timelines has: the earliest that they give it.</summary>
    private static long[] Merge(List<Timeline> timelines, Frequency frequency, Remarks remarks)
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
