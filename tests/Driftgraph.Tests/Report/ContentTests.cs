using System.Text.Json;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Report;
using Driftgraph.Report.Content;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Tests.Report;

public sealed class ContentTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_page_carries_the_models_own_paths_forecasts_and_responses()
    {
        var (model, table) = Pages.Reversal;
        var results = Pages.Results(Pages.Save(scratch, model, table));
        var path = model.Coefficients().Single();
        var forecast = model.Forecast(new ForecastOptions { Horizon = 12 });
        var response = model.Effects(new EffectOptions { Horizon = 12 }).Responses.Single(r => r.Cause != r.Effect);
        var shock = results.GetProperty("responses").GetProperty("shocks")[0].GetProperty("responses").EnumerateArray();

        AssertBand(240, row => path[row], results.GetProperty("recordings")[0].GetProperty("strengths")[0].GetProperty("band"));
        AssertBand(
            12,
            i => forecast["answer", i + 1],
            results.GetProperty("forecast").GetProperty("variables")[1].GetProperty("outer")
        );
        AssertBand(
            13,
            i => response.Steps[i],
            shock.Single(r => r.GetProperty("effect").ValueEquals("answer")).GetProperty("steps")
        );
    }

    [Fact]
    public void A_path_that_moves_is_carried_whole_even_if_its_edge_is_not_called_drifting()
    {
        var (model, table) = Pages.Reversal;
        var graph = model.Graph with { Edges = [model.Graph.Edges.Single() with { Drifting = false }] };
        var results = Pages.Results(Pages.Save(scratch, new CausalModel(graph, model.Fitted, model.Method, model.Seed), table));
        var path = model.Coefficients().Single();
        AssertBand(240, row => path[row], results.GetProperty("recordings")[0].GetProperty("strengths")[0].GetProperty("band"));
    }

    [Fact]
    public void The_same_model_gives_the_same_bytes()
    {
        var (model, table) = Pages.Reversal;
        using var alone = new MemoryStream();
        new FitPage(model, table, 0.9, Origin.Library) { Threads = 1 }.Write(alone);
        Assert.Equal(alone.ToArray(), File.ReadAllBytes(Pages.Save(scratch, model, table)));
    }

    [Fact]
    public void Another_table_is_refused_and_nothing_is_written()
    {
        var error = Assert.Throws<InputException>(() => Pages.Save(scratch, Pages.Reversal.Model, Systems.Chain(50, 1).Table));
        Assert.Contains("fitted to", error.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void A_sign_changes_only_from_one_clear_period_to_another()
    {
        double[] means = [2, 2, 0.5, -0.5, 3, 0, -2, -2, -2, 2];
        var history = new SignHistory(means.Length, row => new Estimate(means[row], means[row] - 1, means[row] + 1));

        Assert.Equal([new(1, 0, 1), new(1, 4, 4), new(-1, 6, 8), new(1, 9, 9)], history.Periods);
        Assert.Equal([6, 9], history.Reversals.Select(period => period.First));
        Assert.Equal([0, 6], history.Longest(2).Select(period => period.First));
        Assert.Equal((4, 3), (history.RowsWith(1), history.RowsWith(-1)));
    }

    [Theory]
    [InlineData(1000, 100, 1000)]
    [InlineData(100_000, 9, 25_000)]
    [InlineData(5_000_000, 1_000_000, 25)]
    public void Kept_rows_run_from_the_first_to_the_last_within_the_budget(int rows, int paths, int expected)
    {
        var kept = KeptRows.Of(rows, paths);
        int[] chosen = [.. Enumerable.Range(0, kept.Count).Select(kept.Row).Distinct()];
        Assert.Equal((expected, 0, rows - 1), (chosen.Length, chosen[0], chosen[^1]));
    }

    [Fact]
    public void Residuals_under_the_true_mechanism_are_standard_normal_even_in_the_tails()
    {
        var truth = Systems.Variable(0, Systems.Skewed with { Volatility = Systems.Volatile().Volatility });
        double[] values = Systems.Draw(20_000, 5, truth).Table.Column(0).ToArray();
        var design = new Design(truth, values, _ => new FeatureColumn(values, new double[values.Length]));
        double[] sorted = [.. QuantileResiduals.Of(design, truth).Order()];

        // The outer quantiles have a standard error of 0.035.
        Assert.All([0.005, 0.2, 0.5, 0.8, 0.995], p =>
            Assert.Equal(Normal.InvCDF(0, 1, p), sorted[(int)(p * sorted.Length)], 0.12)
        );
    }

    [Fact]
    public void Residual_tests_keep_their_size_on_noise_and_find_patterns()
    {
        var random = Systems.Random(2);
        Recording[] whole = [new("", 0, TimeAxis.Numbered(300))];
        double[] Noise() => [.. Enumerable.Range(0, 300).Select(row => row % 17 == 0 ? double.NaN : random.NextNormal())];

        // Twenty alarms are expected, give or take 4.4.
        Assert.InRange(Enumerable.Range(0, 400).Count(_ => new ResidualSummary(Noise(), whole).Independence < 0.05), 6, 34);
        Assert.InRange(
            new ResidualSummary([.. Noise().Select((e, row) => e + Math.Sin(row / 8.0))], whole).Independence,
            0,
            1e-4
        );
        Assert.InRange(new ResidualSummary([.. Noise().Select((e, row) => row < 150 ? e : 4 * e)], whole).SteadySize, 0, 1e-4);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(20)]
    public void Residual_tests_keep_their_size_over_many_short_recordings(int rows)
    {
        var random = Systems.Random(3);
        Recording[] units =
        [
            .. Enumerable.Range(0, 240 / rows).Select(unit => new Recording($"{unit}", unit * rows, TimeAxis.Numbered(rows))),
        ];
        double[] Levelled() => [.. Enumerable.Range(0, 240).Select(row => (row / rows % 3) + random.NextNormal())];

        // Ten alarms are expected, give or take 3.1, and fewer would do no harm.
        Assert.InRange(Enumerable.Range(0, 200).Count(_ => new ResidualSummary(Levelled(), units).Independence < 0.05), 0, 19);
        Assert.InRange(new ResidualSummary([.. Levelled().Select((e, row) => e + (2 * (row % 2)))], units).Independence, 0, 1e-3);
    }

    [Fact]
    public void Fit_writes_the_report_update_refreshes_it_and_graph_only_calls_it_stale()
    {
        string[] reading = [Tool.Example, "--columns", "interest,inflation"];
        string[] fit = ["fit", .. reading, "--lags", "1", "--until", "1979"];
        JsonElement Results() => Pages.Results(scratch["report.html"]);

        Pages.Run(scratch, [.. fit, "--graph-only"]);
        Assert.False(File.Exists(scratch["report.html"]));

        Pages.Run(scratch, [.. fit, "--seed", "7"]);
        Assert.Equal(7, Results().GetProperty("seed").GetInt32());
        Assert.Contains("--until 1979 --seed 7", Results().GetProperty("command").GetString(), StringComparison.Ordinal);

        Pages.Run(scratch, ["update", scratch.Folder, "--refresh", .. reading, "--since", "1980"]);
        Assert.Equal(202, Results().GetProperty("recordings")[0].GetProperty("rows").GetInt32());
        Assert.False(Results().TryGetProperty("residuals", out _));

        Assert.Contains(
            "still holds report.html",
            Tool.Run([.. fit, "--graph-only", "--out", scratch.Folder]).Error,
            StringComparison.Ordinal
        );
    }

    private static void AssertBand(int count, Func<int, Estimate> expected, JsonElement band)
    {
        var carried = Pages.Band(band);
        Assert.Equal(count, carried.Length);
        Assert.All(carried, (estimate, i) =>
        {
            Assert.Equal(expected(i).Mean, estimate.Mean, 1e-5);
            Assert.Equal(expected(i).Lower, estimate.Lower, 1e-5);
            Assert.Equal(expected(i).Upper, estimate.Upper, 1e-5);
        });
    }
}
