using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Paths;
using Driftgraph.Readings;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Fitted;

/// <summary>
/// Dates the changes of one mechanism in one recording, from its <see cref="StepFit"/>. Where steps beat a drift, they also take its
/// place in the paths, since a smoother blurs a jump.
/// </summary>
internal sealed class ChangeDating
{
    // In standard errors, a change that is clear.
    private const double Clear = 4;

    // A level that forgets itself this often in a recording is the variable's memory, as under a noisy sensor. Its swings are no changes.
    private const double RestlessTurnovers = 10;

    private readonly FittedModel model;
    private readonly FittedRecording recording;
    private readonly MechanismRows rows;
    private readonly List<(Change Change, double Size)> found = [];
    private MechanismPaths paths;

    private ChangeDating(FittedModel model, FittedRecording recording, MechanismRows rows)
    {
        (this.model, this.recording, this.rows) = (model, recording, rows);
        paths = recording.Paths[Effect];
        if (model.IsLatent(Effect) || rows.Response.Length < 4 * Segmentation.ShortestStay)
        {
            return;
        }

        if (Array.Exists(rows.Mechanism.Terms, term => term.Drift is not null || term.Feature is LevelShift))
        {
            var fit = StepFit.Of(rows, paths, Array.ConvertAll(rows.Mechanism.Terms, term => recording.AtZero(term.Feature)));
            foreach (var (k, path) in fit.Paths.Index().Skip(1).Where(term => term.Item is not null))
            {
                DateStrength(k, path!);
            }

            DateLevel(fit);
        }

        if (rows.Mechanism.Noise.Volatility is { } volatility && rows.Units.Reading.IsExact)
        {
            DateVolatility(volatility);
        }
    }

    private int Effect => rows.Mechanism.Effect;

    /// <summary>The model with its <see cref="FittedModel.Changes"/>, and with steps in the paths that have them.</summary>
    public static FittedModel Apply(FittedModel model, StandardisedData data, Workers workers)
    {
        var datings = workers.Map(model.Names.Length, v =>
            MechanismRows
                .Of(model.Mechanisms[v][0], data)
                .Zip(model.Recordings, (rows, recording) => new ChangeDating(model, recording, rows))
                .Select(dating => (dating.paths, dating.found))
                .ToArray()
        );
        return model with
        {
            Recordings =
            [
                .. model.Recordings.Select((own, r) => own with { Paths = Array.ConvertAll(datings, each => each[r].paths) }),
            ],
            Changes =
            [
                .. datings
                    .SelectMany(own => own)
                    .SelectMany(dating => dating.found)
                    .OrderByDescending(change => change.Size)
                    .Select(change => change.Change),
            ],
        };
    }

    /// <summary>
    /// The clear steps. Those of a gradual change run together as long as they go the same way. They only outline its smooth path,
    /// so that path gives their values, and must itself move by more than its doubt.
    /// </summary>
    private static IEnumerable<Step> Steps(SteppedPath path, Band smooth)
    {
        var (steps, abrupt) = (path.Segments, path.Abrupt);
        double Rise(int from, int to) => steps.Coefficient(steps[to]).Mean - steps.Coefficient(steps[from]).Mean;
        for (int from = 0, to = 1; from < steps.Changes; from = to++)
        {
            while (!abrupt && to < steps.Changes && Rise(to, to + 1) * Rise(from, to) > 0)
            {
                to++;
            }

            var (before, after) = (steps.Coefficient(steps[from]), steps.Coefficient(steps[to]));
            var (start, end) = abrupt
                ? (before.Mean, after.Mean)
                : (smooth.Means[steps[from]].Average(), smooth.Means[steps[to]].Average());
            double doubt = abrupt ? 0 : smooth.Deviations[steps[from]].Average() + smooth.Deviations[steps[to]].Average();
            if (
                Math.Abs(after.Mean - before.Mean) < Clear * Math.Sqrt(before.Variance + after.Variance)
                || Math.Abs(end - start) < doubt
            )
            {
                continue;
            }

            var date = steps.DateOf(Enumerable.Range(from + 1, to - from).MaxBy(change => Math.Abs(Rise(change - 1, change))));
            var (earliest, latest) = (date.Quantile(0.05), date.Quantile(0.95));
            double Done(int row) => (smooth.Means[row] - start) / (end - start);
            while (!abrupt && earliest > steps[from].Start.Value && Done(earliest) > 0.2)
            {
                earliest--;
            }

            while (!abrupt && latest < steps[to].End.Value - 1 && Done(latest) < 0.8)
            {
                latest++;
            }

            yield return new Step(date.Quantile(0.5), earliest, latest, steps[from], steps[to], abrupt);
        }
    }

