using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Discovery;

/// <summary>Links that are bent, delayed or spread, from a table to their effects.</summary>
public class LinkShapeTests
{
    private const int Rows = 400;
    private static readonly double[] Cause = Normals(Rows, 1, persistence: 0.8);

    private static readonly SeriesTable Threshold = Table(
        ("x", Cause),
        ("y", Noisy(Rows, 2, (row, z) => (2 * Math.Max(Cause[row], 0)) + (0.3 * z)))
    );

    [Fact]
    public void A_bend_is_not_taken_for_a_drift_and_acts_only_past_its_threshold()
    {
        var model = Causal.Fit(Threshold);

        var link = Assert.Single(model.Graph.Links, link => link.Chosen);
        double EffectAt(double x) =>
            model
                .Effects(
                    new()
                    {
                        At = $"{Array.IndexOf(Cause, x) + 1}",
                        Cause = "x",
                        Horizon = 0,
                    }
                )
                .Responses.Single(response => response.Effect == "y")
                .Total.Mean;
        Assert.Equal(("x", true, false), (link.Cause, link.Bent, link.Drifting));
        Assert.Equal(2, EffectAt(Cause.Max()), 0.2);
        Assert.Equal(0, EffectAt(Cause.Min()), 0.2);
    }

    [Fact]
    public void A_drift_is_not_taken_for_a_bend()
    {
        var table = Table(("x", Cause), ("y", Noisy(Rows, 2, (row, z) => ((1 + Math.Sin(row / 40.0)) * Cause[row]) + (0.3 * z))));

        var link = Assert.Single(Causal.FindGraph(table).Links, link => link.Chosen);

        Assert.Equal(("x", false, true), (link.Cause, link.Bent, link.Drifting));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_straight_link_with_hard_edged_noise_is_not_reversed_into_a_bend(int seed)
    {
        var random = Support.Systems.Random(seed);
        double[] x = Column(1000, _ => -Math.Log(random.NextDouble()) - 1);

        var graph = Causal.FindGraph(Table(("x", x), ("y", Column(1000, row => (0.75 * x[row]) + random.NextUniform(-1, 1)))));

        var link = Assert.Single(graph.Links, link => link.Chosen);
        Assert.Equal(("x", false), (link.Cause, link.Bent));
    }

    [Theory]
    [InlineData(130, 130)]
    [InlineData(110, 139)]
    public void A_delay_of_over_a_hundred_rows_is_found_with_its_whole_effect(int first, int last)
    {
        const int Long = 1200,
            Before = 150;
        double[] past = Normals(Long + Before, 1, persistence: 0.5);
        double Felt(int row) => 3 * past[(row + Before - last)..(row + Before - first + 1)].Average();
        var model = Causal.Fit(Table(("x", past[Before..]), ("y", Noisy(Long, 2, (row, z) => Felt(row) + (0.5 * z)))));

        var link = Assert.Single(model.Graph.Links, link => link.Chosen);
        var steps = model.Effects(new() { Cause = "x", Horizon = 170 }).Responses.Single(response => response.Effect == "y");

        Assert.Equal("x", link.Cause);
        Assert.Equal(first, link.Lags[0], 0.15 * (last - first));
        Assert.Equal(last, link.LastLag.Value, 0.15 * (last - first));
        Assert.Equal(3, model.NetEffects().Single()[Long - 1].Mean, 0.3);
        Assert.Equal(Felt(Long), model.Forecast()["y"].Mean, 0.25);

        // The cause's own persistence doubles a shock in all.
        Assert.Equal(6, steps.Total.Mean, 0.8);
        Assert.All(steps.Steps.Take(link.Lags[0]), step => Assert.Equal(0, step.Mean));
    }

    [Fact]
    public void Options_keep_links_straight_and_to_single_lags()
    {
        var table = Plant(200).Select([0, 2, 3]);

        var (free, plain) = (Causal.FindGraph(table), Causal.FindGraph(table, new() { Bends = false, Spreads = false }));

        Assert.Contains(free.Edges, edge => edge.Bent);
        Assert.Contains(free.Edges, edge => edge.LastLag > edge.Edge.Lag);
        Assert.DoesNotContain(plain.Edges, edge => edge.Bent || edge.LastLag > edge.Edge.Lag);
    }
}
