using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Fitted.Members;
using Driftgraph.Numerics;

namespace Driftgraph.Baselines;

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
internal sealed record PredictionProblem
{
    private const int UsualLags = 4,
        RowsPerLag = 10,
        MostAutomaticPredictors = 200,
        LongestLaggedSeason = 24;
    private readonly FitOptions options;
    private readonly bool nowcast;
    private readonly double[][] predictors;
    private readonly double[] response;
    private readonly Scaling scaling;

    public PredictionProblem(
        SeriesTable table,
        int target,
        int horizon,
        bool nowcast,
        FitOptions options,
        int trainingRows,
        Workers workers
    )
    {
        (Target, Horizon, this.nowcast) = (target, horizon, nowcast);
        (this.options, TrainingRows, Workers) = (options, trainingRows, workers);
        Scaling[] scalings = [.. table.Names.Select((_, v) => Scaling.Of(table.Column(v)[..trainingRows], aroundMean: true))];
        double[][] columns = [.. scalings.Select((own, v) => Array.ConvertAll(table.Column(v).ToArray(), own.Standardise))];
        (scaling, response) = (scalings[target], columns[target]);
        predictors = Array.ConvertAll(columns, column =>
        {
            double last = 0;
            return Array.ConvertAll(column, value => last = double.IsNaN(value) ? last : value);
        });

        var time = table.Recordings[0].Time;
        double[] periods = Waves.Plausible(options.Seasons, time, trainingRows);
        Season = (int)Math.Round(periods.FirstOrDefault(1));
        Iterated = new IteratedBaselines(columns, time.Clocks(0, table.Rows + 1), periods, this);
    }

    public int Target { get; }

    public int TrainingRows { get; }

    public Workers Workers { get; }

    public int Horizon { get; init; }

    public bool IsNowcast => nowcast;

    /// <summary>The rows in the shortest of the user's seasons, or else of the calendar's; one if there is none.</summary>
    public int Season { get; }

    /// <summary>The baselines that step to the horizon, and so share work between horizons.</summary>
    public IteratedBaselines Iterated { get; }

    public int Seed => options.Seed;

    /// <summary>The user's limit on lags, which binds every method that has something else to predict from.</summary>
    public int? Lags => options.Lags;

    /// <summary>The lags that reach a row past the last season, unless that is a long one.</summary>
    public int SeasonalLags => Season <= LongestLaggedSeason ? Season + 1 : 1;

    /// <summary>The user's lags, or else as many as a method that selects its own predictors would be offered.</summary>
    public int GenerousLags =>
        Lags
        ?? Math.Clamp(
            TrainingRows / RowsPerLag,
            1,
            Math.Max(UsualLags, Math.Min(SeasonalLags, MostAutomaticPredictors / predictors.Length))
        );

    /// <summary>The user's lags, or else the number that BIC prefers in a linear regression.</summary>
    public int SparingLags => Lags ?? BestByCriterion(AllVariables, nowcast ? 0 : 1, GenerousLags, Math.Log(TrainingRows));

    /// <summary>
    /// Every variable's last known rows, and for a nowcast the others' current one. There is always at least one.
    /// </summary>
    public Feature[] AllVariables(int lags)
    {
        Feature[] features =
        [
            .. predictors.Select((_, v) => new Lagged(v, 0)).Where(feature => nowcast && feature.Variable != Target),
            .. Enumerable.Range(Horizon, lags).SelectMany(lag => predictors.Select((_, v) => new Lagged(v, lag))),
        ];
        return features.Length > 0 ? features : AllVariables(1);
    }

    public Feature[] OwnPast(int lags) => [.. Enumerable.Range(Horizon, lags).Select(lag => new Lagged(Target, lag))];

    /// <summary>
    /// The number of lags with the least n log(residual variance) + penalty × predictors, all on the same rows.
    /// </summary>
    public int BestByCriterion(Func<int, Feature[]> featuresOf, int fewest, int most, double penalty)
    {
        int rows = Training(featuresOf(most)).Count;
        return Enumerable
            .Range(fewest, most - fewest + 1)
            .MinBy(lags =>
            {
                var features = featuresOf(lags);
                return 2 * features.Length >= rows
                    ? double.MaxValue
                    : (rows * Math.Log(new CentredMoments(Training(features).Last(rows)).LeastSquaresResidual() / rows))
                        + (penalty * features.Length);
            });
    }

    /// <summary>The rows that tuning may see.</summary>
    public Sample Training(Feature[] features) => SeenBefore(TrainingRows + Horizon - 1, features);

    /// <summary>The rows whose response is known when <paramref name="row"/> is predicted.</summary>
    public Sample SeenBefore(int row, Feature[] features)
    {
        int[] rows = [.. Enumerable.Range(0, row + 1).Where(earlier => !double.IsNaN(Response(earlier, row, features)))];
        return new Sample(
            [.. rows.Select(earlier => Predictors(earlier, features))],
            [.. rows.Select(earlier => response[earlier])]
        );
    }

    /// <summary>A row's response if it is known, along with all its lags, when a later row is predicted; otherwise NaN.</summary>
    public double Response(int row, int predicted, Feature[] features) =>
        row <= predicted - Horizon && row >= features[^1].Lag ? response[row] : double.NaN;

    public double[] Predictors(int row, Feature[] features) =>
        Array.ConvertAll(features, feature => predictors[feature.Variable][Math.Max(0, row - feature.Lag)]);

    public (double Mean, double Deviation) InOwnUnits(NormalPrediction prediction) =>
        (scaling.Restore(prediction.Mean), scaling.Scale * Math.Sqrt(Math.Max(prediction.Variance, 1e-12)));
}
