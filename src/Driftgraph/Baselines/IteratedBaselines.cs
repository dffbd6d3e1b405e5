using Driftgraph.Fitted.Members;
using Driftgraph.Numerics;

namespace Driftgraph.Baselines;

/// <summary>
/// Exponential smoothing and a Bayesian vector autoregression, each alone and with the seasons that it finds for itself. Both
/// step a row at a time to the horizon, and take their variance from their own earlier errors there.
/// </summary>
internal sealed class IteratedBaselines
{
    private const int MostEarlierOrigins = 500,
        FewestKnown = 8;

    private readonly double[][] columns;
    private readonly PredictionProblem problem;
    private readonly int firstOrigin;
    private readonly Lazy<SeasonalSeries> target;
    private readonly Lazy<(BayesianAutoregression Model, int[] Variables)> autoregression;

    /// <param name="columns">The table's columns.</param>
    /// <param name="clock">Each row's <see cref="TimeAxis.Clock"/>.</param>
    /// <param name="periods">The seasons to try.</param>
    /// <param name="problem">The target, the training rows and the limit on lags.</param>
    public IteratedBaselines(double[][] columns, double[] clock, double[] periods, PredictionProblem problem)
    {
        (this.columns, this.problem) = (columns, problem);
        firstOrigin = Math.Max(FewestKnown, problem.TrainingRows - MostEarlierOrigins);
        Lazy<Waves[]> choices = new(() =>
            [.. Enumerable.Range(0, periods.Length + 1).Select(count => new Waves(periods[..count], clock, problem.TrainingRows))]
        );
        SeasonalSeries SeriesOf(int column) =>
            choices.Value.Select(waves => new SeasonalSeries(columns[column], waves)).MinBy(Akaike)!;
        target = new(() => SeriesOf(problem.Target));
        autoregression = new(() => Regress([.. columns.Select((_, column) => SeriesOf(column))]));
    }

    public Func<int, NormalPrediction> BySmoothing(int horizon)
    {
        var smoothing = new ExponentialSmoothing(target.Value, ExponentialSmoothing.Tune(target.Value, horizon));
        return WithOwnErrors(horizon, [problem.Target], known => [smoothing.Forecast(known, horizon)[^1]]);
    }

    public Func<int, NormalPrediction> ByAutoregression(int horizon)
    {
        var (model, variables) = autoregression.Value;
        int[] wanted = problem.IsNowcast ? variables : variables[..1];
        double[] Ends(double[]?[] paths) => Array.ConvertAll(wanted, variable => paths[variable]![^1]);
        return WithOwnErrors(horizon, wanted, known => Ends(model.Forecast(known, horizon)));
    }

    private static double Akaike(SeasonalSeries series) =>
        (2 * series.Training * Math.Log(series.Noise)) + (2 * series.Harmonics.Length);

    private (BayesianAutoregression, int[]) Regress(SeasonalSeries[] all)
    {
        int[] variables = BayesianAutoregression.WithCompanions(all, problem.Target);
        SeasonalSeries?[] system = [.. all.Select((series, v) => variables.Contains(v) ? series : null)];
        (Inputs, Shrinkage) EquationOf(int variable)
        {
            var inputs = new Inputs([variable, .. variables.Except([variable])], Lags: problem.Lags);
            return (inputs, new ShrunkenEquation(system, inputs).Tune());
        }

        return (new BayesianAutoregression(system, EquationOf, firstOrigin, problem.Workers), variables);
    }

    /// <summary>In a nowcast, the other variables' errors in the row correct the target's, as they have in earlier rows.</summary>
    /// <param name="horizon">The rows ahead.</param>
    /// <param name="variables">The target, and any variables that are known in its row.</param>
    /// <param name="forecast">Their forecasts at the horizon, from a number of known rows.</param>
    private Func<int, NormalPrediction> WithOwnErrors(int horizon, int[] variables, Func<int, double[]> forecast)
    {
        var forecasts = new List<double[]>();
        double Error(int k, int origin) => columns[variables[k]][firstOrigin + origin + horizon - 1] - forecasts[origin][k];
        double Surprise(int k, int origin) => Error(k, origin) is var error && double.IsNaN(error) ? 0 : error;
        return row =>
        {
            int now = row - horizon + 1 - firstOrigin;
            while (forecasts.Count <= now)
            {
                forecasts.Add(forecast(firstOrigin + forecasts.Count));
            }

            int[] scored =
                [.. Enumerable.Range(0, Math.Max(0, now - horizon + 1)).Where(origin => !double.IsNaN(Error(0, origin)))],
                others = [.. Enumerable.Range(1, variables.Length - 1).Take(scored.Length / FewestKnown)];
            double[] errors = Array.ConvertAll(scored, origin => Error(0, origin));
            double[][] surprises = Array.ConvertAll(others, k => Array.ConvertAll(scored, origin => Surprise(k, origin)));
            double[] slopes = LeastSquares.Fit(errors, surprises).Slopes,
                rest = Vectors.Difference(errors, Vectors.Combine(slopes, surprises, errors.Length));
            return new NormalPrediction(
                forecasts[now][0] + Vectors.Dot(slopes, Array.ConvertAll(others, k => Surprise(k, now))),
                rest.Length > 0 ? Vectors.Dot(rest, rest) / (rest.Length - others.Length) : 1
            );
        };
    }
}
