using Driftgraph.Benchmarks;
using Driftgraph.Forecasting;
using Driftgraph.Models;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Forecasting;

public class ForecastTests
{
    private const double Reach = 1.6448536269514722;

    /// <summary>x2 = 2 x1 + noise and x3 = −x2 + noise, with variances 1, 0.5 and 2.</summary>
    private static readonly CausalModel Linear = Known(
        Variable(0, Steady()),
        Variable(1, Steady(0.5), Constant(0, 2)),
        Variable(2, Steady(2), Constant(1, -1))
    );

    [Theory]
    [InlineData(NowcastSampler.Automatic, 0.003)]
    [InlineData(NowcastSampler.Metropolis, 0.04)]
    public void A_constant_Gaussian_nowcast_is_the_closed_form(NowcastSampler sampler, double tolerance)
    {
        var forecast = Linear.Forecast(
            new ForecastOptions
            {
                Given = Values(("x1", 1), ("x3", 3)),
                Sampler = sampler,
                Draws = 20_000,
            }
        );

        // The cause says 2 with precision 2, and the effect says −3 with precision one half.
        AssertNormal(((2 * 2) - (0.5 * 3)) / 2.5, 1 / 2.5, forecast["x2"], tolerance);
        Assert.Equal(new Estimate(3, 3, 3), forecast["x3"]);
    }

    [Theory]
    [InlineData(NowcastSampler.Automatic, 0.04)]
    [InlineData(NowcastSampler.Metropolis, 0.12)]
    public void Several_unknowns_have_their_closed_form_too(NowcastSampler sampler, double tolerance)
    {
        var forecast = Linear.Forecast(
            new ForecastOptions
            {
                Given = Values(("x3", 3)),
                Sampler = sampler,
                Draws = 20_000,
            }
        );

        // x3 has variance 6.5, and covariances of −2 with x1 and −4.5 with x2.
        AssertNormal(-2 * 3 / 6.5, 1 - (4 / 6.5), forecast["x1"], tolerance);
        AssertNormal(-4.5 * 3 / 6.5, 4.5 - (4.5 * 4.5 / 6.5), forecast["x2"], tolerance);
    }

    [Fact]
    public void The_samplers_agree_where_the_posterior_is_not_Gaussian()
    {
        var model = Known(
            Variable(0, Skewed),
            Variable(1, Volatile(), Drifting(0, timescale: 3)),
            Variable(2, Volatile(), Drifting(1, 1, 0.5, timescale: 3))
        );
        void AssertAgree(string variable, params (string, double)[] given)
        {
            var options = new ForecastOptions { Given = Values(given), Draws = 30_000 };
            var (automatic, metropolis) = (
                model.Forecast(options)[variable],
                model.Forecast(options with { Sampler = NowcastSampler.Metropolis })[variable]
            );
            double width = automatic.Upper - automatic.Lower;
            Assert.Equal(automatic.Mean, metropolis.Mean, 0.03 * width);
            Assert.Equal(width, metropolis.Upper - metropolis.Lower, 0.06 * width);
        }

        AssertAgree("x2", ("x1", 1), ("x3", 4));
        AssertAgree("x2", ("x3", 4));
    }

    [Fact]
    public void Setting_an_effect_leaves_its_cause_alone_and_observing_it_does_not()
    {
        var set = Linear.Forecast(
            new ForecastOptions
            {
                Set = Values(("x2", 4)),
                Horizon = 2,
                Draws = 20_000,
            }
        );
        var given = Linear.Forecast(
            new ForecastOptions
            {
                Given = Values(("x2", 4)),
                Horizon = 2,
                Draws = 20_000,
            }
        );

        AssertNormal(0, 1, set["x1"], 0.04);
        AssertNormal(4 * 2 / 4.5, 1 - (4 / 4.5), given["x1"], 0.01);
        AssertNormal(-4, 2, set["x3", 2], 0.06);
        AssertNormal(-4, 2, given["x3", 1], 0.06);
        AssertNormal(0, 6.5, given["x3", 2], 0.1);
    }

