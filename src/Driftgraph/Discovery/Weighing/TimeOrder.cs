using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Discovery.Weighing;

/// <summary>
/// The account that trusts time order alone. A cause enters a constant Gaussian regression with all its near lags at once, as in a
/// Granger test. What is left in the same row is merely correlated noise, which may be an edge either way or a shared cause.
/// </summary>
/// <remarks>
/// In many measured systems everything predicts everything a little. Part of this account takes that for a background, as an
/// empirical null does (Efron, 2004): evidence is divided by its <em>inflation</em>, the ratio of the median pair's to what chance gives.
/// Causes that are much alike also hide each other, so a small part takes each cause alone.
/// </remarks>
internal sealed class TimeOrder
{
    // The causes that a variable is expected to have.
    private const double Causes = 2;

    // The odds of a shared cause, beside one for each direction.
    private const double SharedOdds = 0.5;

    // Two variables also predict each other if they share a cause, or if one is a noisy reading. Feedback is one reason of three.
    private const double FeedbackShare = 1.0 / 3;

    // The median has this many pairs with no inflation beside the real ones, so that a few strong links are no background.
    private const int QuietPairs = 3;

    // The prior variances of a cause's first lag, over the effect's noise variance. Later lags have less.
    private static readonly double[] Sizes = [0.003, 0.03, 0.3];

    private readonly StandardisedData data;
    private readonly SearchRules rules;
    private readonly Regressors regressors;

    // By variable, the variance that its own past leaves unexplained.
    private readonly double[] surprises;

    private TimeOrder(StandardisedData data, SearchRules rules, Workers workers)
    {
        (this.data, this.rules) = (data, rules);
        regressors = new Regressors(data, Variables.SelectMany(v => Own(v).Concat(Past(v))), new double[]?[data.Variables]);
        surprises = workers.Map(data.Variables, v => SparseRegression.Unexplained(regressors, regressors.ResponseOf(v), Own(v)));
    }

    private IEnumerable<int> Variables => Enumerable.Range(0, data.Variables);

    private IEnumerable<(int Cause, int Effect)> Pairs =>
        Variables.SelectMany(cause => Variables.Except([cause]).Select(effect => (cause, effect)));

    public static Opinion Of(StandardisedData data, SearchRules rules, Workers workers)
    {
        const int MostRounds = 3;
        const double Settled = 1.1;
        var account = new TimeOrder(data, rules, workers);
        Regression[] Fit(double inflation, bool jointly = true) =>
            workers.Map(data.Variables, effect => account.Fit(effect, inflation, jointly));

        // Links that were let in have absorbed some of the background, so it is measured again without those that it explains.
        var trusting = Fit(inflation: 1);
        var (wary, inflation) = (trusting, 1.0);
        for (
            int round = 0;
            round < MostRounds
                && Inflation(wary.SelectMany(fit => fit.Ratios), 2 * QuietPairs) is var seen
                && seen > Settled * inflation;
            round++
        )
        {
            (wary, inflation) = (Fit(seen), seen);
        }

        var alone = Fit(
            Inflation(Fit(inflation: 1, jointly: false).SelectMany(fit => fit.Ratios), 2 * QuietPairs),
            jointly: false
        );
        return Opinion.Pool(
            (account.OpinionOf(trusting, isWary: false), 2),
            (account.OpinionOf(wary, isWary: true), 2),
            (account.OpinionOf(alone, isWary: true), 1)
        );
    }

    private static double Inflation(IEnumerable<double> ratios, int quiet) =>
        Math.Max(1, ratios.Concat(Enumerable.Repeat(1.0, quiet)).Median());

    /// <summary>A gain in log likelihood over its median by chance, which is half that of a chi-squared.</summary>
    private static double Ratio(double fit, double freedom) =>
        2 * fit / (freedom * Math.Pow(1 - (2 / (9 * Math.Max(freedom, 1))), 3));

    /// <summary>This model is surely wrong, so beyond a few nats its odds grow only as a power of the evidence.</summary>
    private double Probability(double logBayesFactor)
    {
        const double FewNats = 4;
        double logOdds = logBayesFactor + Math.Log(Causes / Math.Max(data.Variables - 1, 2 * Causes));
        return SpecialFunctions.Logistic(FewNats * Math.Asinh(logOdds / FewNats));
    }

    private IEnumerable<Feature> Past(int cause) =>
        Enumerable.Range(1, Math.Min(Spread.NearLags, rules.Lags.Reach)).Select(lag => new Lagged(cause, lag));

    private Feature[] PermittedPast(int cause, int effect) => [.. Past(cause).Where(row => rules.Mask.Permits(row, effect))];

    private IEnumerable<Feature> Own(int effect) =>
        rules.Kept![effect].Terms.Select(term => term.Feature).Concat(PermittedPast(effect, effect));

