using Driftgraph.Benchmarks;
using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Distributions;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Forecasting;

/// <summary>Forecasts of known mechanisms with readings, scales and bends, against exact answers.</summary>
public class RecordedForecastTests
{
    private static readonly Reading Binary = Recorded.As(ReadingKind.Binary),
        Logarithmic = Reading.Plain.On(new Scale(ScaleKind.Log, 2e-3));

    public static TheoryData<ReadingKind> Kinds => Recorded.Inexact;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_recorded_effect_is_evidence_about_its_cause(ReadingKind kind)
    {
        var model = Known([Reading.Plain, Recorded.As(kind)], Variable(0, Steady()), Variable(1, Steady(0.25), Constant(0, 1)));
        var exact = new GridPosterior(0, 1, x => Recorded.Likelihood(Recorded.UnitsOf(kind).Cell(0), x, 0.5));

        double[] draws = Draws(model, "x1", new() { Given = Values(("x2", 0)) });

        Assert.Equal(exact.Mean, draws.Average(), 0.002);
        Assert.Equal(exact.Expect(x => x * x), draws.Average(x => x * x), 0.005);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_recorded_cause_is_inferred_from_its_effect(ReadingKind kind)
    {
        var units = Recorded.UnitsOf(kind);
        var model = Known([units.Reading, Reading.Plain], Variable(0, Steady()), Variable(1, Steady(0.5), Constant(0, 1.5)));
        var exact = new GridPosterior(0, 1, x => Normal.PDF(1.5 * units.Record(x), Math.Sqrt(0.5), 1.2));

        Assert.Equal(exact.Expect(units.Record), model.Forecast(new() { Given = Values(("x2", 1.2)) })["x1"].Mean, 0.005);
    }

    [Theory]
    [InlineData(NowcastSampler.Automatic)]
    [InlineData(NowcastSampler.Metropolis)]
    public void Evidence_passes_back_through_an_unknown_event(NowcastSampler sampler)
    {
        var model = Known(
            [Reading.Plain, Binary, Reading.Plain],
            Variable(0, Steady()),
            Variable(1, Steady(), Constant(0, 1)),
            Variable(2, Steady(), Constant(1, 2))
        );
        double On(double x) => Normal.CDF(0, 1, x - 0.5) * Normal.PDF(2, 1, 1.8);
        double Off(double x) => Normal.CDF(0, 1, 0.5 - x) * Normal.PDF(0, 1, 1.8);
        var exact = new GridPosterior(0, 1, x => On(x) + Off(x));
        var options = new ForecastOptions { Given = Values(("x3", 1.8)), Sampler = sampler };

        MonteCarlo.AssertMean(exact.Mean, Draws(model, "x1", options));
        MonteCarlo.AssertMean(exact.Expect(x => On(x) / (On(x) + Off(x))), Draws(model, "x2", options));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Both_arms_of_a_U_are_weighed(bool beyondAnotherUnknown)
    {
        Term[] u = [new(new Bend(0, 0, -Bend.Open, 0), -1, 0, 0, null), new(new Bend(0, 0, 0, Bend.Open), 1, 0, 0, null)];
        var model = Known(
            [Reading.Plain, Reading.Plain, Reading.Plain],
            Variable(0, Steady(), Level with { Mean = 0.2 }),
            Variable(1, Steady(0.01), u),
            Variable(2, Steady(0.01), Constant(1, 1))
        );
        var exact = new GridPosterior(0.2, 1, x => Normal.PDF(Math.Abs(x), beyondAnotherUnknown ? Math.Sqrt(0.02) : 0.1, 1.5));

        double[] draws = Draws(model, "x1", new() { Given = Values((beyondAnotherUnknown ? "x3" : "x2", 1.5)) });

        Assert.Equal(exact.Expect(x => x > 0 ? 1 : 0), draws.Average(x => x > 0 ? 1 : 0), 0.05);
        Assert.Equal(exact.Expect(Math.Abs), draws.Average(Math.Abs), 0.02);
    }

    [Fact]
    public void A_set_value_acts_through_a_scale_a_bend_and_a_threshold()
    {
        // The scale is log(1000 x), so x1 = 1 stands at 6.9, and the bend holds that at 1.
        var model = Known(
            [Logarithmic, Logarithmic, Binary],
            Variable(0, Steady()),
            Variable(1, Steady(0.25), Constant(0, 1.2)),
            Variable(2, Steady(), new Term(new Bend(0, 1, -1, 1), 0.9, 0, 0, null))
        );

        var forecast = model.Forecast(
            new()
            {
                Set = Values(("x1", 1)),
                Horizon = 2,
                Draws = 20_000,
            }
        );

        var exact = new LogNormal(0.2 * Math.Log(1000), 0.5);
        Assert.Equal(exact.Mean, forecast["x2"].Mean, 0.015 * exact.Mean);
        Assert.Equal(exact.InverseCumulativeDistribution(0.95), forecast["x2"].Upper, 0.05 * exact.Mean);
        Assert.Equal(Normal.CDF(0, 1, 0.4), forecast["x3", 2].Mean, 0.012);
    }

    [Theory]
    [InlineData(ReadingKind.Binary)]
    [InlineData(ReadingKind.Count)]
    [InlineData(ReadingKind.Bounded)]
    public void A_rare_event_counts_in_full_toward_the_mean(ReadingKind kind)
    {
        // As in fitted data, the events are many of the column's standard deviations tall.
        var units = new Units(Recorded.As(kind), new Scaling(0, 0.02));
        var model = Known([units], Variable(0, Steady(2500), Level with { Mean = -100 }));

        var forecast = model.Forecast(new() { Draws = 20_000, KeepDraws = true }).Values[0];

        Assert.Equal(forecast.Draws.Average(), forecast.Value.Mean, 1e-12);
        Assert.Equal((0, 0), (forecast.Value.Lower, forecast.Value.Upper));
        MonteCarlo.AssertMean(new GridPosterior(-100, 50, _ => 1).Expect(units.Restore), forecast.Draws);
    }

    [Fact]
    public void A_value_beyond_a_bound_gets_a_warning()
    {
        var model = Known([Binary, Reading.Plain], Variable(0, Steady()), Variable(1, Steady(), Constant(0, 1)));

        Assert.Empty(model.Forecast(new() { Set = Values(("x1", 1)) }).Warnings);
        Assert.Matches("'x1' lies beyond a bound", Assert.Single(model.Forecast(new() { Set = Values(("x1", 2)) }).Warnings));
    }

    private static CausalModel Known(Reading[] readings, params Mechanism[] mechanisms) =>
        Known([.. readings.Select(reading => new Units(reading, new Scaling(0, 1)))], mechanisms);

    private static CausalModel Known(Units[] units, params Mechanism[] mechanisms)
    {
        var plain = Oracle.Of(mechanisms, Tabulated.Table([.. mechanisms.Select((_, v) => ($"x{v + 1}", new double[3]))]));
        var recording = plain.Fitted.Recordings[0];
        recording = recording with { State = [.. recording.State.Select((state, v) => state with { Units = units[v] })] };
        return new CausalModel(plain.Graph, plain.Fitted with { Recordings = [recording] }, plain.Method, plain.Seed);
    }

    private static double[] Draws(CausalModel model, string variable, ForecastOptions options) =>
        [
            .. model
                .Forecast(options with { Draws = 10_000, KeepDraws = true })
                .Values.Single(value => value.Variable == variable)
                .Draws,
        ];

    private static Dictionary<string, double> Values(params (string Name, double Value)[] values) => values.ToDictionary();
}
