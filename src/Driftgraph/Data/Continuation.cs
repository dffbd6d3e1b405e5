namespace Driftgraph.Data;

/// <summary>The end of a table, as far as rows that follow it must agree with it.</summary>
/// <param name="Names">Its columns.</param>
/// <param name="Time">The times of its last recording.</param>
/// <param name="Transforms">Its transforms, as they stood after its last row.</param>
internal sealed record Continuation(IReadOnlyList<string> Names, TimeAxis Time, IReadOnlyList<ColumnTransform> Transforms)
{
    /// <summary>
    /// The rows to add for <paramref name="raw"/> new data: the earlier columns in their order, an empty row for each skipped
    /// period, and the earlier transforms carried on. The result's axis appends to <see cref="Time"/> with no row skipped.
    /// </summary>
    /// <exception cref="InputException">A column is lacking, or the times do not follow on.</exception>
    public SeriesTable Follow(SeriesTable raw)
    {
        if (raw.Recordings.Count > 1)
        {
            throw new InputException("New rows must belong to one recording. Leave out --group.");
        }

        var time = Time.Append(raw.Recordings[0].Time, out int skipped).Slice(Time.Count, skipped + raw.Rows);
        var columns = new double[Names.Count][];
        var transforms = new List<ColumnTransform>();
        for (int i = 0; i < columns.Length; i++)
        {
            var values = raw.Column(NameLookup.IndexOf(raw.Names, Names[i], "The new rows"));
            columns[i] = [.. Enumerable.Repeat(double.NaN, skipped), .. values];
            if (Transforms.FirstOrDefault(transform => transform.Column == Names[i]) is { } earlier)
            {
                transforms.Add(earlier.Apply(columns[i], time));
            }
        }

        return new SeriesTable([.. Names], columns, [new Recording("", 0, time)]) { Transforms = transforms };
    }
}
