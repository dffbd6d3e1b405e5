using System.Collections.ObjectModel;

namespace Driftgraph.Data;

/// <summary>The end of a table, as far as rows that follow it must agree with it.</summary>
/// <param name="Names">Its columns.</param>
/// <param name="Time">The times of its last recording.</param>
/// <param name="Transforms">Its transforms, as they stood after its last row.</param>
internal sealed record Continuation(IReadOnlyList<string> Names, TimeAxis Time, IReadOnlyList<ColumnTransform> Transforms)
{
    /// <summary>Its columns that are recorded less often than the rows, by name.</summary>
    public IReadOnlyDictionary<string, Aggregation> Aggregations { get; init; } = ReadOnlyDictionary<string, Aggregation>.Empty;

    /// <summary>
    /// The rows to add for <paramref name="raw"/> new data: the earlier columns in their order, an empty row for each skipped
    /// period, and the earlier transforms carried on. The result's axis appends to <see cref="Time"/> with no row skipped.
    /// </summary>
    /// <exception cref="InputException">A column is lacking, the times do not follow on, or a figure is misplaced.</exception>
    public SeriesTable Follow(SeriesTable raw)
    {
        if (raw.Recordings.Count > 1)
        {
            throw new InputException("New rows must belong to one recording. Leave out --group.");
        }

        RefuseLateFigure(raw);
        var time = Time.Append(raw.Recordings[0].Time, out int skipped).Slice(Time.Count, skipped + raw.Rows);
        var columns = new double[Names.Count][];
        var transforms = new List<ColumnTransform>();
        for (int i = 0; i < columns.Length; i++)
        {
            var values = raw.Column(NameLookup.IndexOf(raw.Names, Names[i], "The new rows"));
            columns[i] = [.. Enumerable.Repeat(double.NaN, skipped), .. values];
            var aggregation = Aggregations.GetValueOrDefault(Names[i]);
            RequireAtPeriodEnds(Names[i], columns[i], time, aggregation);
            if (Transforms.FirstOrDefault(transform => transform.Column == Names[i]) is { } earlier)
            {
                transforms.Add(earlier.Apply(columns[i], time, aggregation: aggregation));
            }
        }

        return new SeriesTable([.. Names], columns, [new Recording("", 0, time)])
        {
            Transforms = transforms,
            Aggregations = Aggregations,
        };
    }

    private static void RequireAtPeriodEnds(string name, double[] values, TimeAxis time, Aggregation? aggregation)
    {
        for (int row = 0; aggregation is not null && row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]) && !aggregation.EndsAt(time, row))
            {
                throw new InputException(
                    $"Column '{name}' is {aggregation.Frequency}, but the new rows give it a value at {time.Label(row)}. "
                        + "Put each figure in the last row of its period, and leave the others empty."
                );
            }
        }
    }

    /// <summary>A figure is often published after later rows. Its user must hear that leaving out the overlap loses it.</summary>
    private void RefuseLateFigure(SeriesTable raw)
    {
        var time = raw.Recordings[0].Time;
        bool Overlaps(int row) => time.Frequency.IsDated && Time.Frequency.StepsBetween(Time.Times[^1], time.Times[row]) < 1;

        int[] seen =
        [
            .. Enumerable.Range(0, Aggregations.Count > 0 ? raw.Rows : 0).TakeWhile(Overlaps).Where(row => !raw.IsGap(row)),
        ];
        string[] names = [.. raw.Names.Where((_, column) => seen.Any(row => !double.IsNaN(raw.Column(column)[row])))];
        if (names.Length > 0 && Array.TrueForAll(names, Aggregations.ContainsKey))
        {
            throw new InputException(
                $"The new rows give {NameLookup.List(names)} a figure at {time.Label(seen[^1])}, but the earlier ones run to "
                    + $"{Time.Label(Time.Count - 1)}, and an update cannot go back. If that figure is new, fit again. "
                    + $"Otherwise pass --since {Time.Label(Time.Count)}."
            );
        }
    }
}
