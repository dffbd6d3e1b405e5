using Driftgraph.Simulation;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class TrendTests
{
    [Fact]
    public void Unrelated_walks_and_trends_get_no_edges()
    {
        var table = Draw(
            400,
            5,
            [.. Enumerable.Range(0, 5).Select(v => v < 3 ? Variable(v, Steady(), Constant(v, 1, lag: 1)) : Variable(v, Steady()))]
        )
            .Table.Map(
                (column, row, value) =>
                    column switch
                    {
                        2 => value + (0.3 * row),
                        3 => value + (0.05 * row),
                        4 => value + (8 * Math.Exp(row / 200.0)),
                        _ => value,
                    }
            );

        Assert.Empty(Causal.FindGraph(table).Links());
        Assert.Contains(Causal.FindGraph(table, new FitOptions { Lags = 0 }).Warnings, warning =>
            warning.Contains("--lags", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Series_that_bend_alike_are_not_joined()
    {
        int FalseEdges(int seed) =>
            Causal
                .FindGraph(Curved(Draw(300, seed, Variable(0, Steady()), Variable(1, Steady()), Variable(2, Steady()))))
                .Links()
                .Length;

        // The odd edge is chance. Without the penalty on shared trends there are several times as many.
        Assert.InRange(Enumerable.Range(0, 12).Sum(FalseEdges), 0, 2);
    }

    [Fact]
    public void An_edge_is_still_found_around_a_shared_trend()
    {
        var table = Curved(Draw(300, 1, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.5, lag: 1))));

        Assert.Equal(["x1 -> x2 (lag 1)"], Causal.FindGraph(table).Links());
    }

    private static SeriesTable Curved(Simulated system) =>
        system.Table.Map((column, row, value) => value + ((1 + (column * column)) * Math.Exp(row / 120.0)));
}
