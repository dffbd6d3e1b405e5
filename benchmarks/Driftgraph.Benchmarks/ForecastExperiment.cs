using System.CommandLine;
using Driftgraph.Backtests;
using Driftgraph.Baselines;
using Driftgraph.Data;
using Driftgraph.Numerics;
using Driftgraph.Simulation;

namespace Driftgraph.Benchmarks;

/// <summary>The paper's Figure 3: ten further values of each variable, each predicted from the others at its own row.</summary>
internal static class ForecastExperiment
{
    private const int Predicted = 10,
        FarHorizon = 8;
    private static readonly string[] Baselines = ["lasso", "window-lasso", "kalman", "ssm-cpf", "gp"];
    private static readonly string[] Methods = ["driftgraph", "oracle", .. Baselines];

    public static Command Command()
    {
        var design = new PaperDesign();
        var command = new Command("forecast", "Rerun the paper's forecasting experiment, and check the intervals' coverage.");
        Array.ForEach(design.Options, command.Add);
        command.SetAction(parsed =>
        {
            var settings = design.Measure(parsed, Predicted + FarHorizon - 1, Run).ToArray();
            Outcome[] all = [.. settings.SelectMany(setting => setting.Results)];
            Markdown.Table(
                ["What changes", "Rows", .. Methods],
                [
                    .. settings
                        .OrderBy(s => s.Setting.DriftingVariance)
                        .Select(s => (string[])[s.Setting.Process, $"{s.Setting.Rows:N0}", .. MeanErrors(s.Results)]),
                    ["All", "", .. MeanErrors(all)],
                    [
                        "Wilcoxon p",
                        "",
                        "",
                        "",
                        .. Baselines.Select(
                            (_, b) => $"{PairedTests.Wilcoxon([.. all.Select(run => run.Errors[b + 2] - run.Errors[0])]):0e0}"
                        ),
                    ],
                ]
            );
            Markdown.Table(
                ["What changes", "Nowcast", "1 step", $"{FarHorizon} steps"],
                settings
                    .GroupBy(s => s.Setting.Process, s => s.Results)
                    .Select(group =>
                        (string[])
                            [
                                group.Key,
                                .. Enumerable
                                    .Range(0, 3)
                                    .Select(k => $"{100 * group.SelectMany(runs => runs).Average(run => run.Coverage[k]):F1}%"),
                            ]
                    )
            );
        });
        return command;
    }

    private static IEnumerable<string> MeanErrors(Outcome[] runs) =>
        Methods.Select((_, m) => $"{runs.Average(run => run.Errors[m]):F3}");

    private static Outcome Run(Setting setting, Simulated system)
    {
        var (table, training) = (system.Table, system.Table.Slice(0, setting.Rows));
        int[] rows = [.. Enumerable.Range(setting.Rows, Predicted)],
            variables = [.. table.Names.Select((_, v) => v)];
        CausalModel[] Replay(CausalModel model) =>
            [.. rows.Select(row => model = row > setting.Rows ? model.Update(table.Slice(row - 1, 1)) : model)];
        var (ours, oracle) = (
            Replay(Causal.Fit(training, new FitOptions { Threads = 1 })),
            Replay(Oracle.Of(system.Mechanisms, training))
        );

        var options = new ForecastOptions { Threads = 1, Draws = 1000 };
        Estimate[][] Nowcasts(CausalModel[] models) =>
            Array.ConvertAll(variables, v =>
                rows.Select(
                        (row, k) =>
                            models[k]
                                .Forecast(
                                    options with
                                    {
                                        Given = variables
                                            .Where(other => other != v)
                                            .ToDictionary(other => table.Names[other], other => table.Column(other)[row]),
                                    }
                                )[table.Names[v]]
                    )
                    .ToArray()
            );
        var (nowcasts, oracles) = (Nowcasts(ours), Nowcasts(oracle));
        var forecasts = Array.ConvertAll(ours, model => model.Forecast(options with { Horizon = FarHorizon }));

        // The RMSE of each variable in units of its standard deviation, averaged over the variables.
        double Error(Func<int, IEnumerable<double>> predictions) =>
            variables.Average(v =>
                Math.Sqrt(predictions(v).Zip(rows, (mean, row) => Math.Pow(mean - table.Column(v)[row], 2)).Average())
                / Scaling.Of(training.Column(v)).Scale
            );
        double Coverage(int step, Func<int, int, Estimate> predict) =>
            variables.Average(v =>
                rows.Select(
                        (row, k) =>
                            table.Column(v)[row + step - 1] is var value
                            && predict(v, k).Lower <= value
                            && value <= predict(v, k).Upper
                                ? 1.0
                                : 0
                    )
                    .Average()
            );
        IEnumerable<double> ByBaseline(string name, int target)
        {
            var problem = new PredictionProblem(
                table,
                target,
                horizon: 1,
                nowcast: true,
                new FitOptions { Lags = 0 },
                setting.Rows,
                new Workers(1, CancellationToken.None)
            );
            return rows.Select(Baseline.Tune(name, problem)).Select(prediction => problem.InOwnUnits(prediction).Mean);
        }

        return new Outcome(
            [
                Error(v => nowcasts[v].Select(e => e.Mean)),
                Error(v => oracles[v].Select(e => e.Mean)),
                .. Baselines.Select(name => Error(v => ByBaseline(name, v))),
            ],
            [
                Coverage(1, (v, k) => nowcasts[v][k]),
                .. new[] { 1, FarHorizon }.Select(step => Coverage(step, (v, k) => forecasts[k][table.Names[v], step])),
            ]
        );
    }

    /// <summary>One run's error by method, and the coverage of our nowcasts, near forecasts and far forecasts.</summary>
    private sealed record Outcome(double[] Errors, double[] Coverage);
}
