using Driftgraph.Discovery.Accounts;
using Driftgraph.Features;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class BlurTests
{
    [Fact]
    public void A_smoothed_and_noisily_measured_chain_gets_no_feedback()
    {
        var model = Causal.Fit(Measured(6000, 1, noise: 0.6));
        var links = model.Graph.Edges.Where(estimate => estimate.Edge.Cause != estimate.Edge.Effect).ToArray();

        Assert.Equal([("x1", "x2"), ("x2", "x3")], links.Select(link => (link.Edge.Cause, link.Edge.Effect)).Distinct());
        Assert.All(links.Where(link => link.Edge.Lag == 0), link => Assert.True(link.Probability > 0.95));
        Assert.Contains(model.Graph.Warnings, warning => warning.Contains("smoothed", StringComparison.Ordinal));
        Assert.Equal(model.Graph.Edges.Select(estimate => estimate.Edge), model.Coefficients().Select(path => path.Edge));
    }

    [Fact]
    public void An_own_lag_that_is_reported_has_a_strength()
    {
        var model = Causal.Fit(Measured(600, 4, noise: 0));

        Assert.Contains(model.Graph.Warnings, warning => warning.Contains("smoothed", StringComparison.Ordinal));
        Assert.All(model.Coefficients().Where(path => path.Edge.Cause == path.Edge.Effect), path =>
            Assert.True(path[300].Lower > 0)
        );
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(-0.25)]
    public void Real_feedback_is_not_taken_for_an_echo(double feedback)
    {
        var table = Draw(
            1000,
            2,
            Variable(0, Skewed, Constant(0, 0.5, 1), Constant(1, feedback, 1)),
            Variable(1, Skewed, Constant(0, 0.4), Constant(1, 0.4, 1))
        ).Table;

        var graph = Causal.FindGraph(table);

        Assert.Equal(["x1 -> x2", "x2 -> x1 (lag 1)"], graph.Links());
        Assert.Empty(graph.Warnings);
    }

    [Fact]
    public void Without_measurement_noise_there_is_no_echo_and_a_surprise_is_the_series_less_its_memory()
    {
        const int Rows = 20_000;
        var data = new StandardisedData(Measured(Rows, 3, noise: 0));
        var (cause, effect) = (Array.IndexOf(data.Names, "x1"), Array.IndexOf(data.Names, "x2"));
        Structure[] graph = [.. Enumerable.Range(0, 3).Select(v => Structure.Plain.With(new Lagged(v, 1), TermKind.Mean))];
        graph[effect] = graph[effect].With(new Lagged(cause, 0), TermKind.Mean);

        var blur = Blur.Along(data, graph, lags: 1);

        Assert.InRange(blur.Echo, 0, 3 / Math.Sqrt(Rows));
        double[] surprises = FeatureColumn.Of(new Lagged(cause, 0), blur.Data).Values;
        Assert.Equal(1 - (Memory * Memory), surprises.Average(value => value * value), 0.02);
        Assert.Equal(
            FeatureColumn.Of(new Lagged(cause, 1), data).Values,
            FeatureColumn.Of(new Lagged(cause, 1), blur.Data).Values
        );
    }

    private const double Memory = 0.6;

    /// <summary>A chain at lag 0, with every series passed through the same filter and then measured with noise.</summary>
    private static SeriesTable Measured(int rows, int seed, double noise)
    {
        var (random, smoothed) = (Random(seed + 100), new double[3]);
        return Draw(rows, seed, Variable(0, Skewed), Variable(1, Skewed, Constant(0, 0.4)), Variable(2, Skewed, Constant(1, 0.4)))
            .Table.Map(
                (column, _, value) => (smoothed[column] = (Memory * smoothed[column]) + value) + (noise * random.NextNormal())
            );
    }
}