    private Regression Fit(int effect, double inflation, bool jointly)
    {
        IEnumerable<(int Column, double Shrinkage)> Columns(IEnumerable<Feature> features, double size) =>
            features.Select(feature => (regressors.IndexOf(feature), Math.Max(1, feature.Lag * feature.Lag) / size));
        var regression = new SparseRegression(regressors, regressors.ResponseOf(effect));
        regression.Add(Columns(Own(effect), 0.5 / surprises[effect]));

        // A smooth cause acts through small differences, so the last size is on the scale of its surprises.
        (double Probability, double Size, double Ratio) Weigh(Feature[] lags)
        {
            double[] sizes = [.. Sizes, Sizes[1] / surprises[lags[0].Variable]];
            var gains = Array.ConvertAll(sizes, size => regression.Gain(Columns(lags, size)));
            double[] logs = Array.ConvertAll(gains, gain => (gain.Fit / inflation) - gain.Occam);
            return (
                lags.Any(row => rules.Mask.Requires(row, effect)) ? 1 : Probability(LogSpace.Sum(logs) - Math.Log(logs.Length)),
                sizes[Array.IndexOf(logs, logs.Max())],
                Ratio(gains[1].Fit, freedom: Math.Max(1e-3, lags.Length * (1 - Math.Exp(-2 * gains[1].Occam / lags.Length))))
            );
        }

        Feature[][] causes =
        [
            .. Variables
                .Except([effect])
                .Select(cause => PermittedPast(cause, effect))
                .Where(lags => lags.Length > 0)
                .OrderByDescending(lags => Weigh(lags).Probability),
        ];
        var (links, ratios) = (new double[data.Variables], new double[causes.Length]);
        foreach (var (k, lags) in Enumerable.Repeat(causes.Index(), jointly ? 2 : 1).SelectMany(pass => pass))
        {
            int cause = lags[0].Variable;
            if (links[cause] > 0.5)
            {
                regression.Remove([.. lags.Select(regressors.IndexOf)]);
            }

            (links[cause], double size, ratios[k]) = Weigh(lags);
            regression.Add(Columns(jointly && links[cause] > 0.5 ? lags : [], size));
        }

        var (coefficients, deviation) = regression.Draw(random: null);
        return new Regression(links, ratios, regression.Residuals(coefficients, deviation));
    }

    private Opinion OpinionOf(Regression[] fits, bool isWary)
    {
        // What each partial correlation of the residuals gains. The ridge serves where rows are few.
        double rows = regressors.Rows;
        var precision = Matrix<double>
            .Build.Dense(data.Variables, data.Variables, (a, b) =>
                Vectors.Dot(fits[a].Residuals, fits[b].Residuals) + (a == b ? data.Variables : 0)
            )
            .Inverse();
        double Gain(int a, int b) =>
            -0.5 * rows * Math.Log(1 - (precision[a, b] * precision[b, a] / (precision[a, a] * precision[b, b])));
        double inflation = isWary
            ? Inflation(
                Pairs.Where(pair => pair.Cause < pair.Effect).Select(pair => Ratio(Gain(pair.Cause, pair.Effect), 1)),
                QuietPairs
            )
            : 1;

        var (forms, shared) = (new List<LinkForm>(), new Dictionary<(int, int), double>());
        foreach (var (cause, effect) in Pairs)
        {
            Feature[] lags = PermittedPast(cause, effect);
            bool lagsAreRequired = lags.Any(row => rules.Mask.Requires(row, effect));

            // A correlation has the prior of a strength, whose variance is a quarter.
            Lagged now = new(cause, 0),
                back = new(effect, 0);
            double together = Probability((Gain(cause, effect) / inflation) - (0.5 * Math.Log(1 + (rows / (4 * inflation))))),
                forward = rules.Mask.Permits(now, effect) ? 1 : 0,
                share = together / (forward + (rules.Mask.Permits(back, cause) ? 1 : 0) + SharedOdds),
                sameRow = rules.Mask.Requires(now, effect) ? 1
                : rules.Mask.Requires(back, cause) ? 0
                : forward * share,
                predicts = fits[effect].Links[cause],
                later = lagsAreRequired ? 1 : predicts * double.Lerp(1, FeedbackShare, fits[cause].Links[effect]);
            forms.Add(new LinkForm(effect, [now], sameRow * (1 - later)));
            forms.AddRange(
                lags.Length == 0
                    ? []
                    : [new(effect, lags, later * (1 - sameRow)), new(effect, lags.Prepend(now), later * sameRow)]
            );
            shared[Opinion.Pair(cause, effect)] = SharedOdds * share * (1 - Math.Max(predicts, fits[cause].Links[effect]));
        }

        return new Opinion(forms) { Shared = shared };
    }

    /// <param name="Links">By cause, the probability of its lags, given the other causes that earn their place.</param>
    /// <param name="Ratios">Each cause's <see cref="Ratio"/>.</param>
    /// <param name="Residuals">What those causes leave.</param>
    private sealed record Regression(double[] Links, double[] Ratios, double[] Residuals);
}
