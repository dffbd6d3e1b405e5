using Driftgraph.Discovery.Accounts;
using Driftgraph.Discovery.Checks;
using Driftgraph.Models;
using Driftgraph.Numerics;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Discovery.Weighing;

/// <summary>
/// Under a model that is right, no variable's shocks say anything of another's, or of its own later ones, in value or in size.
/// Measured data seldom fail any one such test by much, since the search has fitted whatever stood out. They fail all of them a little.
/// </summary>
internal static class Misfit
{
    private const int Lags = 2;

    // The prior odds that the model is wrong in a way that these tests can show, and the chance that it then shows in any one summary.
    private const double PriorOdds = 0.2,
        Shows = 0.7;

    // The Bayes factor of a flickering strength, which the prior on timescales all but rules out.
    private const double ForFlicker = 100;

    // A summary's standard deviation under the model, whose tests are not quite independent, and the size of a shift if it is wrong.
    private const double Chance = 1.1,
        Shift = 3;

    /// <summary>The posterior probability that an account's mechanisms are wrong.</summary>
    public static double Probability(Account account, Workers workers)
    {
        var data = account.Seen;
        var shocks = Shocks.Under([.. account.Result.Chosen[..data.Observed].Select(scored => scored.Mechanism)], data, workers);

        // How far a count or a grade can stray depends on what was predicted. A coarse gauge's rounding has a memory.
        bool HasSizes(int v) => data.ReadingOf(v).Kind is ReadingKind.Continuous or ReadingKind.Gauge;
        IEnumerable<Test> Tests(int a, int b, int lag)
        {
            Test Of(double[] earlier, double[] later) =>
                new(
                    Correlation.Of(earlier, later, lag, data.Recordings).Z,
                    lag,
                    IsOwn: a == b,
                    OfSizes: earlier == shocks[a].Sizes && later == shocks[b].Sizes
                );
            var (first, second) = (shocks[a], shocks[b]);
            return (a == b ? data.ReadingOf(a).IsExact : HasSizes(a) && HasSizes(b))
                ?
                [
                    Of(first.Values, second.Values),
                    Of(first.Sizes, second.Sizes),
                    Of(first.Values, second.Sizes),
                    Of(first.Sizes, second.Values),
                ]
                : [Of(first.Values, second.Values)];
        }

        Test[] tests =
        [
            .. workers
                .Map(data.Observed, b =>
                    Enumerable
                        .Range(0, data.Observed)
                        .SelectMany(a =>
                            Enumerable
                                .Range(0, Math.Min(Lags, account.Rules.Lags.Reach) + 1)
                                .Where(lag => lag > 0 || a < b)
                                .SelectMany(lag => Tests(a, b, lag))
                        )
                        .ToArray()
                )
                .SelectMany(own => own),
        ];
        double[] summaries =
        [
            Sum(tests.Where(test => test is { IsOwn: false, OfSizes: true })),
            Scatter(tests.Where(test => test.Lag == 0)),
            Scatter(tests.Where(test => test is { IsOwn: false, Lag: > 0 })),
            Scatter(tests.Where(test => test.IsOwn)),
        ];
        bool flickers = account.Result.Chosen.Any(scored => scored.Mechanism.Terms.Any(Flickers));
        double odds = summaries.Aggregate(PriorOdds * (flickers ? ForFlicker : 1), (so, z) =>
            so * double.Lerp(1, BayesFactor(z), Shows)
        );
        return odds / (1 + odds);
    }

    /// <summary>A strength that is new in nearly every row is no drift. It only ties the sizes of two shocks, and hides that from the tests.</summary>
    private static bool Flickers(Term term) => term is { Feature.IsInstantaneous: true, Drift: { Order: 1, Persistence: < 0.5 } };

    /// <summary>Stouffer's score. Variables that are turbulent together raise every test of sizes.</summary>
    private static double Sum(IEnumerable<Test> tests) => tests.Sum(test => test.Z) / Math.Sqrt(Math.Max(tests.Count(), 1));

    /// <summary>The chi-squared of some tests as a normal score, by Wilson and Hilferty's cube root.</summary>
    private static double Scatter(IEnumerable<Test> tests)
    {
        double[] squares = [.. tests.Select(test => test.Z * test.Z)];
        double variance = 2.0 / (9 * squares.Length);
        return squares.Length == 0 ? 0 : (Math.Cbrt(squares.Average()) - 1 + variance) / Math.Sqrt(variance);
    }

    /// <summary>For a half-normal shift against none.</summary>
    private static double BayesFactor(double z)
    {
        const double Decisive = 12;
        double wider = double.Hypot(Chance, Shift),
            held = Math.Clamp(z, -Decisive, Decisive);
        return 2 * Normal.CDF(0, Chance * wider / Shift, held) * Normal.PDF(0, wider, held) / Normal.PDF(0, Chance, held);
    }

    private readonly record struct Test(double Z, int Lag, bool IsOwn, bool OfSizes);
}
