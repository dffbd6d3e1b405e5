using System.Collections.ObjectModel;
using Driftgraph.Data;

namespace Driftgraph;

/// <summary>Named time series of equal length, oldest row first, in the data's own units. NaN marks a missing value.</summary>
public sealed class SeriesTable
{
    private readonly double[][] columns;

    /// <summary>Copies one column of values for each name.</summary>
    /// <param name="names">Distinct, non-empty names.</param>
    /// <param name="columns">The series, in the order of <paramref name="names"/>.</param>
    /// <param name="time">The rows' times; rows are numbered from one without it.</param>
    /// <exception cref="InputException">A name is repeated, a value is infinite, or the lengths differ.</exception>
    public SeriesTable(IReadOnlyList<string> names, IReadOnlyList<IReadOnlyList<double>> columns, TimeAxis? time = null)
        : this([.. names], [.. columns.Select(column => column.ToArray())], OneRecording(columns, time)) { }

    /// <summary>Takes the arrays over, without copying.</summary>
    internal SeriesTable(string[] names, double[][] columns, Recording[] recordings)
    {
        (Names, this.columns, Recordings) = (names, columns, recordings);
        Validate();
    }

    /// <summary>The variables' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The recordings that the rows fall into, in row order. Most tables have one.</summary>
    public IReadOnlyList<Recording> Recordings { get; }

    /// <summary>The number of rows over all recordings.</summary>
    public int Rows => Recordings[^1].End;

    /// <summary>The transforms that made some columns from raw values, as they stood after the last row.</summary>
    internal IReadOnlyList<ColumnTransform> Transforms { get; init; } = [];

    /// <summary>The columns that are recorded less often than the rows, by name.</summary>
    internal IReadOnlyDictionary<string, Aggregation> Aggregations { get; init; } = ReadOnlyDictionary<string, Aggregation>.Empty;

    /// <summary>Puts recordings of the same variables one after another, to be fitted with one graph.</summary>
    /// <exception cref="InputException">There is no recording, a name is repeated, or their variables differ.</exception>
    public static SeriesTable Stack(IEnumerable<(string Name, SeriesTable Table)> recordings)
    {
        var parts = recordings.ToArray();
        if (parts.Length == 0 || parts.DistinctBy(part => part.Name).Count() < parts.Length)
        {
            throw new InputException("Stacking needs at least one recording, each with a name of its own.");
        }

        var names = parts[0].Table.Names;
        var stacked = new List<Recording>();
        foreach (var (name, table) in parts)
        {
            if (table.Recordings.Count > 1 || !table.Names.SequenceEqual(names))
            {
                throw new InputException(
                    $"Recording '{name}' must be one recording with the columns {string.Join(", ", names)}."
                );
            }

            if (names.Where((_, i) => table.AggregationOf(i) != parts[0].Table.AggregationOf(i)).FirstOrDefault() is { } unlike)
            {
                throw new InputException(
                    $"Column '{unlike}' has another frequency or aggregation in recording '{name}' than in '{parts[0].Name}'. "
                        + "Read every recording in the same way."
                );
            }

            stacked.Add(new Recording(name, stacked.LastOrDefault()?.End ?? 0, table.Recordings[0].Time));
        }

        double[][] columns = [.. names.Select((_, i) => parts.SelectMany(part => part.Table.columns[i]).ToArray())];
        return new SeriesTable([.. names], columns, [.. stacked])
        {
            Transforms = parts[^1].Table.Transforms,
            Aggregations = parts[^1].Table.Aggregations,
        };
    }

    /// <summary>The values of the variable at <paramref name="index"/> in <see cref="Names"/>.</summary>
    public ReadOnlySpan<double> Column(int index) => columns[index];

    /// <summary>The values of the variable with this name.</summary>
    /// <exception cref="InputException">There is no such variable.</exception>
    public ReadOnlySpan<double> Column(string name) => columns[NameLookup.IndexOf(Names, name, "The table")];

    /// <summary>How a column's figures stand for several rows each; null for a column at the rows' own frequency.</summary>
    internal Aggregation? AggregationOf(int column) => Aggregations.GetValueOrDefault(Names[column]);

    /// <summary>A column's values in a recording: one for each row or, if it is aggregated, for each period.</summary>
    internal double[] Figures(int column, Recording recording)
    {
        double[] values = columns[column][recording.Start..recording.End];
        return AggregationOf(column) is { } aggregation
            ? [.. values.Where((_, row) => aggregation.EndsAt(recording.Time, row))]
            : values;
    }

    /// <summary>The number of rows that hold no value at all.</summary>
    internal int Gaps => Enumerable.Range(0, Rows).Count(IsGap);

    /// <summary>Whether a row holds no value at all.</summary>
    internal bool IsGap(int row) => Array.TrueForAll(columns, column => double.IsNaN(column[row]));

    /// <summary>Consecutive rows of one recording. <see cref="Transforms"/> are kept only if the last row is.</summary>
    internal SeriesTable Slice(int startRow, int count)
    {
        var recording = Recordings.First(recording => startRow >= recording.Start && startRow + count <= recording.End);
        return new SeriesTable(
            [.. Names],
            Array.ConvertAll(columns, column => column[startRow..(startRow + count)]),
            [new Recording(recording.Name, 0, recording.Time.Slice(startRow - recording.Start, count))]
        )
        {
            Transforms = startRow + count == Rows ? Transforms : [],
            Aggregations = Aggregations,
        };
    }

    internal SeriesTable WithTransforms(IReadOnlyList<ColumnTransform> transforms) =>
        new([.. Names], columns, [.. Recordings]) { Transforms = transforms, Aggregations = Aggregations };

    /// <summary>The columns at these indices, in this order.</summary>
    internal SeriesTable Select(IReadOnlyList<int> indices)
    {
        string[] names = [.. indices.Select(i => Names[i])];
        return new SeriesTable(names, [.. indices.Select(i => columns[i])], [.. Recordings])
        {
            Transforms = [.. Transforms.IntersectBy(names, transform => transform.Column)],
            Aggregations = Aggregations.IntersectBy(names, entry => entry.Key).ToDictionary(),
        };
    }

    private static Recording[] OneRecording(IReadOnlyList<IReadOnlyList<double>> columns, TimeAxis? time) =>
        [new Recording("", 0, time ?? TimeAxis.Numbered(columns.Count > 0 ? columns[0].Count : 0))];

    private void Validate()
    {
        if (Names.Count == 0 || Names.Count != columns.Length)
        {
            throw new InputException($"A table needs one name for each column; got {Names.Count} for {columns.Length}.");
        }

        var seen = new HashSet<string>();
        foreach (var (name, column) in Names.Zip(columns))
        {
            if (string.IsNullOrWhiteSpace(name) || !seen.Add(name))
            {
                throw new InputException($"The column name '{name}' is empty or repeated. Give each column a name of its own.");
            }

            if (column.Length != Rows)
            {
                throw new InputException($"Column '{name}' has {column.Length} values, but the table has {Rows} rows.");
            }

            if (Array.FindIndex(column, double.IsInfinity) is >= 0 and var row)
            {
                throw new InputException($"Column '{name}' is infinite in row {row + 1}. Mark the value as missing instead.");
            }
        }
    }
}
