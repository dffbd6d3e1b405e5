using System.CommandLine;
using System.Text.Json;
using Driftgraph.Data;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph backtest</c>: how predictions from the past alone would have fared, beside the baselines.</summary>
internal static class BacktestCommand
{
    private const string Predictions = "predictions.csv",
        Page = "backtest.html";

    public static Command Create(Terminal terminal)
    {
        var (input, flags, folder, level, json) = (new InputOptions(), new FitFlags(), Out(), Level(), Json());
        var target = new Option<string[]>("--target")
        {
            Description = "The variables to predict. May be repeated.",
            HelpName = "A,B",
            Required = true,
        };
        var from = new Option<string>("--from")
        {
            Description = "The first date or row to predict.",
            HelpName = "DATE|ROW",
            Required = true,
        };
        var nowcast = new Option<bool>("--nowcast")
        {
            Description = "Let each prediction use the other variables at its own date.",
        };
        var horizon = new Option<string>("--horizon")
        {
            Description = "How many rows ahead to predict: a number, or several such as 1,4 or 1-12.",
            HelpName = "N,...",
            DefaultValueFactory = _ => "1",
        };
        var refitEvery = Whole("--refit-every", "Rows between refits. [default: 4% of the rows so far, at least 4]");
        var baselines = new Option<string>("--baselines")
        {
            Description = "The baselines to run, or none.",
            HelpName = "A,B",
            DefaultValueFactory = _ => string.Join(',', Backtest.Baselines),
        };
        var command = new Command("backtest", "Replay history, and compare the predictions with those of the baselines.")
        {
            target,
            from,
            nowcast,
            horizon,
            refitEvery,
            baselines,
            folder,
            level,
            json,
        };
        flags.AddTo(command, input);
        command.SetAction(parsed =>
        {
            int[] horizons = [.. parsed.GetRequiredValue(horizon).Split(',', StringSplitOptions.TrimEntries).SelectMany(Range)];
            var options = new BacktestOptions("", parsed.GetRequiredValue(from))
            {
                Nowcast = parsed.GetValue(nowcast),
                Horizon = horizons[0],
                OtherHorizons = horizons[1..],
                RefitEvery = parsed.GetValue(refitEvery),
                Baselines = parsed.GetRequiredValue(baselines) is not "none" and var names
                    ? names.Split(',', StringSplitOptions.TrimEntries)
                    : [],
                Level = parsed.GetValue(level),
                Fit = flags.Bind(parsed, terminal, out var knowledgeWarnings),
            };
            input.RequireRoom(parsed, parsed.GetRequiredValue(folder), [Predictions, Page]);
            var table = input.Read(parsed, terminal, out var readingWarnings);
            string[] warnings = [.. knowledgeWarnings, .. readingWarnings];

            // A name may itself hold a comma.
            string[] targets =
            [
                .. parsed
                    .GetRequiredValue(target)
                    .SelectMany(text =>
                        NameLookup.Matches(table.Names, text).Length > 0
                            ? [text]
                            : text.Split(',', StringSplitOptions.TrimEntries)
                    ),
            ];
            options = options with { Target = targets[0], OtherTargets = targets[1..] };
            Backtest backtest;
            using (var progress = new ProgressLine(terminal))
            {
                backtest = Causal.Backtest(table, options, progress, terminal.Cancellation);
            }

            string path = Path.Combine(parsed.GetRequiredValue(folder), Predictions);
            string page = Path.Combine(parsed.GetRequiredValue(folder), Page);
            using var files = new StagedFiles(terminal.Cancellation);
            files.AddText(path, writer => ForecastTables.Predictions(writer, backtest));
            files.Add(page, new Reports(parsed, input.Paths(parsed), warnings).OfBacktest(backtest));
            files.Commit();
            if (parsed.GetValue(json))
            {
                terminal.Json(writer => WriteJson(writer, backtest, warnings));
            }
            else if (backtest.Others.Count > 0)
            {
                WriteOverview(terminal, backtest.All);
            }
            else
            {
                WriteText(terminal, backtest, options);
            }

            terminal.Warn(backtest.Warnings);
            terminal.Note($"Wrote '{path}' and '{page}'.");
        });
        return command;
    }

