using Driftgraph.Numerics;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace Driftgraph.Tests.Numerics;

public class TruncatedNormalTests
{
    private const double Far = double.PositiveInfinity;

    public static TheoryData<double, double> Cells =>
        new()
        {
            { -Far, Far },
            { -Far, 0 },
            { -1, 2 },
            { -3, 0.1 },
            { 0.5, 0.7 },
            { -2, Far },
            { 2, Far },
            { -Far, -6 },
            { 9, 9.5 },
            { 29.9, Far },
            { -41, -40 },
            { 45, 45.01 },
            { 300, Far },
            { 1, 1.002 },
            { -1e-7, 1e-7 },
            { -3 - 1e-9, -3 },
        };

    [Theory]
    [MemberData(nameof(Cells))]
    public void The_probability_and_moments_are_those_of_quadrature(double low, double high)
    {
        TruncatedNormal.Between<Lanes1>(low, high, out var moments);

        // A very narrow cell is widened to a thousandth, which costs a few digits.
        double tolerance = high - low < 1e-3 ? 1e-6 : 1e-8;
        void AssertMoment(Lanes1 actual, Func<double, double> hermite) =>
            Assert.Equal(Mean(low, high, hermite), actual.Value, tolerance * (1 + Math.Abs(actual.Value)));
        Assert.Equal(
            Math.Log(Integral(low, high, _ => 1)) + Normal.PDFLn(0, 1, Math.Clamp(0, low, high)),
            TruncatedNormal.LogLikelihood(2 * low, 2 * high, 0, 4),
            tolerance
        );
        AssertMoment(moments.First, x => x);
        AssertMoment(moments.Second, x => (x * x) - 1);
        AssertMoment(moments.Third, x => x * ((x * x) - 3));
        AssertMoment(moments.Fourth, x => (x * x * ((x * x) - 6)) + 3);
    }

    [Fact]
    public void A_tail_has_the_probability_that_MathNet_gives_it() =>
        Assert.All(Tabulated.Column(450, k => (k / 10.0) - 37), z =>
            Assert.Equal(Math.Log(Normal.CDF(0, 1, z)), TruncatedNormal.LogLikelihood(-Far, z, 0, 1), 1e-9)
        );

    [Theory]
    [MemberData(nameof(Cells))]
    public void Draws_lie_in_the_cell_and_have_its_mean_and_variance(double low, double high)
    {
        var random = Systems.Random(1);

        double[] draws = Tabulated.Column(8000, _ => TruncatedNormal.Draw(5 + (2 * low), 5 + (2 * high), 5, 4, random));

        double mean = Mean(low, high, x => x);
        Assert.InRange(draws.Min(), 5 + (2 * low), draws.Max());
        Assert.InRange(draws.Max(), draws.Min(), 5 + (2 * high));
        MonteCarlo.AssertMean(5 + (2 * mean), draws);
        MonteCarlo.AssertMean(
            Mean(low, high, x => Math.Pow(x - mean, 2)),
            draws.Select(draw => Math.Pow(((draw - 5) / 2) - mean, 2))
        );
    }

    private static double Mean(double low, double high, Func<double, double> function) =>
        Integral(low, high, function) / Integral(low, high, _ => 1);

    /// <summary>Of a function times the density, relative to the density's peak within the cell.</summary>
    private static double Integral(double low, double high, Func<double, double> function)
    {
        double peak = Math.Clamp(0, low, high),
            reach = Math.Min(10, 40 / Math.Abs(peak));
        return GaussLegendreRule.Integrate(
            x => function(x) * Math.Exp((peak - x) * (peak + x) / 2),
            Math.Max(low, peak - reach),
            Math.Min(high, peak + reach),
            128
        );
    }
}