    private static double Mean(double[] values) => values.Where(double.IsFinite).DefaultIfEmpty().Average();

    /// <summary>A term's clear steps. If they are abrupt, its drifting path is drawn with them.</summary>
    private Step[] Adopt(int term, SteppedPath path)
    {
        Step[] steps = [.. Steps(path, paths.Coefficients[term])];
        if (path.Abrupt && steps.Length > 0)
        {
            Redraw(term, path.Segments.Path(path.Segments.Coefficient));
        }

        return steps;
    }

    /// <summary>A level that the graph holds constant keeps the one value with which the model forecasts.</summary>
    private void Redraw(int term, Band band)
    {
        if (rows.Mechanism.Terms[term].Drift is not null)
        {
            paths = paths with { Coefficients = [.. paths.Coefficients] };
            paths.Coefficients[term] = band;
        }
    }

    private void DateStrength(int term, SteppedPath path)
    {
        var (feature, slopes) = (rows.Mechanism.Terms[term].Feature, new LocalSlopes(recording));
        foreach (var step in Adopt(term, path))
        {
            // One conversion serves both sides, or a change in the values would pass for one in the strength.
            double unit = Enumerable
                .Range(step.Before.Start.Value, step.After.End.Value - step.Before.Start.Value)
                .Average(row =>
                    slopes.Factor(Effect, feature, row)
                    * slopes.RawPerUnit(Effect, row)
                    / slopes.RawPerUnit(feature.Variable, row - feature.Lag)
                );
            Add(
                ChangeKind.Strength,
                step,
                over => step.Abrupt ? path.Segments.Coefficient(over).Mean : paths.Coefficients[term].Means[over].Average(),
                value => unit * value,
                Edge.Of(feature, Effect, model.Names)
            );
        }
    }

    private void DateLevel(StepFit fit)
    {
        var (path, level) = (fit.Paths[0]!, paths.Coefficients[0]);
        Step[] steps;
        if (fit.TurnsAboutZero)
        {
            // What a switch did to the level belongs in its path, but is no change of its own.
            double[] shifted = rows.Sum(paths, feature => feature is LevelShift);
            Redraw(0, level with { Means = [.. shifted.Select((shift, row) => (float)(fit.UsualLevel(row) - shift))] });
            steps = [.. Steps(path, level)];
        }
        else
        {
            steps = [.. Shifts(), .. rows.Mechanism.Terms[0].Drift is null ? [] : Adopt(0, path)];
        }

        if (rows.Mechanism.Terms[0].Drift is { } drift && (1 - drift.Persistence) * rows.Response.Length > RestlessTurnovers)
        {
            steps = Array.FindAll(steps, step => step.Abrupt);
        }

        // What causes added cannot be taken off a value that is only known to lie in a cell, such as a 0 or a 1.
        double[] own = steps.Length == 0 || rows.Units.Reading.Saturates ? rows.Response : WithoutCauses();
        foreach (var step in steps)
        {
            Add(ChangeKind.Level, step, over => Mean(own[over]), rows.Units.Unrounded);
        }
    }

    /// <summary>The clear shifts in the level that are terms of the mechanism, and so have their dates already.</summary>
    private IEnumerable<Step> Shifts()
    {
        bool IsClear(Band band) => Math.Abs(band.Means[0]) > Clear * band.Deviations[0];
        int[] bounds =
        [
            0,
            .. rows
                .Mechanism.Terms.Index()
                .Where(term => term.Item.Feature is LevelShift && IsClear(paths.Coefficients[term.Index]))
                .Select(term => Array.IndexOf(rows.Columns[term.Index], 1))
                .Where(row => row > 0),
            rows.Response.Length,
        ];
        return bounds[1..^1].Select((row, k) => new Step(row, row, row, bounds[k]..row, row..bounds[k + 2], Abrupt: true));
    }

