using System.Text.Json;
using Driftgraph.Files.Json;

namespace Driftgraph.Report.Content;

/// <summary>The page of a backtest.</summary>
internal sealed record BacktestPage(Backtest Backtest, Origin Origin)
{
    private BacktestOptions Options => Backtest.Options;

    public void Write(Stream output) => Page.Write(output, "backtest", Origin, Options.Fit.Seed, json =>
        {
            json.WriteChoice("method", Options.Fit.Method);
            json.WriteNumber("level", Options.Level);
            json.WriteBoolean("nowcast", Options.Nowcast);
            json.WriteStrings("warnings", Backtest.Warnings);
            json.WriteObjects("targets", Backtest.All.GroupBy(run => run.Target), runs =>
                WriteTarget(json, [.. runs.OrderBy(run => run.Horizon)])
            );
        });

    /// <summary>Every horizon predicts the same dates.</summary>
    private static void WriteTarget(Utf8JsonWriter json, Backtest[] runs)
    {
        BacktestPrediction[] dates = [.. runs[0].Predictions.Where(prediction => prediction.Method == Backtest.OwnMethod)];
        json.WriteString("name", runs[0].Target);
        json.WriteNumber("deviation", runs[0].TargetDeviation);
        json.WriteStrings("times", dates.Select(prediction => prediction.Time));
        json.WritePacked("outcomes", [.. dates.Select(prediction => prediction.Outcome)]);
        json.WriteObjects("horizons", runs, run =>
        {
            json.WriteNumber("horizon", run.Horizon);
            json.WriteObjects("methods", run.Scores, score =>
            {
                BacktestPrediction[] own = [.. run.Predictions.Where(prediction => prediction.Method == score.Method)];
                json.WriteString("name", score.Method);
                json.WriteScores(score);
                json.WriteBand("predictions", own.Length, i => own[i].Prediction, run.TargetDeviation);
            });
        });
    }
}
