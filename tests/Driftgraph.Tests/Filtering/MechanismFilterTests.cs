using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Paths;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Filtering;

public class MechanismFilterTests
{
    /// <summary>Two recordings, with gaps in the response.</summary>
    private static readonly StandardisedData Short = new(
        SeriesTable.Stack([
            ("a", Chain(16, 1).Table.Map((column, row, value) => column == 2 && row % 5 == 3 ? double.NaN : value)),
            ("b", Chain(14, 2).Table),
        ])
    );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_likelihood_is_that_of_the_dense_Gaussian(int order)
    {
        var mechanism = EveryKindOfTerm(order, Steady(0.4));

        double filtered = Likelihood.Of(new Design(Short, mechanism), [mechanism], LaneWidth.Scalar)[0];

        Assert.Equal(new DenseGaussian(Short, mechanism).LogLikelihood, filtered, 1e-8);
    }

    [Fact]
    public void Noise_scales_multiply_the_deviation_of_each_row()
    {
        var mechanism = EveryKindOfTerm(1, Steady(0.4));
        double[] scales = [.. Enumerable.Range(0, Short.Rows).Select(row => 0.5 + (row % 4))];
        var exact = new DenseGaussian(Short, mechanism, Array.ConvertAll(scales, scale => 0.4 * scale * scale));

        double filtered = Likelihood.Of(
            new Design(Short with { NoiseScales = scales }, mechanism),
            [mechanism],
            LaneWidth.Scalar
        )[0];

        Assert.Equal(exact.LogLikelihood, filtered, 1e-8);
    }

