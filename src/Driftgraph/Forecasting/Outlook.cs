using Driftgraph.Fitted;
using Driftgraph.Forecasting.Pooling;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Forecasting;

/// <summary>
/// The futures as users get them, a row at a time: the graph's, calibrated by the pool, as they would be recorded, and in each
/// variable's own units.
/// </summary>
internal sealed class Outlook
{
    // A series that has not fallen in so many rows is taken for a running total.
    private const int FewestRisingRows = 30;

    private readonly FittedModel model;
    private readonly FittedRecording recording;
    private readonly Conditions conditions;
    private readonly Workers workers;
    private readonly Pool pool;
    private readonly Column?[] columns;
    private readonly int count;

    // The second is the first if nothing is given.
    private readonly Futures futures,
        ungiven;

    /// <param name="model">The model.</param>
    /// <param name="recording">The recording to continue.</param>
    /// <param name="conditions">What is fixed, in the variables' own units.</param>
    /// <param name="variables">The variables that are wanted.</param>
    /// <param name="options">The horizon, the draws and the seed.</param>
    /// <param name="workers">The means of computing.</param>
    public Outlook(
        FittedModel model,
        FittedRecording recording,
        Conditions conditions,
        int[] variables,
        ForecastOptions options,
        Workers workers
    )
    {
        (this.model, this.recording, this.conditions, this.workers, count) = (
            model,
            recording,
            conditions,
            workers,
            options.Draws
        );
        Intervention = new Intervention(model, conditions.Held.Keys);
        pool = new Pool(model, recording, variables.Where(v => !Intervention.Reaches(v)), options.Horizon, workers);

        var (start, standardised) = (
            recording with
            {
                State = Intervention.AlongTheGraph(recording.State),
            },
            conditions.Standardised(recording.State)
        );
        futures = new Futures(model, start, standardised, options, workers);
        ungiven =
            conditions.GivenRows > 0 && variables.Any(v => pool.HasScored(v, 0))
                ? new Futures(model, start, standardised with { Given = [] }, options, workers)
                : futures;
        columns = [.. recording.State.Select((state, v) => variables.Contains(v) ? Begin(v, state) : null)];
    }

    public Intervention Intervention { get; }

    /// <summary>How many rows have been simulated.</summary>
    public int Steps => futures.Steps;

    public double Exploded => futures.Exploded;

    private int Row => recording.Time.Count + Steps - 1;

    /// <summary>A variable's draws in the last simulated row; null if it is a coarser column, whose period goes on.</summary>
    public double[]? Draws(int variable) => columns[variable]!.Draws;

    /// <summary>Its draws in a past row, the last of which is −1; null unless that row lacks a value that it should have.</summary>
    public double[]? Draws(int variable, int row)
    {
        int rows = model.AggregationOf(variable)?.RowsAveraged(recording.Time, recording.Time.Count + row) ?? 1;
        double[][] drawn =
        [
            .. Enumerable.Range(row - rows + 1, rows).Select(at => futures.Underlying(variable, at)).OfType<double[]>(),
        ];
        return rows > 0 && drawn.Length == rows ? Recorded(variable, drawn) : null;
    }

    /// <summary>Each member's weight in a variable's forecasts, averaged over some steps.</summary>
    public double[] Weights(int variable, int steps) =>
        [
            .. Pool.Members.Select(
                (_, member) =>
                    Enumerable
                        .Range(0, steps)
                        .Average(step => pool.VerdictOn(variable, step)?.Weights[member] ?? (member == 0 ? 1 : 0))
            ),
        ];

    public void Advance()
    {
        futures.Advance();
        if (ungiven != futures)
        {
            ungiven.Advance();
        }

        workers.For(columns.Length, v =>
            columns[v]?.Draws = model.AggregationOf(v) is null ? NextValues(v, columns[v]!) : NextFigures(v, columns[v]!)
        );
    }

    /// <summary>The log density of an outcome in the last simulated row, in the variable's own units.</summary>
    public double LogDensity(int variable, double outcome)
    {
        if (model.IsLatent(variable))
        {
            var (mean, variance) = Draws(variable)!.MeanVariance();
            return LogSpace.NormalDensity(outcome, mean, variance + double.Epsilon);
        }

        var (units, calibration) = (recording.State[variable].Units, columns[variable]!.Calibration);
        var cell = units.Cell(units.Standardise(outcome));
        return futures.LogDensity(variable, new Interval(calibration.Invert(cell.Low), calibration.Invert(cell.High)))
            - Math.Log(units.Measure(outcome) * (cell.IsPoint ? calibration.Stretch : 1));
    }

