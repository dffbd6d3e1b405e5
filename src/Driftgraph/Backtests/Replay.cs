using Driftgraph.Baselines;
using Driftgraph.Discovery;
using Driftgraph.Fitted;
using Driftgraph.Forecasting;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Backtests;

/// <summary>A prediction to make: of a variable, so many rows ahead, once so many rows are known.</summary>
internal readonly record struct Question(string Target, int Horizon, int Known)
{
    public int Row => Known + Horizon - 1;
}

/// <summary>One span of a backtest: a fit at its first origin, then each origin's predictions before the next rows are taken in.</summary>
internal sealed class Replay(SeriesTable table, BacktestOptions options, string[] baselines, Workers workers)
{
    private TimeAxis Time => table.Recordings[0].Time;

    /// <summary>Each method's answer to some questions, which come in order of origin; and the fit's warnings.</summary>
    public (Dictionary<Question, BacktestPrediction[]> Answers, IReadOnlyList<string> Warnings) Run(Question[] questions)
    {
        int known = questions[0].Known;
        var (graph, model) = Fit(table.Slice(0, known));
        var rivals = Tune(questions);
        var answers = new Dictionary<Question, BacktestPrediction[]>();

        // A nowcast is given every variable but its own target.
        foreach (var together in questions.GroupBy(question => (question.Known, options.Nowcast ? question.Target : null)))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            model =
                together.Key.Known > known ? ModelUpdate.Append(model, 0, table.Slice(known, together.Key.Known - known)) : model;
            known = together.Key.Known;
            var outlook = OutlookFor(model, [.. together]);
            foreach (var question in together.OrderBy(question => question.Horizon))
            {
                while (outlook.Steps < question.Horizon)
                {
                    outlook.Advance();
                }

                int variable = model.IndexOf(question.Target);
                var (units, predictors) = (
                    model.Recordings[0].State[variable].Units,
                    rivals[(question.Target, question.Horizon)]
                );
                answers[question] =
                [
                    Score(question, outlook, variable),
                    .. baselines.Zip(predictors, (name, predict) => Score(question, name, predict(question.Row), units)),
                ];
            }
        }

        return (answers, graph.Warnings);
    }

    private (CausalGraph Graph, FittedModel Fitted) Fit(SeriesTable training)
    {
        try
        {
            var (data, found) = Estimation.Run(training, options.Fit, workers, progress: null);
            return (
                found.Graph,
                ModelAssembly.Build(
                    found.Completed ?? data,
                    found.Hypotheses,
                    options.Fit,
                    workers,
                    progress: null,
                    found.Latent,
                    found.Doubt
                )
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

    /// <summary>By target and horizon, what gives each baseline's mean and standard deviation for a row.</summary>
    private Dictionary<(string, int), Func<int, (double Mean, double Deviation)>[]> Tune(Question[] questions)
    {
        var tuned = new Dictionary<(string, int), Func<int, (double, double)>[]>();
        var needed = table.Slice(0, questions.Max(question => question.Row) + 1);
        foreach (var horizons in questions.GroupBy(question => question.Target, question => question.Horizon))
        {
            int target = table.Names.ToList().IndexOf(horizons.Key);
            var first = new PredictionProblem(
                needed,
                target,
                horizon: 1,
                options.Nowcast,
                options.Fit,
                questions[0].Known,
                workers
            );
            foreach (var problem in horizons.Distinct().Select(horizon => first with { Horizon = horizon }))
            {
                tuned[(horizons.Key, problem.Horizon)] =
                [
                    .. baselines
                        .Select(name => Baseline.Tune(name, problem))
                        .Select(predict => (Func<int, (double, double)>)(row => problem.InOwnUnits(predict(row)))),
                ];
            }
        }

        return tuned;
    }

    private Outlook OutlookFor(FittedModel model, Question[] questions)
    {
        var (target, _, row) = questions[0];
        var given = table
            .Names.Where(name => options.Nowcast && name != target && !double.IsNaN(table.Column(name)[row]))
            .ToDictionary(model.IndexOf, name => new[] { table.Column(name)[row] });
        return new Outlook(
            model,
            model.Recordings[0],
            new Conditions(given, []),
            [.. questions.Select(question => model.IndexOf(question.Target)).Distinct()],
            new ForecastOptions { Seed = options.Fit.Seed, Horizon = questions.Max(question => question.Horizon) },
            workers with
            {
                Threads = 1,
            }
        );
    }

    private BacktestPrediction Score(Question question, Outlook outlook, int variable)
    {
        double outcome = table.Column(question.Target)[question.Row];
        double[] draws = [.. outlook.Draws(variable)!.Order()];
        return new BacktestPrediction(
            Backtest.OwnMethod,
            Time.Label(question.Row),
            outcome,
            Estimate.OfSorted(draws, options.Level),
            ForecastScores.Crps(draws, outcome),
            outlook.LogDensity(variable, outcome)
        );
    }

    /// <summary>A baseline is scored on the outcome's cell too: its density at a count or a pile would be no probability.</summary>
    private BacktestPrediction Score(Question question, string baseline, (double Mean, double Deviation) prediction, Units units)
    {
        var ((mean, deviation), outcome) = (prediction, table.Column(question.Target)[question.Row]);
        var (cell, reach) = (units.Reading.Cell(outcome), Estimate.Reach(options.Level));
        return new BacktestPrediction(
            baseline,
            Time.Label(question.Row),
            outcome,
            new Estimate(mean, mean - (reach * deviation), mean + (reach * deviation)),
            ForecastScores.Crps(mean, deviation, outcome),
            TruncatedNormal.LogLikelihood(cell.Low, cell.High, mean, deviation * deviation)
                - (cell.IsPoint ? 0 : Math.Log(units.Measure(outcome)))
        );
    }
}
