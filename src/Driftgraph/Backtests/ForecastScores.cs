using MathNet.Numerics.Distributions;

namespace Driftgraph.Backtests;

/// <summary>Scores predictions against outcomes.</summary>
internal static class ForecastScores
{
    /// <summary>The continuous ranked probability score E|X − y| − E|X − X′| / 2 of sorted draws.</summary>
    public static double Crps(double[] sorted, double outcome) =>
        sorted
            .Select((draw, i) => Math.Abs(draw - outcome) - (draw * (((2.0 * i) + 1 - sorted.Length) / sorted.Length)))
            .Average();

    /// <summary>The same in closed form for a normal prediction.</summary>
    public static double Crps(double mean, double deviation, double outcome)
    {
        double z = (outcome - mean) / deviation;
        return deviation * ((z * ((2 * Normal.CDF(0, 1, z)) - 1)) + (2 * Normal.PDF(0, 1, z)) - (1 / Math.Sqrt(Math.PI)));
    }

    /// <summary>Each method's scores, the first being ours. All must have predicted the same dates.</summary>
    public static BacktestScore[] Summarise(BacktestPrediction[] predictions, int horizon)
    {
        BacktestPrediction[][] methods =
        [
            .. predictions.GroupBy(prediction => prediction.Method).Select(group => group.ToArray()),
        ];
        return Array.ConvertAll(methods, own =>
        {
            double[] advantages = [.. own.Zip(methods[0], (theirs, ours) => theirs.SquaredError - ours.SquaredError)];
            return new BacktestScore(own[0].Method)
            {
                Rmse = Math.Sqrt(own.Average(p => p.SquaredError)),
                Crps = own.Average(p => p.Crps),
                LogScore = own.Average(p => p.LogScore),
                Coverage = own.Average(p => p.Prediction.Lower <= p.Outcome && p.Outcome <= p.Prediction.Upper ? 1.0 : 0),
                Wilcoxon = own == methods[0] ? null : PairedTests.Wilcoxon(advantages),
                DieboldMariano = own == methods[0] ? null : PairedTests.DieboldMariano(advantages, horizon),
            };
        });
    }
}