    [Fact]
    public void An_autoregression_fans_out_as_it_should_even_after_a_missing_row()
    {
        var model = Oracle.Of(
            [Variable(0, Steady(), Constant(0, 0.8, lag: 1))],
            new SeriesTable(
                ["x1"],
                [
                    [0.0, 5],
                ]
            )
        );

        var forecast = model.Forecast(new ForecastOptions { Horizon = 6, Draws = 20_000 });

        Assert.All([1, 3, 6], step =>
            AssertNormal(5 * Math.Pow(0.8, step), (1 - Math.Pow(0.64, step)) / 0.36, forecast["x1", step], 0.06)
        );
        var afterGap = model
            .Update(
                new SeriesTable(
                    ["x1"],
                    [
                        [double.NaN],
                    ]
                )
            )
            .Forecast()["x1"];
        Assert.True(afterGap.Upper - afterGap.Lower > 1.1 * (forecast["x1"].Upper - forecast["x1"].Lower));
    }

    [Fact]
    public void A_value_missing_from_the_last_row_is_inferred_from_the_rest_of_it()
    {
        var model = Known(
            Variable(0, Steady()),
            Variable(1, Steady(0.04), Constant(0, 1)),
            Variable(2, Steady(0.04), Constant(1, 1, lag: 1))
        );

        var forecast = model
            .Update(
                new SeriesTable(
                    ["x1", "x2", "x3"],
                    [
                        [1.6],
                        [double.NaN],
                        [0.0],
                    ]
                )
            )
            .Forecast();

        AssertNormal(1.6, 0.08, forecast["x3"], 0.02);
    }

