using Driftgraph.Tests.Support;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Discovery;

/// <summary>Events, counts, ratings, piles and scales, from a table to its forecasts.</summary>
public class ReadingFitTests
{
    private const int Rows = 300;
    private static readonly double[] Cause = Normals(Rows, 1, persistence: 0.7);

    private static readonly SeriesTable Multiplicative = Table(
        ("price", Column(Rows, row => 20 * Math.Exp(0.7 * Cause[row]))),
        ("sales", Noisy(Rows, 2, (row, z) => 900 * Math.Exp((-0.8 * 0.7 * Cause[Math.Max(row - 1, 0)]) + (0.15 * z))))
    );

    [Theory]
    [InlineData(ReadingKind.Binary, 0, 1)]
    [InlineData(ReadingKind.Count, 0, double.PositiveInfinity)]
    [InlineData(ReadingKind.Rating, 1, 5)]
    [InlineData(ReadingKind.Bounded, 0, double.PositiveInfinity)]
    public void A_recorded_effect_is_not_taken_for_the_cause_and_keeps_its_range(ReadingKind kind, double least, double most)
    {
        double Record(double value) =>
            Math.Clamp(
                kind == ReadingKind.Bounded ? value : Math.Round(value + (kind == ReadingKind.Rating ? 3 : 0)),
                least,
                most
            );
        var table = Table(("x", Cause), ("y", Noisy(Rows, 2, (row, z) => Record(Cause[row] + (0.7 * z)))));

        var model = Causal.Fit(table);
        var forecast = model.Forecast(
            new()
            {
                Given = new Dictionary<string, double> { ["x"] = 1 },
                Horizon = 3,
                KeepDraws = true,
            }
        );

        Assert.Equal(kind, model.Graph.Variable("y").Reading);
        Assert.Equal(["x -> y"], model.Graph.Chosen());
        Assert.Equal(new GridPosterior(1, 0.7, _ => 1).Expect(Record), forecast["y"].Mean, 0.12);
        Assert.All(forecast.Values.Where(value => value.Variable == "y").SelectMany(value => value.Draws), draw =>
            Assert.Equal(kind == ReadingKind.Bounded ? Math.Max(draw, 0) : Math.Clamp(Math.Round(draw), least, most), draw)
        );
    }

    [Fact]
    public void The_strength_of_an_edge_into_an_event_is_the_slope_of_its_probability()
    {
        var model = Causal.Fit(Table(("x", Cause), ("y", Noisy(Rows, 2, (row, z) => Cause[row] + z > 0.5 ? 1 : 0))));

        var path = model.Coefficients().Single(path => path.Edge == new Edge("x", "y", 0));

        Assert.All(Enumerable.Range(1, Rows - 1), row => Assert.Equal(Normal.PDF(0.5, 1, Cause[row]), path[row].Mean, 0.07));
    }

