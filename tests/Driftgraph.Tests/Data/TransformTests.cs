using CsCheck;
using Driftgraph.Data;
using Driftgraph.Tests.Files;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Data;

public sealed class TransformTests
{
    private const double NaN = double.NaN;

    private static readonly Frequency Quarterly = Frequency.Parse("quarterly");

    [Theory]
    [InlineData("diff", new[] { NaN, 1, 2, 4, -2, 6 })]
    [InlineData("diff:4", new[] { NaN, NaN, NaN, NaN, 5, 10 })]
    [InlineData("yoy", new[] { NaN, NaN, NaN, NaN, 500, 500 })]
    [InlineData("3", new[] { NaN, NaN, 1, 2, -6, 8 })]
    [InlineData("7", new[] { NaN, NaN, 0, 0, -1.25, 1.25 })]
    public void A_transform_follows_its_formula(string name, double[] expected) =>
        Assert.Equal(expected, Apply(name, [1, 2, 4, 8, 6, 12]).Values);

    [Theory]
    [InlineData(new[] { 3.0, -1, -4, 2 })]
    [InlineData(new[] { 3.0, -1, -4, 2, 5, -6, 1 })]
    public void Seasonal_adjustment_leaves_exactly_the_trend_after_two_cycles(double[] season)
    {
        int period = season.Length;
        double[] adjusted = Apply(
            $"seasonal:{period}",
            [.. Enumerable.Range(0, 40).Select(t => (0.5 * t) + season[t % period])]
        ).Values;

        Assert.All(Enumerable.Range(2 * period, 40 - (2 * period)), t => Assert.Equal(0.5 * t, adjusted[t], 1e-10));
    }

    [Fact]
    public void Any_transform_ignores_later_rows_resumes_and_can_be_undone()
    {
        var names = Gen.OneOf("log", "logdiff", "yoy", "growth", "seasonal", "log+seasonal+diff", "6", "7", "seasonal:3+diff:2");
        Seeded.Sample(Gen.Select(names, Gen.Double[50, 150].Array[30], Gen.Int[12, 29]), 300, test =>
        {
            var (name, raw, cut) = test;
            double[] whole = Apply(name, raw).Values,
                rest = raw[cut..];
            var (start, state) = Apply(name, raw[..cut]);

            state.Apply(rest, TimeAxis.Numbered(rest.Length));
            Assert.Equal(whole, (double[])[.. start, .. rest]);
            rest = [.. rest.Select(state.Restorer())];
            Assert.Equal(raw[cut..], rest, (a, b) => Math.Abs(a - b) < 1e-8);
        });
    }

    [Theory]
    [InlineData("log", "at 2, where it is 0", "positive")]
    [InlineData("growth", "at 3", "earlier zero")]
    [InlineData("logdif", "Did you mean 'logdiff'?")]
    [InlineData("seasonal:1", "from 2")]
    public void An_impossible_transform_is_refused(string name, params string[] fragments) =>
        Tables.AssertRefused(() => Apply(name, [1, 0, 2]), fragments);

    [Fact]
    public void A_year_must_be_a_known_number_of_rows() =>
        Tables.AssertRefused(() => TransformNames.Parse("a", "yoy", Frequency.Parse("business-daily")), "yoy:12");

    private static (double[] Values, ColumnTransform State) Apply(string name, double[] raw)
    {
        double[] values = [.. raw];
        return (values, TransformNames.Parse("a", name, Quarterly).Apply(values, TimeAxis.Numbered(raw.Length)));
    }
}