    private static double[] Sorted(double[] draws)
    {
        Array.Sort(draws);
        return draws;
    }

    private Column Begin(int variable, VariableState state)
    {
        double[] seen = Array.FindAll(state.RawHistory(), double.IsFinite);
        bool rises =
            seen.Length >= FewestRisingRows
            && seen.Distinct().Skip(2).Any()
            && seen.Zip(seen[1..]).All(pair => pair.First <= pair.Second);
        int begun = model.AggregationOf(variable)?.RowsNear(recording.Time) ?? 0;
        return new Column
        {
            Floors = rises ? [.. Enumerable.Repeat(seen[^1], count)] : null,
            Rows = [.. Enumerable.Range(-begun, begun).Select(row => futures.Underlying(variable, row)).OfType<double[]>()],
        };
    }

    /// <summary>What is recorded for the mean of some rows' draws.</summary>
    private double[] Recorded(int variable, double[][] rows) =>
        Array.ConvertAll(
            Vectors.Combine([.. rows.Select(_ => 1.0 / rows.Length)], rows, count),
            recording.State[variable].Units.Restore
        );

    /// <summary>Draws that all have the given, held or timetabled value of the last simulated row; null if it has none.</summary>
    private double[]? Fixed(int variable)
    {
        var state = recording.State[variable];
        double timetabled = state.Timetable.At(recording.Time.Clock(Row)) is { } value ? state.Units.Restore(value) : double.NaN;
        double[] candidates = [conditions.HeldAt(variable, Steps - 1), conditions.GivenAt(variable, Steps - 1), timetabled];
        return Array.FindIndex(candidates, double.IsFinite) is >= 0 and var first
            ? [.. Enumerable.Repeat(candidates[first], count)]
            : null;
    }

    private double[] NextValues(int variable, Column column)
    {
        column.Calibration = Calibration.None;
        if (Fixed(variable) is not { } draws)
        {
            var (units, calibration) = (recording.State[variable].Units, column.Calibration = Calibrate(variable, column));
            draws = Array.ConvertAll(futures.Underlying(variable), value => units.Restore(calibration.Apply(value)));
            for (int i = 0; column.Floors is { } floors && i < draws.Length; i++)
            {
                draws[i] = Math.Max(draws[i], floors[i]);
            }
        }

        column.Floors = column.Floors is null ? null : draws;
        return draws;
    }

    private double[]? NextFigures(int variable, Column column)
    {
        column.Rows.Add(futures.Underlying(variable));
        int rows = model.AggregationOf(variable)!.RowsAveraged(recording.Time, Row);
        if (rows == 0)
        {
            return null;
        }

        double[][] period = [.. column.Rows.TakeLast(rows)];
        column.Rows.Clear();
        return double.IsNaN(conditions.GivenAt(variable, Steps - 1)) ? Recorded(variable, period) : Fixed(variable);
    }

    private Calibration Calibrate(int variable, Column column)
    {
        int step = Steps - 1;
        if (pool.VerdictOn(variable, step) is not var (weights, error))
        {
            return Calibration.None;
        }

        var units = recording.State[variable].Units;
        double[] sorted = Sorted(ungiven.Underlying(variable));
        var graph = Calibration.Of(sorted);
        if (graph.HasRunOff)
        {
            return Calibration.None;
        }

        // Beyond the record, the log of the stretch fades as one over the step.
        column.Stretch = pool.HasScored(variable, step)
            ? graph.StretchFor(error, units)
            : Math.Pow(column.Stretch, step / (step + 1.0));
        var pooled = graph.Toward(
            pool.Opinions(variable, step, graph.RecordedMean(sorted, units)),
            weights,
            column.Stretch,
            sorted,
            units
        );
        return ungiven == futures ? pooled : pooled.Given(Calibration.Of(Sorted(futures.Underlying(variable))));
    }

    /// <summary>What one variable carries from row to row.</summary>
    private sealed class Column
    {
        public double[]? Draws { get; set; }

        public Calibration Calibration { get; set; } = Calibration.None;

        /// <summary>The stretch that the record asked for at the last step.</summary>
        public double Stretch { get; set; } = 1;

        /// <summary>Of a running total, the value in each future that it cannot fall below.</summary>
        public double[]? Floors { get; set; }

        /// <summary>Of a coarser column, the draws of the rows that its next figure may be made from.</summary>
        public required List<double[]> Rows { get; init; }
    }
}