    [Fact]
    public void A_rare_event_has_its_probability_as_its_mean_and_is_no_surprise_in_an_update()
    {
        int[] events = [70, 333, 410];
        var model = Causal.Fit(Table(("fault", Column(600, row => events.Contains(row) ? 1 : 0))));
        var warnings = new List<string>();

        model.Update(Table(("fault", [0, 1])), onWarning: warnings.Add);

        Assert.Equal(3.0 / 600, model.Forecast(new() { Draws = 20_000 })["fault"].Mean, 0.003);
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_log_scale_is_found_and_strengths_are_slopes_in_the_datas_own_units()
    {
        var model = Causal.Fit(Multiplicative);

        var path = model.Coefficients().Single(path => path.Edge.Effect == "sales");

        Assert.All(model.Graph.Variables, variable => Assert.Equal(ScaleKind.Log, variable.Scale));
        Assert.Equal(new Edge("price", "sales", 1), path.Edge);
        double Slope(int row) => -0.8 * Multiplicative.Column("sales")[row] / Multiplicative.Column("price")[row - 1];
        Assert.All(Enumerable.Range(1, Rows - 1), row => Assert.Equal(1, path[row].Mean / Slope(row), 0.05));
        Assert.Equal(path[Rows - 1], model.Effects().Direct.Single(effect => effect.Edge == path.Edge).Strength);
        Assert.Equal(0.15, model.Volatilities()[1][50].Mean / Multiplicative.Column("sales")[50], 0.02);
    }

    [Fact]
    public void Options_override_scales_and_readings_and_a_name_wins_over_a_pattern()
    {
        var options = new FitOptions
        {
            Scales = new Dictionary<string, ScaleKind> { ["sales"] = ScaleKind.Sqrt, ["*"] = ScaleKind.Linear },
            Readings = new Dictionary<string, ReadingKind> { ["pr*"] = ReadingKind.Bounded },
        };

        var graph = Causal.FindGraph(Multiplicative.Slice(0, 60), options);

        Assert.Equal(
            [(ScaleKind.Linear, ReadingKind.Bounded), (ScaleKind.Sqrt, ReadingKind.Continuous)],
            graph.Variables.Select(variable => (variable.Scale, variable.Reading))
        );
    }

    [Fact]
    public void An_option_that_does_not_suit_the_data_gets_a_clear_error()
    {
        var table = Table(("x", Cause), ("y", Normals(Rows, 2)));
        void AssertRefused(string message, FitOptions options) =>
            Assert.Matches(message, Assert.Throws<InputException>(() => Causal.FindGraph(table, options)).Message);
        static Dictionary<string, T> For<T>(string name, T choice) => new() { [name] = choice };

        AssertRefused("--scale: 'x' has negative values", new() { Scales = For("x", ScaleKind.Log) });
        AssertRefused("--scale.*'z'", new() { Scales = For("z", ScaleKind.Log) });
        AssertRefused("'y' has more than two values", new() { Readings = For("y", ReadingKind.Binary) });
        AssertRefused("'y' is not made of whole steps", new() { Readings = For("y", ReadingKind.Count) });
        AssertRefused("no kind 99", new() { Readings = For("y", (ReadingKind)99) });
        AssertRefused("period of a season", new() { Seasons = [1.5] });
        AssertRefused("period of a season", new() { Seasons = [double.NaN] });
        AssertRefused("paper's model has no seasons", new() { Seasons = [7], Method = FitMethod.Saem });
    }

    [Fact]
    public void A_backtest_scores_an_event_by_its_probability()
    {
        var table = Table(("x", Cause), ("y", Noisy(Rows, 2, (row, z) => Cause[row] + z > 0 ? 1 : 0)));

        var backtest = Causal.Backtest(
            table,
            new("y", "281")
            {
                Nowcast = true,
                RefitEvery = 20,
                Baselines = [],
            }
        );

        // A probit regression of the same rows, by maximum likelihood.
        double Loss(double level, double slope) =>
            -Enumerable
                .Range(1, 279)
                .Sum(row => Math.Log(Normal.CDF(0, 1, ((2 * table.Column("y")[row]) - 1) * (level + (slope * Cause[row])))));
        var (level, slope) = FindMinimum.OfFunction(Loss, 0.1, 1);
        Assert.Equal(20, backtest.Predictions.Count);
        Assert.All(backtest.Predictions.Zip(Cause[280..]), pair =>
        {
            var (mean, outcome) = (pair.First.Prediction.Mean, pair.First.Outcome);
            Assert.Equal(Normal.CDF(0, 1, level + (slope * pair.Second)), mean, 0.05);
            Assert.Equal(outcome == 1 ? mean : 1 - mean, Math.Exp(pair.First.LogScore), 0.001);
        });
    }

    [Fact]
    public void A_baseline_is_scored_on_the_same_event()
    {
        var table = Table(("y", Noisy(80, 2, (_, z) => z > 1 ? 1 : 0)));

        var backtest = Causal.Backtest(table, new("y", "61") { RefitEvery = 20, Baselines = ["ar"] });

        var predictions = backtest.Predictions.Where(prediction => prediction.Method == "ar").ToArray();
        Assert.Equal(20, predictions.Length);
        Assert.All(predictions, each =>
        {
            var (mean, _, upper) = each.Prediction;
            double none = Normal.CDF(mean, (upper - mean) / Normal.InvCDF(0, 1, 0.95), 0.5);
            Assert.Equal(each.Outcome == 0 ? none : 1 - none, Math.Exp(each.LogScore), 1e-9);
        });
    }

    [Fact]
    public void A_backtest_scores_a_scaled_variable_in_its_own_units()
    {
        var backtest = Causal.Backtest(Multiplicative, new("sales", "281") { RefitEvery = 20, Baselines = [] });

        double truth = Enumerable
            .Range(280, 20)
            .Average(row =>
                LogNormal.PDFLn(Math.Log(900) - (0.8 * 0.7 * Cause[row - 1]), 0.15, Multiplicative.Column("sales")[row])
            );
        Assert.Equal(truth, backtest.Scores[0].LogScore, 0.1);
    }
}
