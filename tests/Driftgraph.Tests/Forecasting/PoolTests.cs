using System.Text.RegularExpressions;
using CsCheck;
using Driftgraph.Data;
using Driftgraph.Files;
using Driftgraph.Fitted.Members;
using Driftgraph.Forecasting.Pooling;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Distributions;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Forecasting;

public class PoolTests
{
    [Fact]
    public void Smoothing_is_Holts_damped_recursion()
    {
        double[] values = [0, 2, 3, double.NaN, 7, 6];
        var (level, slope) = (0.0, 0.0);
        foreach (double value in values)
        {
            double expected = level + (0.9 * slope),
                next = double.IsNaN(value) ? expected : (0.5 * value) + (0.5 * expected);
            (level, slope) = (next, (0.4 * (next - level)) + (0.6 * 0.9 * slope));
        }

        double[] forecast = new ExponentialSmoothing(Series(values), new Gains(0.5, 0.4, 0.9, 0)).Forecast(values.Length, 2);

        Assert.Equal(level + (0.9 * slope), forecast[0], 1e-12);
        Assert.Equal(level + (1.71 * slope), forecast[1], 1e-12);
    }

    [Fact]
    public void The_regression_finds_least_squares_and_shrugs_off_an_outlier()
    {
        var (regression, random) = (new RobustRegression([(0, 100, 0), (0, 100, 0)], noiseVariance: 1), Random(1));
        double[] x = [.. Enumerable.Range(0, 400).Select(_ => random.NextNormal())],
            y = Array.ConvertAll(x, value => 1 + (2 * value) + random.NextNormal());

        Array.ForEach([.. x.Zip(y)], row => regression.Learn([1, row.First], row.Second));
        regression.Learn([1, 3], 1000);

        Assert.Equal(LeastSquares.Fit(y, [x]).Slopes[0], regression.Coefficients[1], 0.02);
    }

    [Fact]
    public void A_vector_autoregression_iterates_to_the_true_forecast()
    {
        var table = Draw(1500, 2, Variable(0, Steady(), Constant(0, 0.8, 1)), Variable(1, Steady(0.1), Constant(0, 1, 1))).Table;
        SeasonalSeries[] all = [Series(table.Column(0).ToArray()), Series(table.Column(1).ToArray())];
        Inputs InputsOf(int v) => new([v, 1 - v], Lags: 1);

        var model = new BayesianAutoregression(
            all,
            v => (InputsOf(v), new ShrunkenEquation(all, InputsOf(v)).Tune()),
            1400,
            Workers.Single
        );

        Assert.All([1400, 1450, 1500], known =>
            Assert.All([0, 2], step =>
                Assert.Equal(Math.Pow(0.8, step) * table.Column(0)[known - 1], model.Forecast(known, 3)[1][step], 0.2)
            )
        );
    }

    [Fact]
    public void Stacking_runs_from_the_prior_to_the_inverse_variances()
    {
        var errors = new SymmetricMatrix(2, [1, 0, 4]);

        Assert.Equal([0.5, 0.5], Stacking.Weights(errors, [1, 1], cases: 0));
        Assert.Equal(0.8, Stacking.Weights(errors, [1, 1], cases: 1e4)[0], 0.01);
    }

    [Fact]
    public void Stacked_weights_are_a_distribution_that_errs_no_more_than_the_prior() =>
        Seeded.Sample(Gen.Select(Gen.Int, Gen.Int[1, 500]), 50, sample =>
        {
            var (random, errors) = (Random(sample.Item1), new SymmetricMatrix(4));
            double[] sizes = [.. Enumerable.Range(0, 4).Select(_ => Math.Exp(2 * random.NextNormal()))],
                prior = [0.4, 0.2, 0.2, 0.2];
            for (int row = 0; row < 10; row++)
            {
                double shared = random.NextNormal();
                errors.AddOuter(Array.ConvertAll(sizes, size => shared + (size * random.NextNormal())), 1);
            }

            double[] weights = Stacking.Weights(errors, prior, sample.Item2);

            Assert.Equal(1, weights.Sum(), 1e-12);
            Assert.InRange(Vectors.Dot(weights, errors.Times(weights)), 0, Vectors.Dot(prior, errors.Times(prior)));
        });