    /// <summary>The variable less what its causes and seasons added, directly and through its own lags.</summary>
    private double[] WithoutCauses()
    {
        double[] added = rows.Sum(paths, feature => feature.HasCause ? feature.Variable != Effect : feature.Season is not null);
        var memory = rows
            .Mechanism.Terms.Select(term => term.Feature)
            .Index()
            .Where(term => term.Item.Variable == Effect)
            .ToArray();
        for (int row = 0; row < added.Length; row++)
        {
            foreach (var (k, feature) in memory.Where(term => term.Item.LastLag <= row))
            {
                added[row] +=
                    paths.Coefficients[k].Means[row] * feature.Value(added.AsSpan(row - feature.LastLag, feature.Width), 0);
            }
        }

        double[] fitted = rows.Sum(paths);
        return [.. rows.Errors(paths).Select((error, row) => fitted[row] + error - added[row])];
    }

    private void DateVolatility(Autoregression drift)
    {
        // The log of a square has a long lower tail, which this share of the variance cuts short.
        const double Offset = 0.1;
        var smooth = paths.LogVariance;
        double[] squares = Array.ConvertAll(rows.Errors(paths), error => error * error),
            logs = [.. squares.Select((square, row) => Math.Log((square / Math.Exp(smooth.Means[row])) + Offset))];
        var (bias, spread) = logs.Where(double.IsFinite).MeanStandardDeviation();
        if (!(spread > 0))
        {
            return;
        }

        var path = SteppedPath.Of(
            [.. logs.Select((log, row) => (log - bias + smooth.Means[row]) / spread)],
            [.. logs.Select(_ => 1 / spread)],
            SteppedPath.PriorAround(smooth),
            drift
        );
        var segments = path.Segments;

        // Smoothed coefficients take up some of the noise, so the errors are scaled back to the size that the model gives it.
        double[] variances = Array.ConvertAll(smooth.Means, log => Math.Exp(log));
        double kept = Mean([.. squares.Zip(variances, (square, variance) => square / variance)]);
        double Variance(Range over) =>
            Math.Max(path.Abrupt ? Mean(squares[over]) / kept : Mean(variances[over]), NoiseFloor.Least);
        foreach (var step in Steps(path, smooth))
        {
            double unit = new LocalSlopes(recording).RawPerUnit(Effect, step.Row);
            Add(ChangeKind.Volatility, step, over => Math.Sqrt(Variance(over)), value => unit * value);
            if (path.Abrupt && paths.LogVariance == smooth)
            {
                paths = paths with
                {
                    LogVariance = segments.Path(over => (Math.Log(Variance(over)), segments.Coefficient(over).Variance)),
                };
            }
        }
    }

    /// <summary>Changes are ranked by their size in standard deviations of the variable.</summary>
    private void Add(
        ChangeKind kind,
        Step step,
        Func<Range, double> valueOver,
        Func<double, double> inOwnUnits,
        Edge? edge = null
    )
    {
        var (before, after) = (valueOver(step.Before), valueOver(step.After));
        var change = new Change(kind, model.Names[Effect], recording.Name)
        {
            Edge = edge,
            Time = recording.Time.Label(step.Row),
            Earliest = recording.Time.Label(step.Earliest),
            Latest = recording.Time.Label(step.Latest),
            Before = inOwnUnits(before),
            After = inOwnUnits(after),
            Abrupt = step.Abrupt,
        };
        if (double.IsFinite(change.Before + change.After))
        {
            found.Add((change, Math.Abs(after - before)));
        }
    }

    /// <summary>A change's rows, and those over which the values before and after it are taken.</summary>
    private sealed record Step(int Row, int Earliest, int Latest, Range Before, Range After, bool Abrupt);
}
