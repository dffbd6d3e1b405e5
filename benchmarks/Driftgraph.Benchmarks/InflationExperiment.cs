using System.CommandLine;
using Driftgraph.Files;

namespace Driftgraph.Benchmarks;

/// <summary>The paper's Table 1: nowcasts with one lag of everything, as RMSE in standard deviations of the target.</summary>
internal static class InflationExperiment
{
    public static Command Command()
    {
        var file = new Argument<string>("FILE") { Description = "Quarterly data." };
        var targets = new Option<string[]>("--targets")
        {
            DefaultValueFactory = _ => ["inflation"],
            AllowMultipleArgumentsPerToken = true,
        };
        var starts = new Option<string[]>("--from")
        {
            DefaultValueFactory = _ => ["2007Q1"],
            AllowMultipleArgumentsPerToken = true,
        };
        var command = new Command("inflation", "Rerun the paper's inflation table on a file.") { file, targets, starts };
        command.SetAction(parsed =>
        {
            var table = TableFile.Read(parsed.GetRequiredValue(file));
            Markdown.Table(
                ["Target", "From", Backtest.OwnMethod, .. Backtest.Baselines],
                parsed
                    .GetRequiredValue(starts)
                    .SelectMany(from =>
                        parsed
                            .GetRequiredValue(targets)
                            .Select(target =>
                            {
                                var backtest = Causal.Backtest(
                                    table,
                                    new BacktestOptions(target, from)
                                    {
                                        Nowcast = true,
                                        Fit = new FitOptions { Lags = 1 },
                                    }
                                );
                                return (string[])
                                    [
                                        target,
                                        from,
                                        .. backtest.Scores.Select(score => $"{score.Rmse / backtest.TargetDeviation:F3}"),
                                    ];
                            })
                    )
            );
        });
        return command;
    }
}