    [Fact]
    public void The_weight_goes_to_those_who_see_the_cause_and_survives_saving()
    {
        using var scratch = new Scratch();
        var table = Draw(300, 3, Variable(0, Steady()), Variable(1, Steady(0.1), Constant(0, 1, 1))).Table;
        var model = Causal.Fit(table.Slice(0, 290));
        ModelFile.Save(model, scratch["model.json"]);

        var forecast = ModelFile.Load(scratch.Folder).Update(table.Slice(290, 10)).Forecast(new() { Threads = 1 });

        Assert.InRange(
            forecast.Weights.Where(w => w is { Variable: "x2", Member: "graph" or "all-variables" }).Sum(w => w.Weight),
            0.8,
            1
        );
        Assert.Equal(table.Column(0)[^1], forecast["x2"].Mean, 0.2);
        Assert.Equal(forecast["x2"], model.Update(table.Slice(290, 10)).Forecast(new() { Threads = 3 })["x2"]);
    }

    [Fact]
    public void Of_two_members_with_the_same_errors_the_one_that_erred_longer_ago_weighs_more()
    {
        var random = Random(5);
        double[] errors = [.. Enumerable.Range(0, 200).Select(row => (row < 100 ? 3 : 1) * random.NextNormal())];
        double[][][] forecasts = [.. errors.Zip(errors.Reverse(), (early, late) => new double[][] { [early], [late] })];

        var verdict = new TrackRecord(forecasts, new double[200], new Units(Reading.Plain, new Scaling(0, 1)), [1, 1])
            .Verdicts(1)
            .Single();

        Assert.InRange(verdict.Weights[0], 0.6, 1);
    }

    [Fact]
    public void A_doubted_graph_weighs_less()
    {
        using var scratch = new Scratch();
        ModelFile.Save(Causal.Fit(Draw(80, 7, Variable(0, Steady(), Constant(0, 0.6, 1))).Table), scratch["model.json"]);
        double GraphWeight(double doubt)
        {
            string saved = File.ReadAllText(scratch["model.json"]);
            File.WriteAllText(scratch["model.json"], Regex.Replace(saved, "(?<=\"doubt\":)[^,}]+", $"{doubt}"));
            return ModelFile.Load(scratch.Folder).Forecast().Weights.Single(weight => weight.Member == "graph").Weight;
        }

        Assert.InRange(GraphWeight(doubt: 1), 0, 0.6 * GraphWeight(doubt: 0));
    }

    [Fact]
    public void The_pool_catches_a_trend_that_began_after_the_fit()
    {
        var table = Draw(200, 4, Variable(0, Steady())).Table.Map((_, row, value) => value + (0.1 * Math.Max(0, row - 120)));

        var forecast = Causal.Fit(table.Slice(0, 120)).Update(table.Slice(120, 80)).Forecast();

        Assert.InRange(8, forecast["x1"].Lower, forecast["x1"].Upper);
        Assert.InRange(forecast.Weights[0].Weight, 0, 0.2);
    }

    [Fact]
    public void Pooled_intervals_hold_their_level_near_and_far()
    {
        // Coverage is a promise over fits as well as over origins.
        var hits = new List<(bool Near, bool Far)>();
        foreach (
            var table in Enumerable
                .Range(1, 12)
                .Select(seed => Draw(250, seed, Variable(0, Volatile(0.7), Constant(0, 0.7, 1))).Table)
        )
        {
            var model = Causal.Fit(table.Slice(0, 120));
            for (int row = 120; row < 240; model = model.Update(table.Slice(row, 6)), row += 6)
            {
                var forecast = model.Forecast(
                    new()
                    {
                        Horizon = 6,
                        Draws = 200,
                        Seed = row,
                        Threads = 1,
                    }
                );
                bool Hit(int step) =>
                    table.Column(0)[row + step - 1] is var value
                    && forecast["x1", step].Lower <= value
                    && value <= forecast["x1", step].Upper;
                hits.Add((Hit(1), Hit(6)));
            }
        }

        MonteCarlo.AssertMean(0.9, hits.Select(hit => hit.Near ? 1.0 : 0));
        MonteCarlo.AssertMean(0.9, hits.Select(hit => hit.Far ? 1.0 : 0));
    }

    [Fact]
    public void A_running_total_never_falls()
    {
        var random = Random(6);
        double total = 0;
        double[] totals =
        [
            .. Enumerable.Range(0, 80).Select(_ => total += Poisson.Sample(random, 0.7) * random.NextUniform(1, 2)),
        ];

        var forecast = Causal.Fit(new SeriesTable(["total"], [totals])).Forecast(new() { Horizon = 3, KeepDraws = true });

        Assert.All(forecast.Values[0].Draws, draw => Assert.True(draw >= total - 1e-9));
        Assert.All(forecast.Values[1].Draws.Zip(forecast.Values[2].Draws), pair => Assert.True(pair.First <= pair.Second));
    }

    private static SeasonalSeries Series(double[] values) =>
        new(values, new Waves([], [.. Enumerable.Range(0, values.Length + 3).Select(row => (double)row)], values.Length));
}
