using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Tables;

/// <summary>Cuts a recording to the dates that the user wants, and transforms its columns.</summary>
internal static class TableShaping
{
    private const string FileCodes = "codes";

    /// <summary>The name of each series' transform; null for none.</summary>
    public static string?[] TransformsOf(List<Series> series, TableOptions options, IEnumerable<SourceTable> files)
    {
        var requests = SeriesChoice.Requests(series, options.Transform, "--transform", files);
        return
        [
            .. series.Select(one => requests.GetValueOrDefault(one)?.Value is var name && name == FileCodes ? CodeOf(one) : name),
        ];
    }

    /// <summary>
    /// The recording within <c>--since</c> and <c>--until</c>, without empty rows at its end. Rows before the range still feed
    /// the transforms, so that a difference does not cost the first row of it.
    /// </summary>
    /// <returns>Null if no row with a value is left.</returns>
    public static SeriesTable? Shape(SeriesTable table, string?[] transforms, string name, ReadContext context)
    {
        var (options, remarks, time) = (context.Options, context.Remarks, table.Recordings[0].Time);
        int start = options.Since is null ? 0 : time.RowsIn(options.Since).Start;
        int until = options.Until is null ? table.Rows : time.RowsIn(options.Until).End;
        int end = until;
        while (end > start && table.IsGap(end - 1))
        {
            end--;
        }

        if (end <= start)
        {
            return null;
        }

        if (end < until)
        {
            remarks.LinesLeftOut += until - end;
            remarks.Note(
                name,
                $"left out {Messages.Count(until - end, "row")} without values at the end, from {time.Label(end)}."
            );
        }

        table = Transform(end < table.Rows ? table.Slice(0, end) : table, transforms, start);

        // A file's own empty first rows are part of what it says; those that a choice of columns or a transform leaves are not.
        int first = start;
        while (
            context.Earlier is null && options.Columns.Count + table.Transforms.Count > 0 && first < end - 1 && table.IsGap(first)
        )
        {
            first++;
        }

        if (first > start)
        {
            remarks.LinesLeftOut += first - start;
            remarks.Note(
                name,
                $"left out {Messages.Count(first - start, "row")} without values at the start, before {time.Label(first)}."
            );
        }

        return first > 0 ? table.Slice(first, end - first) : table;
    }

    private static SeriesTable Transform(SeriesTable table, string?[] names, int warmUp)
    {
        if (Array.TrueForAll(names, name => name is null))
        {
            return table;
        }

        var time = table.Recordings[0].Time;
        double[][] columns = [.. table.Names.Select((_, i) => table.Column(i).ToArray())];
        List<ColumnTransform> transforms = [];
        for (int i = 0; i < columns.Length; i++)
        {
            var aggregation = table.AggregationOf(i);
            if (
                names[i] is { } name
                && TransformNames.Parse(table.Names[i], name, aggregation?.Frequency ?? time.Frequency)
                    is { Steps.Length: > 0 } transform
            )
            {
                transforms.Add(transform.Apply(columns[i], time, warmUp, aggregation));
            }
        }

        return new SeriesTable([.. table.Names], columns, [.. table.Recordings])
        {
            Transforms = transforms,
            Aggregations = table.Aggregations,
        };
    }

    private static string CodeOf(Series series) =>
        TransformNames.OfCode(series.Origins[0].Column.Code ?? "")
        ?? throw new InputException(
            $"--transform {FileCodes}: {series.Origins[0].File.Source} gives '{series.Name}' no code from 1 "
                + $"to 7 in a row called 'transform'. Name a transform for it, as in --transform {series.Name}=logdiff."
        );
}
