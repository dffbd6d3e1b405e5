namespace Driftgraph;

/// <summary>What to replay.</summary>
/// <param name="Target">The variable to predict.</param>
/// <param name="From">The first date, or row number, to predict.</param>
public sealed record BacktestOptions(string Target, string From)
{
    /// <summary>Whether each prediction may use the other variables' values in its own row.</summary>
    public bool Nowcast { get; init; }

    /// <summary>How many rows ahead each prediction is made; 1 by default.</summary>
    public int Horizon { get; init; } = 1;

    /// <summary>Further variables to predict from the same refits; see <see cref="Backtest.Others"/>.</summary>
    public IReadOnlyList<string> OtherTargets { get; init; } = [];

    /// <summary>Further horizons at which to predict every target from the same refits.</summary>
    public IReadOnlyList<int> OtherHorizons { get; init; } = [];

    /// <summary>
    /// The rows between refits. By default a refit comes when the data have grown by 4%, or by four rows if that is more.
    /// </summary>
    public int? RefitEvery { get; init; }

    /// <summary>The baselines to run, from <see cref="Backtest.Baselines"/>; all by default.</summary>
    public IReadOnlyList<string> Baselines { get; init; } = Backtest.Baselines;

    /// <summary>The probability that an interval covers; 0.9 by default.</summary>
    public double Level { get; init; } = Estimate.DefaultLevel;

    /// <summary>How to fit at each refit. Its lags, seed and threads also apply to the baselines.</summary>
    public FitOptions Fit { get; init; } = new();
}

/// <summary>Predictions made from the past alone, and how they fared.</summary>
public sealed class Backtest
{
    internal const string OwnMethod = "driftgraph";

    internal Backtest(
        BacktestOptions options,
        string target,
        double targetDeviation,
        BacktestScore[] scores,
        BacktestPrediction[] predictions
    ) => (Options, Target, TargetDeviation, Scores, Predictions) = (options, target, targetDeviation, scores, predictions);

    /// <summary>The names of the baselines.</summary>
    public static IReadOnlyList<string> Baselines { get; } =
    ["random-walk", "ar", "lasso", "window-lasso", "kalman", "ssm-cpf", "gp", "seasonal-naive", "ets", "bvar"];

    /// <summary>The variable that was predicted.</summary>
    public string Target { get; }

    /// <summary>How many rows ahead it was predicted.</summary>
    public int Horizon => Options.Horizon;

    /// <summary>Its standard deviation over the whole table, as a yardstick for the errors.</summary>
    public double TargetDeviation { get; }

    /// <summary>The scores of <c>driftgraph</c>, and then of each baseline.</summary>
    public IReadOnlyList<BacktestScore> Scores { get; }

    /// <summary>By date, then method. Dates at which the target is missing are left out.</summary>
    public IReadOnlyList<BacktestPrediction> Predictions { get; }

    /// <summary>Any columns that some fits lacked, and the warnings of the last fit.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The results for every other pair of a target and a horizon that was asked for, by target and then horizon.</summary>
    public IReadOnlyList<Backtest> Others { get; internal init; } = [];

    internal BacktestOptions Options { get; }

    internal Backtest[] All => [this, .. Others];
}

/// <summary>One method's prediction for one date, in the target's units.</summary>
public sealed record BacktestPrediction
{
    internal BacktestPrediction(string method, string time, double outcome, Estimate prediction, double crps, double logScore) =>
        (Method, Time, Outcome, Prediction, Crps, LogScore) = (method, time, outcome, prediction, crps, logScore);

    /// <summary>The method's name.</summary>
    public string Method { get; }

    /// <summary>The date predicted.</summary>
    public string Time { get; }

    /// <summary>What happened.</summary>
    public double Outcome { get; }

    /// <summary>The predictive mean and interval.</summary>
    public Estimate Prediction { get; }

    /// <summary>The continuous ranked probability score; lower is better.</summary>
    public double Crps { get; }

    /// <summary>The log predictive density of the outcome; higher is better.</summary>
    public double LogScore { get; }

    internal double SquaredError => Math.Pow(Outcome - Prediction.Mean, 2);
}

/// <summary>One method's scores over all dates.</summary>
public sealed record BacktestScore
{
    internal BacktestScore(string method) => Method = method;

    /// <summary>The method's name.</summary>
    public string Method { get; }

    /// <summary>The root mean squared error.</summary>
    public double Rmse { get; internal init; }

    /// <summary>The mean continuous ranked probability score; lower is better.</summary>
    public double Crps { get; internal init; }

    /// <summary>The mean log predictive density; higher is better.</summary>
    public double LogScore { get; internal init; }

    /// <summary>The share of outcomes inside their intervals.</summary>
    public double Coverage { get; internal init; }

    /// <summary>
    /// For a baseline, the one-sided p-value of Wilcoxon's signed-rank test that our squared errors are smaller.
    /// </summary>
    public double? Wilcoxon { get; internal init; }

    /// <summary>The same by the Diebold-Mariano test; also null if there are too few dates.</summary>
    public double? DieboldMariano { get; internal init; }
}
