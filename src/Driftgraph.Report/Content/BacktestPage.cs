using Driftgraph.Files.Json;

namespace Driftgraph.Report.Content;

/// <summary>The page of a backtest.</summary>
internal sealed record BacktestPage(Backtest Backtest, Origin Origin)
{
    private BacktestOptions Options => Backtest.Options;

    public void Write(Stream output) => Page.Write(output, "backtest", Origin, Options.Fit.Seed, json =>
        {
            var byMethod = Backtest.Predictions.ToLookup(prediction => prediction.Method);
            json.WriteString("target", Backtest.Target);
            json.WriteNumber("targetDeviation", Backtest.TargetDeviation);
            json.WriteChoice("method", Options.Fit.Method);
            json.WriteNumber("level", Options.Level);
            json.WriteNumber("horizon", Options.Horizon);
            json.WriteBoolean("nowcast", Options.Nowcast);
            json.WriteStrings("warnings", Backtest.Warnings);
            json.WriteStrings("times", byMethod[Backtest.OwnMethod].Select(prediction => prediction.Time));
            json.WritePacked("outcomes", [.. byMethod[Backtest.OwnMethod].Select(prediction => prediction.Outcome)]);
            json.WriteObjects("methods", Backtest.Scores, score =>
            {
                BacktestPrediction[] own = [.. byMethod[score.Method]];
                json.WriteString("name", score.Method);
                json.WriteScores(score);
                json.WriteBand("predictions", own.Length, i => own[i].Prediction, Backtest.TargetDeviation);
            });
        });
}
