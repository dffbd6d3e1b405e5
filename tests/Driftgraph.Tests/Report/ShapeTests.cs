using System.Text.Json;
using Driftgraph.Report.Content;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Report;

/// <summary>The curves, percentages and seasons that a page carries, against the system that made the data.</summary>
public sealed class ShapeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_curve_follows_the_true_bend_over_the_observed_range()
    {
        var curve = Link("strain").GetProperty("curve");
        var (values, changes) = (Pages.Numbers(curve.GetProperty("values")), Pages.Band(curve.GetProperty("changes")));
        double[] load = Pages.Measured.Table.Column("load").ToArray();

        Assert.Equal(load.Min(), values[0], 1e-3);
        Assert.Equal(load.Max(), values[^1], 1e-3);
        Assert.All(changes, (change, i) => Assert.Equal(Math.Abs(values[i]), change.Mean, 1.5));
        Assert.InRange(changes[0].Upper - changes[0].Lower, 0.1, 3);
    }

    [Fact]
    public void A_curve_of_a_binary_effect_is_a_change_in_its_chance()
    {
        var random = Systems.Random(3);
        double[] load = [.. Enumerable.Range(0, 800).Select(_ => random.NextNormal())];
        double[] alarm =
        [
            .. load.Select((_, row) => (3 * Math.Abs(load[Math.Max(row - 1, 0)])) + random.NextNormal() > 2.5 ? 1.0 : 0),
        ];
        var model = Causal.Fit(new SeriesTable(["load", "alarm"], [load, alarm]), new FitOptions { Lags = 1 });

        var curve = Recording(model, null).GetProperty("links")[0].GetProperty("curve");

        // The alarm all but never sounds at a load of zero, and always at either extreme.
        var changes = Pages.Band(curve.GetProperty("changes"));
        Assert.All([changes[0], changes[^1]], change => Assert.InRange(change.Mean, 0.9, 1));
        Assert.All(changes, change => Assert.InRange(change.Upper, -0.1, 1));
    }

    [Fact]
    public void A_link_between_log_scales_has_its_percentage_and_its_typical_slope()
    {
        var model = Pages.Measured.Model;
        int edge = model.Graph.Edges.Index().Single(entry => entry.Item.Edge == new Edge("budget", "sales", 1)).Index;
        var path = model.Coefficients()[edge];
        double[] slopes = [.. Enumerable.Range(0, path.Time.Count).Select(row => path[row].Mean).Order()];

        var percent = Assert.Single(Pages.Band(Link("sales").GetProperty("elasticity").GetProperty("band")));
        var typical = Assert.Single(Pages.Band(Recording(model, null).GetProperty("strengths")[edge].GetProperty("band")));

        Assert.Equal(0.5, percent.Mean, 0.03);
        Assert.Equal(slopes[slopes.Length / 2], typical.Mean, 1e-6);
    }

    [Fact]
    public void A_net_effect_sums_the_edges_of_its_link() =>
        Assert.Equal(0.4, Link("echo").GetProperty("net").GetProperty("typical").GetDouble(), 0.06);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_week_runs_from_Monday_and_comes_from_the_table_if_there_is_one(bool withTable)
    {
        var (model, table) = Pages.Measured;

        var season = Assert.Single(Recording(model, withTable ? table : null).GetProperty("seasons").EnumerateArray());

        Assert.Equal(withTable, season.GetProperty("fromData").GetBoolean());
        Assert.Equal(7, Pages.Band(season.GetProperty("band")).Length);
        Assert.All(Pages.Band(season.GetProperty("band")), (day, i) => Assert.Equal(i == 5 ? 6 : -1, day.Mean, 0.4));
    }

    [Fact]
    public void A_profile_of_a_fractional_period_is_free_of_a_trend_and_leaves_unseen_phases_out()
    {
        const double Period = 12.5;
        static double Value(int row) =>
            Math.Round(row * 12 / Period) % 12 == 3 ? double.NaN : (0.01 * row) + double.CosPi(2 * row / Period);

        var profile = SeasonProfile.Of([.. Enumerable.Range(0, 500).Select(Value)], row => row / Period, Period, 12, 0.9);

        Assert.Null(profile[3]);
        Assert.All(Enumerable.Range(0, 12).Except([3]), phase =>
            Assert.Equal(double.CosPi(phase / 6.0), profile[phase].Value.Mean, 0.15)
        );
    }

    [Fact]
    public void Responses_run_long_enough_to_show_a_slow_link()
    {
        var shocks = Pages
            .Results(Pages.Save(scratch, Pages.Measured.Model, null))
            .GetProperty("responses")
            .GetProperty("shocks");
        var flow = shocks
            .EnumerateArray()
            .Single(shock => shock.GetProperty("cause").ValueEquals("rain"))
            .GetProperty("responses")
            .EnumerateArray()
            .Single(response => response.GetProperty("effect").ValueEquals("flow"));

        Assert.Equal(2, Pages.Band(flow.GetProperty("steps")).Sum(step => step.Mean), 0.15);
    }

    private JsonElement Recording(CausalModel model, SeriesTable table) =>
        Pages.Results(Pages.Save(scratch, model, table)).GetProperty("recordings")[0];

    private JsonElement Link(string effect)
    {
        var (model, table) = Pages.Measured;
        int index = model.Graph.Links.Index().Single(entry => entry.Item.Chosen && entry.Item.Effect == effect).Index;
        return Recording(model, table).GetProperty("links")[index];
    }
}
