using Driftgraph.Data;
using Driftgraph.Forecasting.Baselines;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting.Backtests;

/// <summary>
/// A backtest. Each span of rows begins with a fit to a table that ends at the span's first origin, so that nothing later can
/// reach the scaling, the lags, the graph or a baseline's tuning. Within the span, rows are taken in one at a time.
/// </summary>
internal sealed class RollingOrigin
{
    private const int FewestTrainingRows = 24,
        LeastRefitInterval = 4,
        RowsPerExtraRow = 25;
    private readonly SeriesTable table;
    private readonly BacktestOptions options;
    private readonly Workers workers;
    private readonly int target,
        first;
    private readonly string[] baselines;

    public RollingOrigin(SeriesTable table, BacktestOptions options, Workers workers)
    {
        (this.table, this.options, this.workers) = (table, options, workers);
        Require.That(table.Recordings.Count == 1, "A backtest needs a single recording. Leave out --group.");
        Require.InRange("The horizon", options.Horizon, 1, ForecastOptions.LongestHorizon);
        Require.InRange("The rows between refits", options.RefitEvery ?? 1, 1, Limits.Rows);
        Require.That(
            !options.Nowcast || options.Horizon == 1,
            "A nowcast is for the next row. Leave out --horizon or --nowcast."
        );
        Estimate.RequireLevel(options.Level);
        target = NameLookup.IndexOf(table.Names, options.Target, "--target");
        first = Time.RowOf(options.From);
        baselines =
        [
            .. options
                .Baselines.Select(name =>
                    Backtest.Baselines[NameLookup.IndexOf(Backtest.Baselines, name, "--baselines", "baseline")]
                )
                .Distinct(),
        ];

        int known = table.Column(target)[..Math.Max(0, Known(first))].ToArray().Count(double.IsFinite),
            needed = FewestTrainingRows + options.Horizon;
        Require.That(
            known >= needed,
            $"--from {options.From} leaves {known} values of '{table.Names[target]}' to fit, and {needed} are needed. Start later."
        );
        Require.That(
            table.Column(target)[first..].ToArray().Any(double.IsFinite),
            $"'{table.Names[target]}' has no values from {Time.Label(first)} on. Start earlier."
        );
    }

    private TimeAxis Time => table.Recordings[0].Time;

    public Backtest Run(IProgress<WorkProgress>? progress)
    {
        var spans = new List<int[]>();
        for (int start = first, end; start < table.Rows; start = end)
        {
            end = Math.Min(
                table.Rows,
                start + (options.RefitEvery ?? Math.Max(LeastRefitInterval, Known(start) / RowsPerExtraRow))
            );
            spans.Add([.. Enumerable.Range(start, end - start).Where(row => !double.IsNaN(table.Column(target)[row]))]);
        }

        spans.RemoveAll(span => span.Length == 0);
        int done = 0;
        int threads = Math.Max(1, workers.Threads / spans.Count);
        var replayed = workers.Map(spans.Count, index =>
        {
            var model = Fit(table.Slice(0, Known(spans[index][0])), threads);
            var own = Predict(model.Fitted, spans[index], threads).ToArray();
            progress?.Report(new WorkProgress("Replaying history", (double)Interlocked.Increment(ref done) / spans.Count));
            return (Predictions: own, model.Graph.Warnings);
        });
        BacktestPrediction[] predictions = [.. replayed.SelectMany(span => span.Predictions)];
        var scores = Scoring.Summarise(predictions, options.Horizon);
        return new Backtest(table.Names[target], Scaling.Of(table.Column(target)).Scale, scores, predictions)
        {
            Warnings = replayed[^1].Warnings,
        };
    }

    /// <summary>How many rows have been seen when a row is predicted.</summary>
    private int Known(int row) => row - options.Horizon + 1;

    private IEnumerable<BacktestPrediction> Predict(FittedModel model, int[] rows, int threads)
    {
        int known = Known(rows[0]);
        var problem = new PredictionProblem(table, target, options, known, workers with { Threads = threads });
        var tuned = Array.ConvertAll(baselines, name => Baseline.Tune(name, problem));
        double reach = Estimate.Reach(options.Level);
        foreach (int row in rows)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            model = Known(row) > known ? ModelUpdate.Append(model, 0, table.Slice(known, Known(row) - known)) : model;
            known = Known(row);
            double outcome = table.Column(target)[row];
            yield return Predict(model, row, outcome);
            foreach (var (name, predict) in baselines.Zip(tuned))
            {
                var (mean, deviation) = problem.InOwnUnits(predict(row));
                yield return new BacktestPrediction(
                    name,
                    Time.Label(row),
                    outcome,
                    new Estimate(mean, mean - (reach * deviation), mean + (reach * deviation)),
                    Scoring.Crps(mean, deviation, outcome),
                    LogSpace.NormalDensity(outcome, mean, deviation * deviation)
                );
            }
        }
    }

    private CausalModel Fit(SeriesTable training, int threads)
    {
        try
        {
            return Causal.Fit(training, options.Fit with { Threads = threads }, progress: null, workers.Cancellation);
        }
        catch (InputException error)
        {
            throw new InputException(
                $"In the rows up to {Time.Label(training.Rows - 1)}: {error.Message} A later --from may also serve.",
                error
            );
        }
    }

    private BacktestPrediction Predict(FittedModel model, int row, double outcome)
    {
        var single = workers with { Threads = 1 };
        var state = RaggedEdge.Fill(model, model.Recordings[0].State, options.Fit.Seed, single);
        var conditions = Conditions.None;
        for (int column = 0; options.Nowcast && column < table.Names.Count; column++)
        {
            int other = Array.IndexOf(model.Names, table.Names[column]);
            if (column != target && !double.IsNaN(table.Column(column)[row]))
            {
                conditions.Given[other] = state[other].Scaling.Standardise(table.Column(column)[row]);
            }
        }

        var futures = new Futures(model, state, conditions, new ForecastOptions { Seed = options.Fit.Seed }, single);
        while (futures.Steps < options.Horizon)
        {
            futures.Advance();
        }

        int variable = Array.IndexOf(model.Names, table.Names[target]);
        var scaling = state[variable].Scaling;
        double[] draws = Array.ConvertAll(futures.Values(variable), scaling.Restore);
        Array.Sort(draws);
        return new BacktestPrediction(
            Backtest.OwnMethod,
            Time.Label(row),
            outcome,
            Estimate.OfSorted(draws, options.Level),
            Scoring.Crps(draws, outcome),
            futures.LogDensity(variable, scaling.Standardise(outcome)) - Math.Log(scaling.Scale)
        );
    }
}
