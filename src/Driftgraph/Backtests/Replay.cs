using Driftgraph.Baselines;
using Driftgraph.Discovery;
using Driftgraph.Fitted;
using Driftgraph.Forecasting;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Backtests;

/// <summary>One span of a backtest: a fit to the rows before it, then a prediction of each row before that row is taken in.</summary>
internal sealed class Replay(SeriesTable table, int target, BacktestOptions options, Workers workers)
{
    private TimeAxis Time => table.Recordings[0].Time;

    /// <summary>The predictions of some rows, by row and then method, and the fit's warnings.</summary>
    public (BacktestPrediction[] Predictions, IReadOnlyList<string> Warnings) Run(int[] rows, string[] baselines)
    {
        var model = Fit(table.Slice(0, options.RowsSeenFor(rows[0])));
        return ([.. Predict(model.Fitted, rows, baselines)], model.Graph.Warnings);
    }

    private IEnumerable<BacktestPrediction> Predict(FittedModel model, int[] rows, string[] baselines)
    {
        int known = options.RowsSeenFor(rows[0]);
        var problem = new PredictionProblem(table, target, options.Horizon, options.Nowcast, options.Fit, known, workers);
        var tuned = Array.ConvertAll(baselines, name => Baseline.Tune(name, problem));
        double reach = Estimate.Reach(options.Level);
        var units = model.Recordings[0].State[Array.IndexOf(model.Names, table.Names[target])].Units;
        foreach (int row in rows)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            model =
                options.RowsSeenFor(row) > known
                    ? ModelUpdate.Append(model, 0, table.Slice(known, options.RowsSeenFor(row) - known))
                    : model;
            known = options.RowsSeenFor(row);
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
                    ForecastScores.Crps(mean, deviation, outcome),
                    LogScore(units, mean, deviation, outcome)
                );
            }
        }
    }

    /// <summary>A baseline is scored on the outcome's cell too: its density at a count or a pile would be no probability.</summary>
    private static double LogScore(Units units, double mean, double deviation, double outcome)
    {
        var cell = units.Reading.Cell(outcome);
        return TruncatedNormal.LogLikelihood(cell.Low, cell.High, mean, deviation * deviation)
            - (cell.IsPoint ? 0 : Math.Log(units.Measure(outcome)));
    }

    private (CausalGraph Graph, FittedModel Fitted) Fit(SeriesTable training)
    {
        try
        {
            var (data, found) = Estimation.Run(training, options.Fit, workers, progress: null);
            return (
                found.Graph,
                ModelAssembly.Build(found.Completed ?? data, found.Hypotheses, options.Fit, workers, progress: null, found.Latent)
            );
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
        var time = model.Recordings[0].Time;
        var state = RaggedEdge.Fill(model, model.Recordings[0], options.Fit.Seed, single);
        var conditions = Conditions.None;
        for (int column = 0; options.Nowcast && column < table.Names.Count; column++)
        {
            int other = Array.IndexOf(model.Names, table.Names[column]);
            if (column != target && !double.IsNaN(table.Column(column)[row]))
            {
                conditions.Given[other] = state[other].Units.Standardise(table.Column(column)[row]);
            }
        }

        var futures = new Futures(
            model,
            new ForecastOrigin(state, time, time.Count),
            conditions,
            new ForecastOptions { Seed = options.Fit.Seed },
            single
        );
        while (futures.Steps < options.Horizon)
        {
            futures.Advance();
        }

        int variable = Array.IndexOf(model.Names, table.Names[target]);
        var units = state[variable].Units;
        double[] draws = Array.ConvertAll(futures.Values(variable), units.Restore);
        Array.Sort(draws);
        return new BacktestPrediction(
            Backtest.OwnMethod,
            Time.Label(row),
            outcome,
            Estimate.OfSorted(draws, options.Level),
            ForecastScores.Crps(draws, outcome),
            futures.LogDensity(variable, units.Standardise(outcome)) - Math.Log(units.Measure(outcome))
        );
    }
}
