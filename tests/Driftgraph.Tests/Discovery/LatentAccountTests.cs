using Driftgraph.Data;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Statistics;
using static Driftgraph.Tests.Support.Systems;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Discovery;

public class LatentAccountTests
{
    [Fact]
    public void A_hidden_cause_is_found_with_its_effects_and_its_path_and_makes_no_link()
    {
        var all = Driven(500, 1);

        var model = Causal.Fit(all.Select([1, 2, 3, 4, 5]));

        Assert.Equal(["x2 -> x6"], model.Graph.Chosen());
        Assert.Equal(["x2", "x3", "x4", "x5"], Assert.Single(model.Graph.HiddenCauses).Effects);
        Assert.DoesNotContain(model.Graph.Edges, estimate =>
            estimate.Edge.Cause == "hidden 1" || estimate.Edge.Effect == "hidden 1"
        );

        var (path, truth) = (Assert.Single(model.HiddenPaths()), all.Column(0).ToArray());
        var (centre, spread) = truth.MeanStandardDeviation();
        Assert.InRange(Correlation.Pearson(truth, Column(500, row => path[row].Mean)), 0.85, 1);
        Assert.InRange(
            Column(500, row =>
                    path[row].Lower < (truth[row] - centre) / spread && (truth[row] - centre) / spread < path[row].Upper ? 1 : 0
                )
                .Average(),
            0.8,
            0.97
        );
    }

    [Fact]
    public void Hidden_causes_depend_on_neither_threads_nor_the_order_of_columns()
    {
        var all = Driven(250, 2);

        var one = Causal.FindGraph(all.Select([1, 2, 3, 4]), new FitOptions { Threads = 1 });
        var other = Causal.FindGraph(all.Select([3, 1, 4, 2]), new FitOptions { Threads = 3 });

        Assert.Equal(Assert.Single(one.HiddenCauses).Effects.Order(), Assert.Single(other.HiddenCauses).Effects.Order());
        Assert.Equal(one.Links.ToHashSet(), other.Links.ToHashSet());
    }

    [Fact]
    public void A_real_triangle_is_not_put_down_to_a_hidden_cause()
    {
        var table = Draw(
            500,
            3,
            Variable(0, Skewed),
            Variable(1, Skewed, Constant(0, 0.7)),
            Variable(2, Skewed, Constant(0, 0.6), Constant(1, 0.5))
        ).Table;

        var graph = Causal.FindGraph(table);

        Assert.Equal(["x1 -> x2", "x1 -> x3", "x2 -> x3"], graph.Links());
        Assert.Empty(graph.HiddenCauses);
    }

    [Fact]
    public void A_noisy_mediator_does_not_join_its_neighbours()
    {
        var random = Random(5);
        var truth = Draw(
            1000,
            4,
            Variable(0, Steady(), Constant(0, 0.8, 1)),
            Variable(1, Steady(), Constant(0, 0.5, 1), Constant(1, 0.6, 1)),
            Variable(2, Steady(), Constant(1, 0.5, 1), Constant(2, 0.6, 1))
        ).Table;
        double[] errors = [.. Enumerable.Range(0, 3).Select(column => truth.Column(column).ToArray().StandardDeviation() / 2)];

        var graph = Causal.FindGraph(truth.Map((column, _, value) => value + (errors[column] * random.NextNormal())));

        Assert.Equal(["x1 -> x2", "x2 -> x3"], graph.Chosen());
        Assert.All(graph.Variables, variable => Assert.Equal(0.2, variable.SensorNoise, 0.08));
    }

    [Theory]
    [InlineData("x2", 0)]
    [InlineData("x1", 1)]
    [InlineData("x2", 1)]
    public void A_quarterly_figure_is_cause_or_effect_as_its_months_are(string quarterly, int lag) =>
        Assert.Equal(["x1 -> x2"], WithQuarterly(quarterly, lag, seed: 6).Chosen());

    /// <summary>Its months could as well follow the other variable and act a month later, which fits nearly as well.</summary>
    [Fact]
    public void A_quarterly_cause_within_the_month_is_mostly_found_and_never_surely_reversed()
    {
        CausalGraph[] graphs = [.. Enumerable.Range(3, 5).Select(seed => WithQuarterly("x1", lag: 0, seed))];

        Assert.InRange(graphs.Count(graph => graph.Chosen() is ["x1 -> x2"]), 3, 5);
        Assert.DoesNotContain(graphs.SelectMany(graph => graph.Links), link => link is { Cause: "x2", Probability: >= 0.9 });
    }

    [Fact]
    public void The_papers_estimator_says_that_it_does_not_infer_the_months()
    {
        var options = new FitOptions
        {
            Method = FitMethod.Saem,
            Saem = new() { Sweeps = 20 },
        };

        Assert.Contains(WithQuarterly("x2", lag: 1, seed: 1, options).Warnings, warning =>
            warning.Contains("each figure of 'x2'")
        );
    }

    private static CausalGraph WithQuarterly(string quarterly, int lag, int seed, FitOptions options = null)
    {
        var monthly = Draw(
            600,
            seed,
            Variable(0, Steady(), Constant(0, 0.7, 1)),
            Variable(1, Steady(), Constant(0, 0.8, lag), Constant(1, 0.5, 1))
        ).Table;
        return Causal.FindGraph(Quarterly(monthly, new Aggregation(AggregationRule.Mean, Months: 3), quarterly), options);
    }

    /// <summary>x1 drives the next four, and x2 drives x6 a row later.</summary>
    private static SeriesTable Driven(int rows, int seed) =>
        Draw(
            rows,
            seed,
            [
                Variable(0, Steady(0.5), Constant(0, 0.7, 1)),
                .. Enumerable
                    .Range(1, 4)
                    .Select(v => Variable(v, Steady(), Constant(0, 0.8 + (0.1 * v)), Constant(v, 0.1 * v, 1))),
                Variable(5, Steady(), Constant(1, 0.5, 1)),
            ]
        ).Table;
}
