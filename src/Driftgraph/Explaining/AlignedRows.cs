using Driftgraph.Data;
using Driftgraph.Fitted;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Explaining;

/// <summary>
/// A user's table laid on the rows of a model's recording, which it may repeat, continue, or both. Dates say where it lies. Without
/// them its values do, and a table that repeats none of the model's is taken to follow it.
/// </summary>
internal sealed class AlignedRows
{
    // In standard deviations: how far apart two copies of a value can lie by rounding, and two releases of a series by revision.
    private const double Rounding = 1e-3,
        Revision = 0.3;

    private readonly FittedModel model;
    private readonly FittedRecording recording;

    // By variable, the table's transformed and standardised values in the rows that it shares with the model.
    private readonly double[][] repeated;

    /// <exception cref="InputException">The table lacks a variable, or has other transforms or another frequency.</exception>
    public AlignedRows(FittedModel model, int index, SeriesTable table, Continuation end)
    {
        (this.model, recording) = (model, model.Recordings[index]);
        bool isRaw = table.Transforms.Count == 0;
        Require.That(
            isRaw || table.Transforms.Select(Label).Order().SequenceEqual(model.Transforms.Select(Label).Order()),
            "The table has other transforms than the model. Read it raw: the model applies its own."
        );
        TableTime = table.Recordings[0].Time;
        repeated = [.. model.Names.Select((_, v) => Standardised(table, v, isRaw))];
        bool isTimed = TableTime.Frequency.Unit != TimeUnit.Row && recording.Time.Frequency.Unit != TimeUnit.Row;
        int? repeats = isTimed ? OffsetByTime() : OffsetByValues();
        int shared = repeats is { } offset ? Math.Min(table.Rows, ModelRows - offset) : 0;
        Later =
            shared == table.Rows
                ? null
                : (end with { Transforms = isRaw ? model.TransformsAfter(index) : [] }).Follow(
                    table.Slice(shared, table.Rows - shared)
                );
        Offset = repeats ?? (Rows - table.Rows);
        IsTakenToFollow = !isTimed && repeats is null;
    }

    /// <summary>The table's own times, by which its user names rows.</summary>
    public TimeAxis TableTime { get; }

    /// <summary>The model's row of the table's first; negative if the table begins earlier.</summary>
    public int Offset { get; }

    /// <summary>The rows after the model's last, transformed; null if there are none.</summary>
    public SeriesTable? Later { get; }

    private bool IsTakenToFollow { get; }

    private int ModelRows => recording.Time.Count;

    private int Rows => ModelRows + (Later?.Rows ?? 0);

    /// <summary>The model's recording that is meant, and the table's rows of it. A table without groups may be of any recording.</summary>
    /// <exception cref="InputException">The model or the table lacks that recording.</exception>
    public static (int Index, SeriesTable Rows) Recording(FittedModel model, SeriesTable table, string? name)
    {
        string[] given = [.. table.Recordings.Select(own => own.Name)],
            known = [.. model.Recordings.Select(own => own.Name)];
        if (given is [""] || known is [""])
        {
            Require.That(
                given.Length == 1,
                $"The data have {given.Length} recordings, but the model was fitted without --group. Give the rows of one."
            );
            return (model.RecordingIndex(name), table);
        }

        int index = name is null ? NameLookup.IndexOf(known, given[^1], "The model", "recording") : model.RecordingIndex(name);
        var rows = table.Recordings[NameLookup.IndexOf(given, known[index], "The data", "recording")];
        return (index, table.Slice(rows.Start, rows.Rows).WithTransforms(table.Transforms));
    }

    /// <summary>A variable's standardised values: the table's, and the model's own before those. NaN where neither has one.</summary>
    public double[] Values(int variable, int start, int end)
    {
        var units = recording.State[variable].Units;
        double[] later = Later is null || model.IsHidden(variable) ? [] : Later.Column(model.Names[variable]).ToArray();
        double At(int row) =>
            model.IsHidden(variable) ? double.NaN
            : row >= ModelRows ? units.Standardise(later[row - ModelRows])
            : Repeated(variable, row) is var value && double.IsNaN(value) ? Remembered(variable, row)
            : value;
        return [.. Enumerable.Range(start, end - start).Select(At)];
    }

    /// <summary>Reasons to doubt that the table is of the model's system. The period itself is allowed to be strange.</summary>
    /// <exception cref="InputException">It surely is not.</exception>
    public List<string> Check(int start, int end)
    {
        List<string> revised = [];
        foreach (var (v, name) in model.Names.Index().Where(variable => !model.IsHidden(variable.Index)))
        {
            (int Row, double Size)[] gaps =
            [
                .. Enumerable
                    .Range(ModelRows - recording.HistoryRows, recording.HistoryRows)
                    .Select(row => (Row: row, Size: Math.Abs(Repeated(v, row) - Remembered(v, row))))
                    .Where(gap => !double.IsNaN(gap.Size)),
            ];
            var outside = Array.FindAll(gaps, gap => gap.Row < start || gap.Row >= end);
            if (outside.Length > 0 && outside.Average(gap => gap.Size) > Revision)
            {
                int row = outside.First(gap => gap.Size > Revision).Row;
                var units = recording.State[v].Units;
                throw new InputException(
                    FormattableString.Invariant(
                        $"Column '{name}' is {units.Unrounded(Repeated(v, row)):G6} at {TableTime.Label(row - Offset)}, where the model was fitted to {units.Unrounded(Remembered(v, row)):G6}. "
                    ) + "Give the data of this model, in the same units, or fit again."
                );
            }

            revised.AddRange(Array.Exists(gaps, gap => gap.Size > Rounding) ? [name] : []);
            RequireLikeSteps(
                v,
                [.. Values(v, ModelRows, Math.Max(start, ModelRows)), .. Values(v, Math.Max(end, ModelRows), Rows)]
            );
        }

        return
        [
            .. revised.Count > 0
                ? [$"Some values of {NameLookup.List(revised)} are not those that the model was fitted to. The table's are used."]
                : Array.Empty<string>(),
            .. Enumerable.Range(0, model.Names.Length).All(v => double.IsNaN(Values(v, start - 1, start)[0]))
                ?
                [
                    "Nothing is known of the row before the period, so a part may hold what came earlier. Give some earlier rows too.",
                ]
                : Array.Empty<string>(),
            .. IsTakenToFollow
                ? ["The rows have no dates and repeat none of the model's, so they are taken to follow its last row."]
                : Array.Empty<string>(),
        ];
    }

