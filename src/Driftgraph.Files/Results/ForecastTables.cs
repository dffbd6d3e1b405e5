using Driftgraph.Files.Exports;

namespace Driftgraph.Files.Results;

/// <summary>The CSV files of forecasts and backtests.</summary>
internal static class ForecastTables
{
    /// <summary>Values that were filled in come first, at steps up to zero.</summary>
    public static void Forecasts(TextWriter writer, Forecast forecast)
    {
        var csv = new CsvWriter(writer);
        csv.Row("time", "step", "variable", "mean", "lower", "upper");
        foreach (var value in forecast.Filled.Concat(forecast.Values))
        {
            csv.Text(value.Time).Number(value.Step).Text(value.Variable).Estimate(value.Value).EndRow();
        }
    }

    public static void Predictions(TextWriter writer, Backtest backtest)
    {
        var csv = new CsvWriter(writer);
        csv.Row("time", "method", "target", "outcome", "mean", "lower", "upper", "crps", "log_score", "horizon");
        foreach (var (run, prediction) in backtest.All.SelectMany(run => run.Predictions, (run, prediction) => (run, prediction)))
        {
            csv.Text(prediction.Time)
                .Text(prediction.Method)
                .Text(run.Target)
                .Number(prediction.Outcome)
                .Estimate(prediction.Prediction)
                .Number(prediction.Crps)
                .Number(prediction.LogScore)
                .Number(run.Horizon)
                .EndRow();
        }
    }
}
