using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Driftgraph.Discovery.Weighing;

/// <summary>
/// The account that trusts time order alone. A cause enters a constant Gaussian regression with all its near lags at once, as in a
/// Granger test. What is left in the same row is merely correlated noise, which may be an edge either way or a shared cause.
/// </summary>
internal sealed class TimeOrder
{
    // The causes that a variable is expected to have.
    private const double Causes = 2;

    // The odds of a shared cause, beside one for each direction.
    private const double SharedOdds = 0.5;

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
        var features = Variables.SelectMany(v => Own(v).Concat(Past(v)));
        regressors = new Regressors(data, features, new double[]?[data.Variables]);
        surprises = workers.Map(data.Variables, v => SparseRegression.Unexplained(regressors, regressors.ResponseOf(v), Own(v)));
    }

    private IEnumerable<int> Variables => Enumerable.Range(0, data.Variables);

    private double LogOdds => Math.Log(Causes / Math.Max(data.Variables - 1, 2 * Causes));

    public static Opinion Of(StandardisedData data, SearchRules rules, Workers workers)
    {
        var account = new TimeOrder(data, rules, workers);
        var fits = workers.Map(data.Variables, account.Fit);
        double[,] together = account.SameRow([.. fits.Select(fit => fit.Residuals)]);

        var (forms, shared) = (new List<LinkForm>(), new Dictionary<(int, int), double>());
        foreach (
            var (cause, effect) in account.Variables.SelectMany(cause =>
                account.Variables.Except([cause]).Select(effect => (cause, effect))
            )
        )
        {
            Lagged now = new(cause, 0),
                back = new(effect, 0);
            double forward = rules.Mask.Permits(now, effect) ? 1 : 0,
                backward = rules.Mask.Permits(back, cause) ? 1 : 0,
                share = together[cause, effect] / (forward + backward + SharedOdds);
            double sameRow = rules.Mask.Requires(now, effect) ? 1
                : rules.Mask.Requires(back, cause) ? 0
                : forward * share,
                later = fits[effect].Links[cause];
            Feature[] lags = account.PermittedPast(cause, effect);
            forms.Add(new LinkForm(effect, [now], sameRow * (1 - later)));
            forms.AddRange(
                lags.Length == 0
                    ? []
                    : [new(effect, lags, later * (1 - sameRow)), new(effect, lags.Prepend(now), later * sameRow)]
            );
            shared[Opinion.Pair(cause, effect)] = SharedOdds * share * (1 - Math.Max(later, fits[cause].Links[effect]));
        }

        return new Opinion(forms) { Shared = shared };
    }

    private IEnumerable<Feature> Past(int cause) =>
        Enumerable.Range(1, Math.Min(Spread.NearLags, rules.Lags.Reach)).Select(lag => new Lagged(cause, lag));

    private Feature[] PermittedPast(int cause, int effect) => [.. Past(cause).Where(row => rules.Mask.Permits(row, effect))];

    private IEnumerable<Feature> Own(int effect) =>
        rules.Kept![effect].Terms.Select(term => term.Feature).Concat(PermittedPast(effect, effect));

    /// <summary>By cause, the probability of its lags given the other causes that earn their place; and what all those leave.</summary>
    private (double[] Links, double[] Residuals) Fit(int effect)
    {
        const int Passes = 2;
        IEnumerable<(int Column, double Shrinkage)> Columns(IEnumerable<Feature> features, double size) =>
            features.Select(feature => (regressors.IndexOf(feature), Math.Max(1, feature.Lag * feature.Lag) / size));
        var regression = new SparseRegression(regressors, regressors.ResponseOf(effect));
        regression.Add(Columns(Own(effect), 0.5 / surprises[effect]));

        // A smooth cause acts through small differences, so the last size is on the scale of its surprises.
        (double LogOdds, double Size) Weigh(Feature[] lags)
        {
            double[] sizes = [.. Sizes, Sizes[1] / surprises[lags[0].Variable]],
                gains = Array.ConvertAll(sizes, size => regression.Gain(Columns(lags, size)));
            bool isRequired = lags.Any(row => rules.Mask.Requires(row, effect));
            return (
                isRequired ? double.PositiveInfinity : LogOdds + LogSpace.Sum(gains) - Math.Log(gains.Length),
                sizes[Array.IndexOf(gains, gains.Max())]
            );
        }

        Feature[][] causes =
        [
            .. Variables
                .Except([effect])
                .Select(cause => PermittedPast(cause, effect))
                .Where(lags => lags.Length > 0)
                .OrderByDescending(lags => Weigh(lags).LogOdds),
        ];
        double[] links = new double[data.Variables];
        foreach (var lags in Enumerable.Repeat(causes, Passes).SelectMany(pass => pass))
        {
            if (links[lags[0].Variable] > 0.5)
            {
                regression.Remove([.. lags.Select(regressors.IndexOf)]);
            }

            var (logOdds, size) = Weigh(lags);
            links[lags[0].Variable] = SpecialFunctions.Logistic(logOdds);
            regression.Add(Columns(logOdds > 0 ? lags : [], size));
        }

        var (coefficients, deviation) = regression.Draw(random: null);
        return (links, regression.Residuals(coefficients, deviation));
    }

    /// <summary>The probability that two residuals are correlated, given all the others.</summary>
    private double[,] SameRow(double[][] residuals)
    {
        // Each correlation has the prior of a strength, whose variance is a quarter. The ridge serves where rows are few.
        double rows = regressors.Rows,
            occam = 0.5 * Math.Log(1 + (rows / 4));
        var precision = Matrix<double>
            .Build.Dense(data.Variables, data.Variables, (a, b) =>
                Vectors.Dot(residuals[a], residuals[b]) + (a == b ? data.Variables : 0)
            )
            .Inverse();
        return precision
            .MapIndexed((a, b, entry) => a == b ? 0 : entry * entry / (precision[a, a] * precision[b, b]))
            .Map(square => SpecialFunctions.Logistic(LogOdds - occam - (0.5 * rows * Math.Log(1 - square))), Zeros.Include)
            .ToArray();
    }
}
