using Driftgraph.Discovery;
using Driftgraph.Discovery.Checks;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class WarningTests
{
    private static readonly SeriesTable White = Draw(
        500,
        11,
        Variable(0, Steady()),
        Variable(1, Steady()),
        Variable(2, Steady())
    ).Table;

    // The last two columns hold the first.
    private static readonly StandardisedData Tied = new(
        White.Map((column, row, value) => value + (column > 0 ? White.Column(0)[row] : 0))
    );

    private static readonly StandardisedData LargeTogether = new(White.Map((_, row, value) => row % 5 == 0 ? 5 * value : value));

    [Fact]
    public void Variables_with_the_same_fault_share_one_warning()
    {
        static string Warning(SeriesTable table, int? lags = null) =>
            Assert.Single(Causal.FindGraph(table, new FitOptions { Lags = lags, Seasons = [] }).Warnings);
        var lagged = Draw(
            500,
            12,
            Variable(0, Steady()),
            Variable(1, Steady(), Constant(0, 0.8, 3)),
            Variable(2, Steady(), Constant(2, 0.4, 5))
        ).Table;

        Assert.Matches(
            @"'x1' repeats about every 1(1\.9|2|2\.\d) rows, and there is a season in 'x2', 'x3' too",
            Assert.Single(
                Check(new(White.Map((_, row, value) => value + Math.Sin(row * Math.PI / 6))), graph => graph with { Lags = 500 }),
                warning => warning.Contains("season", StringComparison.Ordinal)
            )
        );
        Assert.Matches("in 'x2' follows 'x1' at lag 3.*also matter to 'x3'.*--lags 5", Warning(lagged, 1));
        Assert.Matches("hidden common cause among 'x1', 'x2', 'x3': their unexplained parts move", Assert.Single(Check(Tied)));
    }

    [Fact]
    public void Sizes_that_coincide_matter_only_to_an_edge_within_the_row_that_no_event_explains()
    {
        static CausalGraph Joined(CausalGraph graph, int lag) => graph with { Edges = [new(new Edge("x1", "x2", lag))] };
        SharedEvent shock = new(SharedEventKind.Shock, "", "1", "1", White.Names);

        Assert.Matches(
            "among 'x1', 'x2': they are large at the same times",
            Assert.Single(Check(LargeTogether, graph => Joined(graph, 0)))
        );
        Assert.Empty(Check(LargeTogether, graph => Joined(graph, 1)));
        Assert.Empty(Check(LargeTogether, graph => Joined(graph, 0) with { SharedEvents = [shock] }));
    }

    [Fact]
    public void Three_variables_in_no_clear_order_suggest_a_common_cause()
    {
        static EdgeEstimate Open(string cause, string effect) => new(new Edge(cause, effect)) { DirectionUncertain = true };
        EdgeEstimate[] triangle = [Open("x1", "x2"), Open("x2", "x3"), Open("x1", "x3")];

        Assert.Matches(
            "'x1', 'x2', 'x3': they are all linked",
            Assert.Single(Check(new(White), graph => graph with { Edges = triangle }))
        );
        Assert.Empty(Check(new(White), graph => graph with { Edges = triangle[1..] }));
    }

    [Fact]
    public void What_the_graph_already_says_is_not_said_again()
    {
        Association Pair(string first, string second) => new(first, second, 1, AssociationKind.LinkOrSharedCause);

        Assert.Empty(Check(Tied, graph => graph with { HiddenCauses = [new("hidden 1", White.Names)] }));
        Assert.Matches(
            "among 'x2', 'x3':",
            Assert.Single(Check(Tied, graph => graph with { Associations = [Pair("x1", "x2"), Pair("x1", "x3")] }))
        );
    }

    [Fact]
    public void A_hidden_cause_is_not_checked()
    {
        var data = new StandardisedData(White);
        double[] seasonal = [.. data.Values(0).ToArray().Select((value, row) => value + Math.Sin(row))];

        Assert.Empty(Check(data.Completed([null, null, null, seasonal])));
    }

    [Theory]
    [InlineData("x1", "x2", "There may be a hidden")]
    [InlineData("x1", "x3", "What is unexplained")]
    public void The_warning_that_doubts_a_link_comes_first(string cause, string effect, string first)
    {
        var table = Draw(
            500,
            13,
            Variable(0, Steady()),
            Variable(1, Steady(), Constant(0, 1)),
            Variable(2, Steady(), Constant(2, 0.5, 4))
        ).Table;

        string[] warnings = Check(new(table), graph => graph with { Edges = [new(new Edge(cause, effect, 1))] });

        Assert.Equal(2, warnings.Length);
        Assert.StartsWith(first, warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(100, 4)]
    [InlineData(20, 20)]
    public void Panels_of_white_noise_seldom_get_a_warning(int units, int waves)
    {
        StandardisedData Panel(int seed)
        {
            var rows = Draw(units * waves, seed, Variable(0, Steady()), Variable(1, Steady())).Table;
            return new(
                SeriesTable.Stack(Enumerable.Range(0, units).Select(unit => ($"{unit}", rows.Slice(unit * waves, waves))))
            );
        }

        // Three checks at one in 200 each expect three alarms.
        Assert.InRange(Enumerable.Range(0, 200).Count(seed => Check(Panel(seed)).Length > 0), 0, 7);
    }

    /// <summary>The warnings for mechanisms that explain nothing, under a graph that says what a test needs it to.</summary>
    private static string[] Check(StandardisedData data, Func<CausalGraph, CausalGraph> change = null)
    {
        Mechanism[] mechanisms = [.. data.Names.Select((_, variable) => Variable(variable, Steady()))];
        var graph = GraphDescription.Of(data, mechanisms[..data.Observed], lags: 1);
        var found = new Discovered(
            change?.Invoke(graph) ?? graph,
            [.. mechanisms.Select(each => new Hypothesis[] { new(each, 0) })],
            data
        );
        return [.. FitChecks.Warnings(found, seasonsWereSought: false, Workers.Single)];
    }
}