    [Fact]
    public void An_intervention_follows_the_reported_graph_and_says_when_a_direction_is_open()
    {
        var table = Draw(150, 3, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.5)), Variable(2, Steady())).Table;
        var model = Causal.Fit(table, new FitOptions { Lags = 0 });
        var edge = Assert.Single(model.Graph.Edges).Edge;
        Forecast Holding(double value) => model.Forecast(new ForecastOptions { Set = Values((edge.Cause, value)) });

        var (low, high) = (Holding(0), Holding(2));

        Assert.Equal(2 * model.Effects().Direct[0].Strength.Mean, high[edge.Effect].Mean - low[edge.Effect].Mean, 0.02);
        Assert.Equal(low["x3"], high["x3"]);
        Assert.Contains("its reverse too", Assert.Single(high.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Dates_given_in_code_carry_on_into_the_forecast()
    {
        var time = TimeAxis.Dated([.. Enumerable.Range(0, 40).Select(month => new DateTime(2020, 1, 1).AddMonths(month))]);
        var table = new SeriesTable(["x"], [Chain(40, 4).Table.Column(0).ToArray()], time);

        Assert.Equal("2023-05-01", Causal.Fit(table).Forecast().Values[0].Time);
    }

    [Fact]
    public void A_given_row_teaches_the_next_as_an_update_would()
    {
        var model = Known(Variable(0, Steady(), Constant(0, 0.9, 1)), Variable(1, Volatile(0.5), Drifting(0)));
        var options = new ForecastOptions { Draws = 20_000 };

        var given = model.Forecast(options with { Given = Values(("x1", 4), ("x2", -7)), Horizon = 2 })["x2", 2];
        var updated = model
            .Update(
                new SeriesTable(
                    ["x1", "x2"],
                    [
                        [4.0],
                        [-7.0],
                    ]
                )
            )
            .Forecast(options)["x2"];

        Assert.Equal(updated.Mean, given.Mean, 0.1);
        Assert.Equal(updated.Upper - updated.Lower, given.Upper - given.Lower, 0.3);
    }

    [Fact]
    public void Intervals_cover_as_they_say_when_everything_drifts()
    {
        var system = Draw(
            900,
            1,
            Variable(0, Volatile(), Constant(0, 0.5, 1)),
            Variable(1, Volatile(), Drifting(0), Drifting(0, 0.4, lag: 1))
        );
        var model = Oracle.Of(system.Mechanisms, system.Table.Slice(0, 90));
        var hits = new List<(bool Near, bool Far)>();
        for (int row = 90; row < 890; model = model.Update(system.Table.Slice(row++, 1)))
        {
            var forecast = model.Forecast(
                new ForecastOptions
                {
                    Horizon = 8,
                    Draws = 200,
                    Seed = row,
                    Threads = 1,
                }
            );
            bool Hit(int step) =>
                system.Table.Column(1)[row + step - 1] is var value
                && forecast["x2", step].Lower <= value
                && value <= forecast["x2", step].Upper;
            hits.Add((Hit(1), Hit(8)));
        }

        MonteCarlo.AssertMean(0.9, hits.Select(hit => hit.Near ? 1.0 : 0));
        MonteCarlo.AssertMean(0.9, hits.Select(hit => hit.Far ? 1.0 : 0));
    }

    [Fact]
    public void A_long_horizon_stays_usable_when_some_futures_explode()
    {
        var model = Oracle.Of(
            [Variable(0, Steady(), Drifting(0, 0.25, 0.7, lag: 1, timescale: 50))],
            new SeriesTable(
                ["x1"],
                [
                    [0.0, 0.1],
                ]
            )
        );

        var forecast = model.Forecast(new ForecastOptions { Horizon = 400, Level = 0.5 });

        Assert.InRange(forecast["x1", 400].Mean, -2, 2);
        Assert.InRange(forecast["x1", 400].Upper, 0.5, 3);
        Assert.Contains("explode", Assert.Single(forecast.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Draws_depend_neither_on_the_threads_nor_on_the_horizon()
    {
        var options = new ForecastOptions
        {
            Given = Values(("x3", 1)),
            KeepDraws = true,
            Draws = 1000,
        };

        var (near, far) = (
            Linear.Forecast(options with { Horizon = 2, Threads = 1 }),
            Linear.Forecast(options with { Horizon = 5, Threads = 4 })
        );

        Assert.Equal(near.Values.SelectMany(value => value.Draws), far.Values.Take(6).SelectMany(value => value.Draws));
    }

    [Fact]
    public void The_grid_finds_a_narrow_peak_far_from_its_guess()
    {
        var density = new GridDensity(x => -0.5 * Math.Pow((x - 7.3) / 1e-4, 2), centre: 0, deviation: 1);

        Assert.Equal(7.3 + (Reach * 1e-4), density.Quantile(0.95), 1e-6);
        Assert.Equal(-0.5 * Math.Log(2 * Math.PI * 1e-8), density.LogDensity(7.3), 0.01);
    }

    [Fact]
    public void Impulse_responses_follow_every_path()
    {
        var model = Known(
            Variable(0, Steady(), Constant(0, 0.5, 1)),
            Variable(1, Steady(), Constant(0, 2)),
            Variable(2, Steady(), Constant(0, 1), Constant(1, -3, 1))
        );

        var effects = model.Effects(new EffectOptions { Horizon = 2 });

        var response = effects.Responses.Single(r => r is { Cause: "x1", Effect: "x3" });
        Assert.Equal([1, 0.5 - 6, 0.25 - 3], response.Steps.Select(step => Math.Round(step.Mean, 6)));
        Assert.Equal(-7.25, response.Total.Mean, 1e-6);
        Assert.Equal(1, effects.Direct.Single(direct => direct.Edge == new Edge("x1", "x3")).Strength.Mean, 1e-6);
        Assert.DoesNotContain(effects.Responses, r => r is { Cause: "x3", Effect: not "x3" });
    }

    [Fact]
    public void An_effect_at_a_date_has_the_band_of_its_path()
    {
        var model = Causal.Fit(
            Chain(300, 2).Table.Map((column, _, value) => value * (1 + (9 * column))),
            new FitOptions { Lags = 0 }
        );

        var response = model
            .Effects(new EffectOptions { At = "100", Cause = "x1" })
            .Responses.Single(r => r.Effect == "x2")
            .Steps[0];

        var expected = model.Coefficients().Single(path => path.Edge == new Edge("x1", "x2"))[99];
        Assert.Equal(expected.Mean, response.Mean, 1e-5);
        Assert.Equal(1, (response.Upper - response.Lower) / (expected.Upper - expected.Lower), 0.1);
    }

    private static CausalModel Known(params Mechanism[] mechanisms) => Oracle.Of(mechanisms, Draw(30, 1, mechanisms).Table);

    private static Dictionary<string, double> Values(params (string Name, double Value)[] values) => values.ToDictionary();

    private static void AssertNormal(double mean, double variance, Estimate actual, double tolerance)
    {
        Assert.Equal(mean, actual.Mean, tolerance);
        Assert.Equal(mean - (Reach * Math.Sqrt(variance)), actual.Lower, 1.5 * tolerance);
        Assert.Equal(mean + (Reach * Math.Sqrt(variance)), actual.Upper, 1.5 * tolerance);
    }
}
