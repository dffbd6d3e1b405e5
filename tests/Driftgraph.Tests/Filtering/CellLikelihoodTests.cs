using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Paths;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Filtering;

/// <summary>Responses that are known only to lie in a cell: the probit, ordered and Tobit models.</summary>
public class CellLikelihoodTests
{
    private const int Rows = 200;

    private static readonly Mechanism Unknown = Variable(1, Steady(0.5), new Term(new Lagged(0, 0), 0, 1, 0, null));

    public static TheoryData<ReadingKind> Kinds => Recorded.Inexact;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void With_a_known_coefficient_the_likelihood_is_exact(ReadingKind kind)
    {
        var known = Variable(1, Skewed, Constant(0, 0.8));
        var sample = new Sample(known, kind);

        double exact = Enumerable.Range(0, Rows).Sum(row => Math.Log(sample.Likelihood(row, known.Noise, 0.8, 0)));

        Assert.Equal(exact, sample.Filtered(known), 1e-8);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void With_an_unknown_one_it_is_close_to_integration(ReadingKind kind)
    {
        var sample = new Sample(Variable(1, Unknown.Noise, Constant(0, 0.8)), kind);
        var (exact, filter, design) = (sample.Posterior(), new MechanismFilter<Lanes1>(Unknown), sample.Design(Unknown));

        double filtered = Enumerable.Range(0, Rows).Sum(row => filter.Step(design, row).Value);

        var (mean, variance) = filter.State.Coefficients.First;
        Assert.Equal(exact.LogEvidence, filtered, 0.3);
        Assert.Equal(exact.Mean, mean, 0.2 * Math.Sqrt(exact.Variance));
        Assert.Equal(exact.Variance, variance, 0.15 * exact.Variance);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void With_drift_volatility_and_a_mixture_it_is_close_to_a_long_particle_run(ReadingKind kind)
    {
        var mechanism = Variable(1, Volatile(0.7) with { Shape = Skewed.Shape }, Drifting(0, 0.6));
        var sample = new Sample(mechanism, kind);

        double exact = BootstrapFilter.LogLikelihood(mechanism, Rows, 3000, (row, b, h) =>
            sample.Likelihood(row, mechanism.Noise, b, h)
        );

        // A plainer mechanism must be much further off, or the check would show nothing.
        Assert.Equal(exact, sample.Filtered(mechanism), 1.0);
        Assert.InRange(exact - sample.Filtered(Unknown), 5, 1000);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_width_agrees_with_the_scalar_filter(ReadingKind kind)
    {
        Mechanism[] versions =
        [
            .. Enumerable
                .Range(0, 9)
                .Select(k => Variable(1, Volatile() with { Shape = Skewed.Shape, LogVariance = 1 - k }, Drifting(0))),
        ];
        var design = new Sample(versions[0], kind).Design(versions[0]);

        double[] scalar = Likelihood.Of(design, versions, LaneWidth.Scalar);

        Assert.Equal(versions.Length, scalar.Distinct().Count());
        Assert.All(Enum.GetValues<LaneWidth>(), width =>
            Assert.Equal(scalar, Likelihood.Of(design, versions, width), (a, b) => Math.Abs(a - b) < 1e-7)
        );
    }

    [Theory]
    [InlineData(ReadingKind.Binary, false)]
    [InlineData(ReadingKind.Count, true)]
    [InlineData(ReadingKind.Gauge, false)]
    [InlineData(ReadingKind.Bounded, true)]
    public void The_path_sampler_draws_from_the_exact_posterior(ReadingKind kind, bool skewed)
    {
        const int Few = 25;
        var mechanism = Unknown with { Noise = skewed ? Skewed : Unknown.Noise };
        var sample = new Sample(Variable(1, mechanism.Noise, Constant(0, 0.8)), kind, Few);
        var sampler = new PathSampler<Lanes1>(
            sample.Design(mechanism),
            [new Recording("", 0, TimeAxis.Numbered(Few))],
            mechanism,
            Random(2)
        );

        double[] draws = Tabulated.Column(8000, _ =>
        {
            sampler.DrawCoefficients();
            sampler.DrawNoise();
            return sampler.Path(block => block.Term == 1)[0];
        });

        var exact = sample.Posterior();
        double mean = exact.Mean;
        MonteCarlo.AssertMean(mean, draws);
        MonteCarlo.AssertMean(exact.Variance, draws.Select(draw => Math.Pow(draw - mean, 2)));
    }

    /// <summary>A cause, and its effect as a reading records it, with a few gaps.</summary>
    private sealed class Sample
    {
        private readonly Noise truth;
        private readonly double[] cause,
            effect;
        private readonly Interval[] cells;

        public Sample(Mechanism mechanism, ReadingKind kind, int rows = Rows)
        {
            var (table, units) = (Draw(rows, 5, Variable(0, Steady()), mechanism).Table, Recorded.UnitsOf(kind));
            (truth, cause) = (mechanism.Noise, table.Column(0).ToArray());
            effect = Tabulated.Column(rows, row => row % 17 == 3 ? double.NaN : units.Record(table.Column(1)[row]));
            cells = Array.ConvertAll(effect, units.Cell);
        }

        public Design Design(Mechanism mechanism) =>
            new(mechanism, effect, _ => new FeatureColumn(cause, new double[cause.Length]), cells);

        public double Filtered(Mechanism mechanism) =>
            Driftgraph.Filtering.Likelihood.Of(Design(mechanism), [mechanism], LaneWidths.Widest)[0];

        public double Likelihood(int row, Noise noise, double coefficient, double volatility)
        {
            double deviation = Math.Exp((noise.LogVariance + volatility) / 2);
            return double.IsNaN(effect[row])
                ? 1
                : noise.Shape.Sum(part =>
                    part.Weight
                    * Recorded.Likelihood(
                        cells[row],
                        (coefficient * cause[row]) + (deviation * part.Mean),
                        deviation * Math.Sqrt(part.Variance)
                    )
                );
        }

        /// <summary>Of a constant coefficient with a standard normal prior.</summary>
        public GridPosterior Posterior() =>
            new(0, 1, b =>
                Enumerable.Range(0, effect.Length).Aggregate(1.0, (product, row) => product * Likelihood(row, truth, b, 0))
            );
    }
}