    [Fact]
    public void A_silenced_row_is_left_out()
    {
        double[] scales = [.. Enumerable.Range(0, Short.Rows).Select(row => row == 5 ? Design.SilencingScale : 1)];

        var design = new Design(Short with { NoiseScales = scales }, EveryKindOfTerm(1, Steady()));

        Assert.Equal([false, true, false], Enumerable.Range(4, 3).Select(row => double.IsNaN(design[row].Response)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_smoother_and_its_draws_are_those_of_the_dense_Gaussian(int order)
    {
        var mechanism = EveryKindOfTerm(order, Steady());
        double[] variances = [.. Enumerable.Range(0, Short.Rows).Select(row => 0.2 + (row % 3))],
            response = Short.Response(mechanism.Effect);
        var (design, space, exact) = (
            new Design(Short, mechanism),
            StateSpace.OfCoefficients(mechanism),
            new DenseGaussian(Short, mechanism, variances)
        );
        var smoother = new KalmanSmoother(design);
        double[] path = new double[design.Rows * design.States];
        double Coefficient(int term, int row) =>
            space.Blocks.Where(block => block.Term == term).Sum(block => path[(row * design.States) + block.Start]);

        smoother.Prepare(space, variances);
        smoother.Mean(response, path);
        int visited = 0;
        smoother.Covariances(mechanism.Terms.Length, (row, covariance) => Assert.All(Enumerable.Range(0, covariance.Size), term =>
            {
                visited++;
                Assert.Equal(exact.Mean(term, row), Coefficient(term, row), 1e-8);
                Assert.Equal(exact.Covariance(term, term, row), covariance[term, term], 1e-8);
                Assert.Equal(exact.Covariance(term, 1, row), covariance[term, 1], 1e-8);
            }));
        Assert.Equal(design.Rows * mechanism.Terms.Length, visited);

        var random = Random(3);
        double[] errors =
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(_ =>
                {
                    smoother.Draw(response, random, path);
                    return Coefficient(2, 20) - exact.Mean(2, 20);
                }),
        ];
        MonteCarlo.AssertMean(0, errors);
        MonteCarlo.AssertMean(exact.Covariance(2, 2, 20), errors.Select(error => error * error));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Every_width_agrees_with_the_scalar_filter(int width)
    {
        var gappy = new StandardisedData(
            Chain(200, 4).Table.Map((column, row, value) => (row + column) % 11 == 0 ? double.NaN : value)
        );
        Mechanism[] versions =
        [
            .. Enumerable
                .Range(0, 11)
                .Select(k => EveryKindOfTerm(2, Skewed with { LogVariance = -0.1 * k, Volatility = new([0.5, 0.04 * k], 0.1) })),
        ];
        var design = new Design(gappy, versions[0]);

        double[] scalar = Likelihood.Of(design, versions, LaneWidth.Scalar);

        Assert.Equal(versions.Length, scalar.Distinct().Count());
        Assert.All(scalar.Zip(Likelihood.Of(design, versions, (LaneWidth)width)), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-7)
        );
    }

    [Fact]
    public void Vanishing_volatility_gives_the_Kalman_filter()
    {
        var faint = EveryKindOfTerm(1, Steady(0.4) with { Volatility = new([0.9], 1e-14) });

        Assert.Equal(
            new DenseGaussian(Short, faint).LogLikelihood,
            Likelihood.Of(new Design(Short, faint), [faint], LaneWidth.Scalar)[0],
            1e-6
        );
    }

    [Theory]
    [InlineData(false, 1.0)]
    [InlineData(true, 3.0)]
    public void The_volatility_approximation_is_close_to_a_long_particle_run(bool skewed, double nats)
    {
        var mechanism = Variable(1, Volatile(0.9) with { Shape = skewed ? Skewed.Shape : Noise.Gaussian }, Drifting(0, 0.6));
        var table = Draw(300, 5, Variable(0, Steady()), mechanism).Table;
        double[] x = table.Column(0).ToArray(),
            y = table.Column(1).ToArray();
        Design DesignOf(Mechanism m) => new(m, y, _ => new FeatureColumn(x, new double[x.Length]));
        var steady = mechanism with { Noise = Steady() };

        double Density(int row, double b, double h) =>
            mechanism.Noise.Shape.Sum(c =>
                c.Weight
                * Math.Exp(LogSpace.NormalDensity(y[row], (b * x[row]) + (c.Mean * Math.Exp(h / 2)), c.Variance * Math.Exp(h)))
            );
        double exact = BootstrapFilter.LogLikelihood(mechanism, y.Length, particles: 10_000, Density);

        // Over 300 rows. Plain Gaussian noise must be much further off, or the check would show nothing.
        Assert.Equal(exact, Likelihood.Of(DesignOf(mechanism), [mechanism], LaneWidths.Widest)[0], nats);
        Assert.InRange(exact - Likelihood.Of(DesignOf(steady), [steady], LaneWidths.Widest)[0], 5 * nats, 1000);
    }

    [Fact]
    public void A_step_allocates_nothing()
    {
        var mechanism = EveryKindOfTerm(1, Volatile() with { Shape = Skewed.Shape });
        var design = new Design(
            new StandardisedData(Chain(200, 4).Table.Map((_, row, value) => row % 9 == 0 ? double.NaN : value)),
            mechanism
        );
        var filter = new MechanismFilter<Lanes4>(mechanism);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int row = 0; row < design.Rows; row++)
            {
                filter.Step(design, row);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    private static Mechanism EveryKindOfTerm(int order, Noise noise)
    {
        var drift = Autoregression.FromPartialCorrelations(new[] { 0.8, -0.4, 0.3 }[..order], 0.05);
        int Index(string name) => Array.IndexOf(Short.Names, name);
        return new Mechanism(
            Index("x3"),
            [
                new(Feature.Level, 0, 0.5, 0.1, null),
                new(new Lagged(Index("x1"), 0), 0, 0, 0, Autoregression.FirstOrder(5, 0.4)),
                new(new Lagged(Index("x2"), 0), 0.3, 0.25, 0.05, drift),
                new(new Lagged(Index("x4"), 1), -0.2, 0, 0, drift),
            ],
            noise
        );
    }
}
