using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Paths;
using Driftgraph.Readings;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Fitted;

/// <summary>
/// Dates the changes of one mechanism in one recording. Each path that drifts gets a <see cref="Segmentation"/>, with the other terms
/// at their means. Where the steps beat the drift, they also take its place in the paths, since a smoother blurs a jump.
/// </summary>
internal sealed class ChangeDating
{
    // In standard errors: a change that is clear, and an error beyond which a row counts for less.
    private const double Clear = 4,
        Outlying = 3;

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

        foreach (
            var (k, term) in rows.Mechanism.Terms.Index().Where(term => term.Item is { Drift: not null, Feature.HasCause: true })
        )
        {
            DateStrength(k, term.Feature);
        }

        DateLevel();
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

    /// <summary>A segmentation whose prior covers a smooth path's range.</summary>
    private static Segmentation Segment(double[] response, double[] column, Band smooth)
    {
        var (mean, variance) = smooth.Means.MeanVariance();
        return new(
            response,
            column,
            mean,
            (2 * variance) + smooth.Deviations.Average(deviation => deviation * deviation) + 1e-12
        );
    }

    /// <summary>The clear steps. Those of a gradual change run together as long as they go the same way.</summary>
    private static IEnumerable<Step> Steps(Segmentation steps, bool abrupt, float[] smooth)
    {
        double Rise(int from, int to) => steps.Coefficient(steps[to]).Mean - steps.Coefficient(steps[from]).Mean;
        for (int from = 0, to = 1; from < steps.Changes; from = to++)
        {
            while (!abrupt && to < steps.Changes && Rise(to, to + 1) * Rise(from, to) > 0)
            {
                to++;
            }

            var (before, after) = (steps.Coefficient(steps[from]), steps.Coefficient(steps[to]));
            if (Math.Abs(after.Mean - before.Mean) < Clear * Math.Sqrt(before.Variance + after.Variance))
            {
                continue;
            }

            var date = steps.DateOf(Enumerable.Range(from + 1, to - from).MaxBy(change => Math.Abs(Rise(change - 1, change))));
            var (earliest, latest) = (date.Quantile(0.05), date.Quantile(0.95));
            double Done(int row) => (smooth[row] - before.Mean) / (after.Mean - before.Mean);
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

    /// <summary>Segments a drifting term, and redraws its path if that is abrupt.</summary>
    private (Segmentation Segments, Step[] Steps) Date(int term)
    {
        var (smooth, column) = (paths.Coefficients[term], rows.Columns[term]);
        double[] errors = rows.Errors(paths),
            scales =

            [
                .. rows.Deviations(paths)
                    .Zip(errors, (deviation, error) => double.MaxNumber(deviation, Math.Abs(error) / Outlying)),
            ];
        var segments = Segment(
            [.. errors.Select((error, row) => (error + (smooth.Means[row] * column[row])) / scales[row])],
            [.. column.Zip(scales, (value, scale) => value / scale)],
            smooth
        );
        bool abrupt = segments.Changes > 0 && segments.Beats(rows.Mechanism.Terms[term].Drift!);
        Step[] steps = [.. Steps(segments, abrupt, smooth.Means)];
        if (abrupt && steps.Length > 0)
        {
            paths = paths with { Coefficients = [.. paths.Coefficients] };
            paths.Coefficients[term] = segments.Path(segments.Coefficient);
        }

        return (segments, steps);
    }

    private void DateStrength(int term, Feature feature)
    {
        var ((segments, steps), slopes) = (Date(term), new LocalSlopes(recording));
        foreach (var step in steps)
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
                over => segments.Coefficient(over).Mean,
                value => unit * value,
                Edge.Of(feature, Effect, model.Names)
            );
        }
    }

    private void DateLevel()
    {
        int[] shifts =
        [
            0,
            .. rows
                .Mechanism.Terms.Index()
                .Where(term => term.Item.Feature is LevelShift)
                .Where(term =>
                    Math.Abs(paths.Coefficients[term.Index].Means[0]) > Clear * paths.Coefficients[term.Index].Deviations[0]
                )
                .Select(term => Array.IndexOf(rows.Columns[term.Index], 1))
                .Where(row => row > 0),
            rows.Response.Length,
        ];
        Step[] steps =
        [
            .. shifts[1..^1].Select((row, k) => new Step(row, row, row, shifts[k]..row, row..shifts[k + 2], Abrupt: true)),
            .. rows.Mechanism.Terms[0].Drift is null ? [] : Date(0).Steps,
        ];
        double[] own = steps.Length > 0 ? WithoutCauses() : [];
        foreach (var step in steps)
        {
            Add(
                ChangeKind.Level,
                step,
                over => rows.Units.MeanRecorded(Mean(own[over]), Mean(rows.Deviations(paths))),
                rows.Units.Unrounded
            );
        }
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

        var segments = Segment(
            [.. logs.Select((log, row) => (log - bias + smooth.Means[row]) / spread)],
            [.. logs.Select(_ => 1 / spread)],
            smooth
        );
        bool abrupt = segments.Changes > 0 && segments.Beats(drift);
        double Variance(Range over) => Math.Max(Mean(squares[over]), NoiseFloor.Least);
        foreach (var step in Steps(segments, abrupt, smooth.Means))
        {
            double unit = new LocalSlopes(recording).RawPerUnit(Effect, step.Row);
            Add(ChangeKind.Volatility, step, over => Math.Sqrt(Variance(over)), value => unit * value);
            if (abrupt && paths.LogVariance == smooth)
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
