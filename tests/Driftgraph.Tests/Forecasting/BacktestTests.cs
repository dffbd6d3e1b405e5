using CsCheck;
using Driftgraph.Backtests;
using Driftgraph.Baselines;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Distributions;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Forecasting;

public class BacktestTests
{
    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 3)]
    public void Nothing_after_an_origin_reaches_its_prediction(bool nowcast, int horizon)
    {
        // Rows are numbered from one. The prediction of row 86 may see the first `seen` rows and, in a nowcast, x1 in its own.
        var table = Draw(90, 1, Variable(0, Steady(), Constant(0, 0.7, 1)), Variable(1, Steady(), Drifting(0)))
            .Table.Map((c, row, value) => row + c == 80 ? double.NaN : value);
        int seen = 86 - horizon;
        var altered = table.Map(
            (column, row, value) => row < seen || (nowcast && row == seen && column == 0) ? value : (30 * value) + 9
        );
        var options = new BacktestOptions("x2", "81")
        {
            Nowcast = nowcast,
            Horizon = horizon,
            RefitEvery = 5,
        };
        Estimate[] At(Backtest backtest, string time) =>
            [.. backtest.Predictions.Where(p => p.Time == time).Select(p => p.Prediction)];

        var (plain, other) = (Causal.Backtest(table, options), Causal.Backtest(altered, options));

        Assert.Equal(11, At(plain, "86").Length);
        Assert.All(["83", "85", "86"], time => Assert.Equal(At(plain, time), At(other, time)));
        Assert.All(At(plain, "87").Zip(At(other, "87")), pair => Assert.NotEqual(pair.First, pair.Second));
    }

    [Fact]
    public void Several_targets_and_horizons_score_as_each_would_alone_from_the_same_fit()
    {
        var table = Draw(70, 1, Variable(0, Steady(), Constant(0, 0.7, 1)), Variable(1, Steady(), Constant(0, 1, 1))).Table;
        var options = new BacktestOptions("x2", "61")
        {
            Horizon = 3,
            RefitEvery = 99,
            Baselines = ["ar", "ets", "bvar"],
        };

        var together = Causal.Backtest(
            table,
            options with
            {
                Target = "x1",
                Horizon = 1,
                OtherTargets = ["x2"],
                OtherHorizons = [3],
            }
        );

        Assert.Equal([("x1", 1), ("x1", 3), ("x2", 1), ("x2", 3)], together.All.Select(run => (run.Target, run.Horizon)));
        Assert.Equal(Causal.Backtest(table, options).Predictions, together.Others[^1].Predictions);
    }

    [Fact]
    public void The_seasonal_baselines_find_a_season()
    {
        var noise = Draw(134, 2, Variable(0, Steady())).Table;
        var months = TimeAxis.Dated([.. Enumerable.Range(0, 134).Select(month => new DateTime(2000, 1, 1).AddMonths(month))]);
        double[] values = [.. noise.Column(0).ToArray().Select((value, row) => value + (row % 12 == 11 ? 12 : 0))];

        var backtest = Causal.Backtest(
            new SeriesTable(["x"], [values], months),
            new BacktestOptions("x", "2010")
            {
                Horizon = 14,
                RefitEvery = 99,
                Baselines = ["seasonal-naive", "ets", "bvar"],
            }
        );

        Assert.Equal(values[120 - 24], backtest.Predictions[1].Prediction.Mean, 1e-9);
        Assert.All(backtest.Scores, score => Assert.InRange(score.Rmse, 0.5, 2));
    }

    [Fact]
    public void A_column_that_starts_late_sits_out_the_first_fits_and_then_helps()
    {
        var table = Draw(160, 3, Variable(0, Steady()), Variable(1, Steady(0.01), Constant(0, 1, 1)))
            .Table.Map((column, row, value) => column == 0 && row < 90 ? double.NaN : value);

        var backtest = Causal.Backtest(
            table,
            new BacktestOptions("x2", "81")
            {
                RefitEvery = 60,
                Baselines = ["lasso"],
                Fit = new() { Knowledge = new() { Forbidden = [new("x2", "x1")] } },
            }
        );

        var own = backtest.Predictions.Where(prediction => prediction.Method == "driftgraph").ToArray();
        Assert.Equal(80, own.Length);
        Assert.Contains("leave out 'x1'", backtest.Warnings[0], StringComparison.Ordinal);
        Assert.True(own[60..].Average(p => p.SquaredError) < own[..60].Average(p => p.SquaredError) / 10);
    }

    [Fact]
    public void On_a_linear_system_every_regression_finds_the_noise_floor()
    {
        var table = Draw(400, 2, Variable(0, Steady()), Variable(1, Steady(0.25), Constant(0, 2), Constant(1, 0.5, 1)))
            .Table.Map((_, _, value) => (10 * value) + 100);

        var backtest = Causal.Backtest(
            table,
            new BacktestOptions("x2", "301")
            {
                Nowcast = true,
                RefitEvery = 100,
                Fit = new() { Lags = 1 },
            }
        );

        var scores = backtest.Scores.ToDictionary(score => score.Method);
        Assert.All(
            scores.Values.Where(score => score.Method is not ("random-walk" or "ar" or "seasonal-naive" or "ets")),
            score =>
            {
                Assert.Equal(5, score.Rmse, 0.8);
                Assert.Equal(5 / Math.Sqrt(Math.PI), score.Crps, 0.5);
                Assert.Equal(-0.5 * Math.Log(2 * Math.PI * Math.E * 25), score.LogScore, 0.2);
                Assert.Equal(0.9, score.Coverage, 0.08);
            }
        );
        Assert.Equal(10 * Math.Sqrt(4.25), scores["ar"].Rmse, 3.0);
        Assert.True(scores["random-walk"] is { Wilcoxon: < 1e-6, DieboldMariano: < 1e-4 });
    }

    [Fact]
    public void The_CRPS_of_draws_approaches_the_closed_form()
    {
        double[] draws = [.. Enumerable.Range(0, 10_000).Select(i => Normal.InvCDF(3, 2, (i + 0.5) / 10_000))];

        Assert.All([3.0, 0, 10], outcome =>
            Assert.Equal(ForecastScores.Crps(3, 2, outcome), ForecastScores.Crps(draws, outcome), 1e-3)
        );
    }

    [Fact]
    public void The_signed_rank_test_equals_an_enumeration_of_signs() => Seeded.Sample(Gen.Int[-4, 6].Array[1, 9], 50, numbers =>
        {
            int[] nonzero = [.. numbers.Where(number => number != 0)];
            double[] ranks =
            [
                .. nonzero.Select(a =>
                    nonzero.Count(b => Math.Abs(b) < Math.Abs(a)) + ((nonzero.Count(b => Math.Abs(b) == Math.Abs(a)) + 1) / 2.0)
                ),
            ];
            double observed = ranks.Where((_, i) => nonzero[i] > 0).Sum();

            double expected = Enumerable
                .Range(0, 1 << ranks.Length)
                .Average(signs => ranks.Where((_, i) => (signs >> i & 1) == 1).Sum() >= observed ? 1.0 : 0);

            Assert.Equal(expected, PairedTests.Wilcoxon([.. numbers.Select(number => (double)number)]), 1e-12);
        });

    [Fact]
    public void One_step_ahead_Diebold_Mariano_is_the_t_test()
    {
        // Mean 2 and standard deviation √2.5 over five values.
        Assert.Equal(
            StudentT.CDF(0, 1, 4, -2 / Math.Sqrt(2.5 / 5)),
            PairedTests.DieboldMariano([0, 3, 1, 4, 2], horizon: 1).Value,
            1e-12
        );
        Assert.Null(PairedTests.DieboldMariano([1, 1, 1], horizon: 1));
    }

    [Fact]
    public void On_orthogonal_predictors_the_lasso_is_soft_thresholding()
    {
        double[][] x =
        [
            [1, 1],
            [1, -1],
            [-1, 1],
            [-1, -1],
        ];

        double[] weights = Lasso.Solve(
            new CentredMoments(new Sample(x, [.. x.Select(row => 7 - (2 * row[0]) + (0.3 * row[1]))])),
            lambda: 0.5
        );

        Assert.Equal([-1.5, 0], weights.Select(weight => Math.Round(weight, 9)));
    }

    [Fact]
    public void The_Gaussian_process_learns_a_curve()
    {
        var random = Random(3);
        double[][] x = [.. Enumerable.Range(0, 120).Select(_ => new[] { random.NextUniform(-2, 2) })];
        var sample = new Sample(x, [.. x.Select(row => Math.Cos(2 * row[0]) + (0.1 * random.NextNormal()))]);

        var prediction = GaussianProcess.Tune(sample).Predict(sample, [1.2]);

        Assert.Equal(Math.Cos(2.4), prediction.Mean, 0.08);
        Assert.Equal(0.1, Math.Sqrt(prediction.Variance), 0.03);
    }
}
