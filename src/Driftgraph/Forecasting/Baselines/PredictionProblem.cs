using Driftgraph.Data;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting.Baselines;

/// <summary>A normal prediction of the standardised target.</summary>
internal readonly record struct NormalPrediction(double Mean, double Variance);

/// <summary>Rows of predictors and responses, oldest first.</summary>
internal sealed record Sample(double[][] X, double[] Y)
{
    public int Count => Y.Length;

    public Sample this[Range rows] => new(X[rows], Y[rows]);

    public Sample Last(int count) => this[Math.Max(0, Count - count)..];
}

/// <summary>
/// A backtest as a baseline sees it: a regression of the target on what is known when it is predicted, directly at the
/// horizon. Columns are standardised by the training rows, and a missing predictor takes its last value.
/// </summary>
internal sealed class PredictionProblem
{
    private const int MostAutomaticLags = 4,
        RowsPerLag = 10;
    private readonly BacktestOptions options;
    private readonly double[][] predictors;
    private readonly double[] response;
    private readonly Scaling scaling;

    public PredictionProblem(SeriesTable table, int target, BacktestOptions options, int trainingRows, Workers workers)
    {
        (Target, this.options, TrainingRows, Workers) = (target, options, trainingRows, workers);
        Scaling[] scalings = [.. table.Names.Select((_, v) => Scaling.Of(table.Column(v)[..trainingRows], aroundMean: true))];
        double[][] columns = [.. scalings.Select((own, v) => Array.ConvertAll(table.Column(v).ToArray(), own.Standardise))];
        (scaling, response) = (scalings[target], columns[target]);
        predictors = Array.ConvertAll(columns, column =>
        {
            double last = 0;
            return Array.ConvertAll(column, value => last = double.IsNaN(value) ? last : value);
        });
    }

    public int Target { get; }

    public int TrainingRows { get; }

    public Workers Workers { get; }

    public int Horizon => options.Horizon;

    public int Seed => options.Fit.Seed;

    /// <summary>The user's limit on lags, which binds every method that has something else to predict from.</summary>
    public int? Lags => options.Fit.Lags;

    /// <summary>The user's lags, or else as many as a method that selects its own predictors would be offered.</summary>
    public int GenerousLags => Lags ?? Math.Clamp(TrainingRows / RowsPerLag, 1, MostAutomaticLags);

    /// <summary>The user's lags, or else the number that BIC prefers in a linear regression.</summary>
    public int SparingLags =>
        Lags ?? BestByCriterion(AllVariables, options.Nowcast ? 0 : 1, GenerousLags, Math.Log(TrainingRows));

    /// <summary>
    /// Every variable's last known rows, and for a nowcast the others' current one. There is always at least one.
    /// </summary>
    public Regressor[] AllVariables(int lags)
    {
        Regressor[] regressors =
        [
            .. predictors
                .Select((_, v) => new Regressor(v, 0))
                .Where(regressor => options.Nowcast && regressor.Variable != Target),
            .. Enumerable.Range(Horizon, lags).SelectMany(lag => predictors.Select((_, v) => new Regressor(v, lag))),
        ];
        return regressors.Length > 0 ? regressors : AllVariables(1);
    }

    public Regressor[] OwnPast(int lags) => [.. Enumerable.Range(Horizon, lags).Select(lag => new Regressor(Target, lag))];

    /// <summary>
    /// The number of lags with the least n log(residual variance) + penalty × predictors, all on the same rows.
    /// </summary>
    public int BestByCriterion(Func<int, Regressor[]> regressorsOf, int fewest, int most, double penalty)
    {
        int rows = Training(regressorsOf(most)).Count;
        return Enumerable
            .Range(fewest, most - fewest + 1)
            .MinBy(lags =>
            {
                var regressors = regressorsOf(lags);
                return 2 * regressors.Length >= rows
                    ? double.MaxValue
                    : (rows * Math.Log(new CentredMoments(Training(regressors).Last(rows)).LeastSquaresResidual() / rows))
                        + (penalty * regressors.Length);
            });
    }

    /// <summary>The rows that tuning may see.</summary>
    public Sample Training(Regressor[] regressors) => SeenBefore(TrainingRows + Horizon - 1, regressors);

    /// <summary>The rows whose response is known when <paramref name="row"/> is predicted.</summary>
    public Sample SeenBefore(int row, Regressor[] regressors)
    {
        int[] rows = [.. Enumerable.Range(0, row + 1).Where(earlier => !double.IsNaN(Response(earlier, row, regressors)))];
        return new Sample(
            [.. rows.Select(earlier => Predictors(earlier, regressors))],
            [.. rows.Select(earlier => response[earlier])]
        );
    }

    /// <summary>A row's response if it is known, along with all its lags, when a later row is predicted; otherwise NaN.</summary>
    public double Response(int row, int predicted, Regressor[] regressors) =>
        row <= predicted - Horizon && row >= regressors[^1].Lag ? response[row] : double.NaN;

    public double[] Predictors(int row, Regressor[] regressors) =>
        Array.ConvertAll(regressors, regressor => predictors[regressor.Variable][Math.Max(0, row - regressor.Lag)]);

    public (double Mean, double Deviation) InOwnUnits(NormalPrediction prediction) =>
        (scaling.Restore(prediction.Mean), scaling.Scale * Math.Sqrt(Math.Max(prediction.Variance, 1e-12)));
}
