using Driftgraph.Features;

namespace Driftgraph.Baselines;

/// <summary>
/// The rivals in a backtest. Each is tuned on the training rows, and re-estimated on all rows seen before each prediction.
/// </summary>
internal static class Baseline
{
    private const int WindowRows = 100,
        UsualOwnLags = 12,
        RowsPerOwnLag = 8;

    /// <summary>The predictor of a row, for a name from <see cref="Backtest.Baselines"/>.</summary>
    public static Func<int, NormalPrediction> Tune(string name, PredictionProblem problem) =>
        name switch
        {
            "random-walk" => Repeat(problem, problem.Horizon),
            "seasonal-naive" => Repeat(problem, problem.Season * (((problem.Horizon - 1) / problem.Season) + 1)),
            "ets" => problem.Iterated.BySmoothing(problem.Horizon),
            "bvar" => problem.Iterated.ByAutoregression(problem.Horizon),
            "ar" => Autoregressive(problem),
            "lasso" => Sparse(problem, int.MaxValue),
            "window-lasso" => Sparse(problem, WindowRows),
            "kalman" => new DynamicRegression(problem).ByKalmanFilter(),
            "ssm-cpf" => new DynamicRegression(problem).ByParticles(),
            "gp" => Kernel(problem),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

    /// <summary>The target's value so many rows before.</summary>
    private static Func<int, NormalPrediction> Repeat(PredictionProblem problem, int lag) =>
        row =>
        {
            Feature[] earlier = [new Lagged(problem.Target, lag)];
            var seen = problem.SeenBefore(row, earlier);
            return new NormalPrediction(
                problem.Predictors(row, earlier)[0],
                seen.X.Zip(seen.Y, (x, y) => Math.Pow(y - x[0], 2)).DefaultIfEmpty(1).Average()
            );
        };

    /// <summary>Least squares on the target's own past, with the order that AIC prefers.</summary>
    private static Func<int, NormalPrediction> Autoregressive(PredictionProblem problem)
    {
        int affordable = (problem.TrainingRows - problem.Horizon) / RowsPerOwnLag,
            most = Math.Max(1, problem.Lags ?? Math.Min(affordable, Math.Max(UsualOwnLags, problem.SeasonalLags)));
        var features = problem.OwnPast(problem.BestByCriterion(problem.OwnPast, 1, most, penalty: 2));
        return row =>
        {
            var moments = new CentredMoments(problem.SeenBefore(row, features));
            return moments.Predict(moments.LeastSquares(), problem.Predictors(row, features));
        };
    }

    private static Func<int, NormalPrediction> Sparse(PredictionProblem problem, int window)
    {
        var features = problem.AllVariables(problem.GenerousLags);
        double lambda = Lasso.CrossValidate(problem.Training(features).Last(window));
        return row =>
        {
            var moments = new CentredMoments(problem.SeenBefore(row, features).Last(window));
            return moments.Predict(Lasso.Solve(moments, lambda), problem.Predictors(row, features));
        };
    }

    private static Func<int, NormalPrediction> Kernel(PredictionProblem problem)
    {
        var features = problem.AllVariables(problem.SparingLags);
        var process = GaussianProcess.Tune(problem.Training(features));
        return row => process.Predict(problem.SeenBefore(row, features), problem.Predictors(row, features));
    }
}