    private static IEnumerable<int> Range(string text)
    {
        int dash = text.LastIndexOf('-'),
            first = ParseWhole("--horizon", dash > 0 ? text[..dash] : text),
            last = dash > 0 ? ParseWhole("--horizon", text[(dash + 1)..]) : first;
        Require.InRange("The horizon", first, 1, ForecastOptions.LongestHorizon);
        Require.InRange("The end of a range of horizons", last, first, ForecastOptions.LongestHorizon);
        return Enumerable.Range(first, last - first + 1);
    }

    /// <summary>A line for each target and horizon, beside the baseline that did best there.</summary>
    private static void WriteOverview(Terminal terminal, Backtest[] runs)
    {
        bool compared = runs[0].Scores.Count > 1;
        static string[] Comparison(BacktestScore own, BacktestScore? best) =>
            best is null ? [] : [best.Method, Figures.Rounded(best.Rmse, own.Rmse), Figures.Probability(best.DieboldMariano)];
        terminal.Table(
            [
                "Target",
                "Horizon",
                "RMSE",
                "CRPS",
                "Covered",
                .. compared ? ["Best baseline", "Its RMSE", "DM"] : Array.Empty<string>(),
            ],
            runs.Select(run =>
                (string[])
                    [
                        run.Target,
                        $"{run.Horizon}",
                        Figures.Rounded(run.Scores[0].Rmse),
                        Figures.Rounded(run.Scores[0].Crps, run.Scores[0].Rmse),
                        Figures.Percent(Math.Round(run.Scores[0].Coverage, 2)),
                        .. Comparison(run.Scores[0], run.Scores.Skip(1).MinBy(score => score.Rmse)),
                    ]
            )
        );
        terminal.Line(
            $"Lower RMSE and CRPS are better. Intervals should cover {Figures.Percent(runs[0].Options.Level)}."
                + (compared ? " DM (Diebold-Mariano) is a one-sided p-value for driftgraph's squared errors being smaller." : "")
        );
        terminal.Line("The page and --json have every method's scores.");
    }

    private static void WriteText(Terminal terminal, Backtest backtest, BacktestOptions options)
    {
        var (predictions, yardstick) = (backtest.Predictions, backtest.Scores[0].Rmse);
        terminal.Line(
            $"{predictions.Count / backtest.Scores.Count} predictions of '{backtest.Target}', {predictions[0].Time} to {predictions[^1].Time}:"
        );
        terminal.Table(
            ["Method", "RMSE", "in SD", "CRPS", "Log score", "Covered", "Wilcoxon", "DM"],
            [
                .. backtest.Scores.Select(score =>
                    new[]
                    {
                        score.Method,
                        Figures.Rounded(score.Rmse, yardstick),
                        Figures.Rounded(score.Rmse / backtest.TargetDeviation, 0.5),
                        Figures.Rounded(score.Crps, yardstick),
                        Figures.Rounded(score.LogScore, 1),
                        Figures.Percent(Math.Round(score.Coverage, 2)),
                        Figures.Probability(score.Wilcoxon),
                        Figures.Probability(score.DieboldMariano),
                    }
                ),
            ]
        );
        terminal.Line(
            $"Lower RMSE and CRPS are better, and a higher log score. Intervals should cover {Figures.Percent(options.Level)}."
        );
        if (backtest.Scores.Count > 1)
        {
            string[] beaten =
            [
                .. backtest
                    .Scores.Where(score => score is { Wilcoxon: < 0.05, DieboldMariano: < 0.05 })
                    .Select(score => score.Method),
            ];
            terminal.Line(
                "Wilcoxon and DM (Diebold-Mariano) are one-sided p-values for driftgraph's squared errors being smaller."
            );
            terminal.Line(
                beaten.Length > 0
                    ? $"Significantly better, by both at 5%, than: {string.Join(", ", beaten)}."
                    : "No lead over a baseline is significant by both at 5%."
            );
        }
    }

    private static void WriteJson(Utf8JsonWriter json, Backtest backtest, IEnumerable<string> inputWarnings)
    {
        json.WriteNumber("predictions", backtest.Predictions.Count / backtest.Scores.Count);
        json.WriteNumber("targetDeviation", backtest.TargetDeviation);
        json.WriteNumber("level", backtest.Options.Level);
        json.WriteStrings("warnings", inputWarnings.Concat(backtest.Warnings));
        json.WriteObjects("scores", backtest.All.SelectMany(run => run.Scores, (run, score) => (run, score)), entry =>
        {
            json.WriteString("method", entry.score.Method);
            json.WriteString("target", entry.run.Target);
            json.WriteNumber("horizon", entry.run.Horizon);
            json.WriteScores(entry.score);
        });
    }
}
