using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Tables;

/// <summary>
/// Takes files through the stages: cells, layout, times, choice of series, frequencies, join, range and transforms.
/// </summary>
internal static class TableReader
{
    /// <param name="inputs">The files.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="earlier">
    /// A table to continue: it then chooses the series and their transforms, and settles doubtful dates.
    /// </param>
    /// <param name="mayOverlap">Whether the rows may begin within that table. They are then left raw, where they stand.</param>
    public static TableReading Read(
        IReadOnlyList<InputFile> inputs,
        TableOptions options,
        Continuation? earlier = null,
        bool mayOverlap = false
    )
    {
        try
        {
            return inputs is [var only] && earlier is null && options.AreDefault && PlainCsv.TryRead(only.Bytes) is { } plain
                ? new TableReading(plain, [only.Name], new Remarks())
                : ReadInFull(inputs, new ReadContext(options, earlier), mayOverlap);
        }
        catch (OutOfMemoryException)
        {
            // The checks before allocating know only the least that a file needs.
            throw Limits.TooLargeForMemory(inputs is [var only] ? only.Name : "The table");
        }
    }

    private static TableReading ReadInFull(IReadOnlyList<InputFile> inputs, ReadContext context, bool mayOverlap)
    {
        if (inputs.Count > 1 && inputs.CountBy(input => input.Name).FirstOrDefault(entry => entry.Value > 1).Key is { } twice)
        {
            throw new InputException($"{twice} is given twice.");
        }

        var (options, earlier) = context;
        options.Check();
        List<SourceTable> files = [.. inputs.Select(input => new SourceTable(input, context))];
        var series = Choose(files, context);
        string?[] transforms = earlier is null ? TableShaping.TransformsOf(series, options, files) : new string?[series.Count];
        var timelines = Timelines(files, series, context);
        series = new AggregationChoice(timelines, context).Apply(series, files);
        var frequency = FrequencyChoice.Settle(TableJoin.GivingRows(timelines, series), context);
        var table = Assemble(timelines, series, transforms, frequency, context);
        files.ForEach(file => file.Values.Tell(context.Remarks));
        TellPeriods(table, context.Remarks);
        table = earlier is null || mayOverlap ? table : earlier.Follow(table);
        return new TableReading(table, [.. files.Select(file => file.Source)], context.Remarks);
    }

    /// <summary>Joins and shapes each recording, and stacks them.</summary>
    private static SeriesTable Assemble(
        List<Timeline> timelines,
        List<Series> series,
        string?[] transforms,
        Frequency frequency,
        ReadContext context
    )
    {
        var options = context.Options;
        List<(string Name, SeriesTable Table)> recordings = [];
        long rows = 0;
        foreach (var parts in timelines.GroupBy(timeline => timeline.Set.Recording))
        {
            string name =
                parts.Count() == 1 ? parts.First().Name
                : parts.Key.Length > 0 ? $"Recording '{parts.Key}'"
                : "Joined";
            var joined = TableJoin.Join([.. parts], series, frequency, context);
            Limits.CheckTable("The table", rows += joined.Rows, series.Count);
            if (TableShaping.Shape(joined, transforms, name, context) is { } shaped)
            {
                recordings.Add((parts.Key, shaped));
                continue;
            }

            var time = joined.Recordings[0].Time;
            string problem =
                $"its rows, from {time.Label(0)} to {time.Label(time.Count - 1)}, hold no value"
                + (options.Since is null && options.Until is null ? "" : " between --since and --until");
            if (options.Group is null)
            {
                throw new InputException($"{name}: {problem}.");
            }

            context.Remarks.Warn(name, $"{problem}; left out.");
        }

        return recordings switch
        {
            [] => throw new InputException("No recording has a value in the chosen columns and dates."),
            [("", var only)] => only,
            _ => SeriesTable.Stack(recordings),
        };
    }

    /// <summary>Shows by its first figure how each kind of period was laid on the rows.</summary>
    private static void TellPeriods(SeriesTable table, Remarks remarks)
    {
        foreach (var names in table.Names.Where(table.Aggregations.ContainsKey).GroupBy(name => table.Aggregations[name]))
        {
            int row = table.Column(names.First()).IndexOfAnyExcept(double.NaN);
            if (
                table.Recordings.FirstOrDefault(recording => row >= 0 && row < recording.End) is
                { Time: var time, Start: var start }
            )
            {
                remarks.Note(
                    NameLookup.List(names),
                    $"each {names.Key.Frequency} figure stands in the last row of its period. The first is in "
                        + $"{time.Label(row - start)}, for {names.Key.RowsEndingAt(time, row - start)} rows (--aggregate)."
                );
            }
        }
    }

    private static List<Series> Choose(List<SourceTable> files, ReadContext context)
    {
        var offered = SeriesChoice.Offered(files);
        var (wanted, option) = context.Earlier is { } earlier
            ? (earlier.Names, "The data")
            : (context.Options.Columns, "--columns");
        List<Series> chosen =
            wanted.Count == 0
                ? offered
                : [.. wanted.SelectMany(name => SeriesChoice.Find(offered, name, option, files)).Distinct()];
        string source = files is [var only] ? only.Source : "The table";
        Limits.Check(source, chosen.Count, Limits.Variables, "series", "Choose fewer with --columns.");
        if (context.Earlier is not null && chosen.Count == wanted.Count)
        {
            // A series found by an alias must still come out under its earlier name.
            return [.. chosen.Zip(wanted, (series, name) => series with { Name = name })];
        }

        if (context.Options.Transform.Count == 0 && chosen.Find(series => series.Origins[0].Column.Code is not null) is { } coded)
        {
            context.Remarks.Warn(
                coded.Origins[0].File.Source,
                "it gives each series a transform code, which --transform codes applies."
            );
        }

        return chosen;
    }

    /// <summary>The rows that the chosen series need, put in order.</summary>
    private static List<Timeline> Timelines(List<SourceTable> files, List<Series> series, ReadContext context)
    {
        var remarks = context.Remarks;
        var needed = series.SelectMany(one => one.Origins).Select(origin => (origin.File, origin.Key)).ToHashSet();
        var parts = files.SelectMany(file =>
            file.RowSets.Where(set => needed.Contains((file, set.Key))).Select(set => (File: file, Set: set))
        );
        var sets = new ClockChanges(context).Undo(parts).ToLookup(part => part.File, part => part.Set);
        List<Timeline> all = [];
        foreach (var file in files)
        {
            List<Timeline> timelines = [.. sets[file].Select(set => new Timeline(file, set))];
            if (timelines.Count == 0)
            {
                remarks.Warn(file.Source, "none of its series is chosen.");
            }
            else if (timelines.Find(timeline => timeline.Reordering is not null) is { } reordered)
            {
                remarks.Note(file.Source, $"its rows {reordered.Reordering}, and are now oldest first.");
            }

            all.AddRange(timelines);
        }

        return all;
    }
}