    private static string Label(ColumnTransform transform) => $"{transform.Column}={transform.Name}";

    private static double[] Steps(double[] series) =>
        [.. series.Zip(series.Skip(1), (a, b) => Math.Abs(b - a)).Where(step => step > 0)];

    /// <summary>Other units show in the size of a series' steps, even where it trends.</summary>
    private void RequireLikeSteps(int variable, double[] later)
    {
        const int FewestSteps = 10;
        const double WidestRatio = 30;
        var (then, now) = (Steps(recording.State[variable].History), Steps(later));
        double ratio = Math.Min(then.Length, now.Length) < FewestSteps ? 1 : now.Median() / then.Median();
        Require.That(
            ratio is < WidestRatio and > 1 / WidestRatio,
            FormattableString.Invariant(
                $"Outside the period, column '{model.Names[variable]}' moves {ratio:G2} times as much as in the model's data. "
            ) + "Check its units, or fit again."
        );
    }

    private double Repeated(int variable, int row) =>
        row - Offset is >= 0 and var at && at < repeated[variable].Length ? repeated[variable][at] : double.NaN;

    private double Remembered(int variable, int row) =>
        ModelRows - row is var back && back <= recording.HistoryRows ? recording.State[variable].History[^back] : double.NaN;

    private double[] Standardised(SeriesTable table, int variable, bool isRaw)
    {
        if (model.IsHidden(variable))
        {
            return [];
        }

        var (name, periods) = (model.Names[variable], model.AggregationOf(variable));
        double[] values = table.Column(NameLookup.IndexOf(table.Names, name, "The data")).ToArray();
        if (isRaw && Array.Find(model.Transforms, transform => transform.Column == name) is { } fitted)
        {
            // Rows that the fit left out may hold values that have no transform.
            TransformNames
                .Parse(name, fitted.Name, periods?.Frequency ?? recording.Time.Frequency)
                .Apply(values, TableTime, warmUp: values.Length, periods);
        }

        return Array.ConvertAll(values, recording.State[variable].Units.Standardise);
    }

    /// <summary>Null if the table begins after the model's last row.</summary>
    private int? OffsetByTime()
    {
        var (time, frequency) = (recording.Time, recording.Time.Frequency);
        Require.That(
            TableTime.Frequency.IsDated == frequency.IsDated,
            $"The data begin at {TableTime.Label(0)}, which is another kind of time than the model's {time.Label(0)}."
        );
        int first = 0,
            own = 0;
        while (first < TableTime.Count && frequency.StepsBetween(time.TimeOf(0), TableTime.TimeOf(first)) < 0)
        {
            first++;
        }

        Require.That(
            first < TableTime.Count,
            $"The data end at {TableTime.Label(TableTime.Count - 1)}, before the model's first row, {time.Label(0)}."
        );
        while (own < ModelRows && frequency.StepsBetween(time.TimeOf(own), TableTime.TimeOf(first)) > 0)
        {
            own++;
        }

        for (int row = first; row < TableTime.Count && row - first + own < ModelRows; row++)
        {
            Require.That(
                frequency.StepsBetween(time.TimeOf(row - first + own), TableTime.TimeOf(row)) == 0,
                $"The data have a row at {TableTime.Label(row)} where the model, which is {frequency}, has "
                    + $"{time.Label(row - first + own)}. Read them as for the fit."
            );
        }

        return own < ModelRows ? own - first : null;
    }

    /// <summary>The offset at which some column repeats the model's, zero for choice; null if there is none.</summary>
    private int? OffsetByValues()
    {
        const int MostCompared = 60;
        int oldest = ModelRows - recording.HistoryRows;
        bool Repeats(int variable, int offset)
        {
            var (moves, last, start) = (-1, double.NaN, Math.Max(oldest, offset));
            for (
                int row = start;
                row < Math.Min(Math.Min(ModelRows, offset + repeated[variable].Length), start + MostCompared);
                row++
            )
            {
                double value = repeated[variable][row - offset],
                    gap = Math.Abs(value - Remembered(variable, row));
                if (gap > Rounding)
                {
                    return false;
                }

                (moves, last) = double.IsNaN(gap) || value == last ? (moves, last) : (moves + 1, value);
            }

            // Discrete values agree for a while by chance.
            return moves >= (recording.State[variable].Units.Reading.IsExact ? 3 : 12);
        }

        return Enumerable
            .Range(oldest - TableTime.Count, TableTime.Count + recording.HistoryRows)
            .Prepend(0)
            .Where(offset => Enumerable.Range(0, model.Names.Length).Any(v => Repeats(v, offset)))
            .Select(offset => (int?)offset)
            .FirstOrDefault();
    }
}
