using Driftgraph.Discovery.Accounts;
using Driftgraph.Discovery.Search;
using Driftgraph.Discovery.Weighing;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Discovery;

public class WeighingTests
{
    [Fact]
    public void Pooled_opinions_are_the_weighted_mean()
    {
        Opinion forward = new([new LinkForm(1, [new Lagged(0, 0)], 0.9)]),
            backward =
                new([new LinkForm(0, [new Lagged(1, 0)], 0.6), new LinkForm(1, [new Lagged(0, 2)], 0.1)])
                {
                    Shared = new Dictionary<(int, int), double> { [(0, 1)] = 0.2 },
                };

        var pooled = Opinion.Pool((forward, 3), (backward, 1));

        Assert.Equal(
            [0.7, 0.675, 0.15, 0.85, 0.9],
            new[]
            {
                pooled.Link(0, 1),
                pooled.SameRow(0, 1),
                pooled.Link(1, 0),
                pooled.Adjacent(1, 0),
                pooled.Related(1, 0),
            }.Select(value => Math.Round(value, 9))
        );
    }

    [Fact]
    public void Misfit_is_seldom_seen_where_the_model_holds()
    {
        double[] doubts = [.. Enumerable.Range(1, 15).Select(seed => MisfitOf(Chain(300, seed).Table)).Order()];

        Assert.InRange(doubts[7], 0, 0.1);
        Assert.InRange(doubts[^3], 0, 0.5);
    }

    [Fact]
    public void A_direction_that_only_a_wrong_model_of_the_noise_gives_is_not_sure()
    {
        // A Gaussian chain has no direction. Stretching each variable's tails gives the noise a shape, which is wrong in any direction.
        var table = Draw(
            2000,
            1,
            Variable(0, Steady()),
            Variable(1, Steady(0.4), Constant(0, 0.8)),
            Variable(2, Steady(0.4), Constant(1, 0.8))
        )
            .Table.Map((_, _, value) => Math.Sinh(value));

        var graph = Causal.FindGraph(table);

        Assert.InRange(MisfitOf(table), 0.8, 1);
        Assert.All(graph.Links, link => Assert.InRange(link.Probability.Value, 0, 0.85));
        Assert.NotEmpty(graph.Associations);
    }

    [Fact]
    public void Time_order_sees_a_lag_and_leaves_the_same_row_open()
    {
        var table = Draw(
            600,
            1,
            Variable(0, Skewed),
            Variable(1, Skewed, Constant(0, 0.5, 2)),
            Variable(2, Skewed, Constant(1, 0.6))
        ).Table;

        var (opinion, at) = ByTimeOrder(table);

        Assert.InRange(opinion.Link(at[0], at[1]), 0.9, 1);
        Assert.InRange(opinion.Link(at[1], at[0]), 0, 0.3);
        Assert.Equal(0.4, opinion.SameRow(at[1], at[2]), 1e-4);
        Assert.Equal(0.4, opinion.SameRow(at[2], at[1]), 1e-4);
    }

    [Fact]
    public void Time_order_takes_two_variables_that_predict_each_other_for_feedback_one_time_in_three()
    {
        var table = Draw(2000, 1, Variable(0, Skewed, Constant(1, 0.5, 1)), Variable(1, Skewed, Constant(0, 0.5, 1))).Table;

        var (opinion, _) = ByTimeOrder(table);

        Assert.All([(0, 1), (1, 0)], link =>
            Assert.Equal(
                1.0 / 3,
                opinion.Forms[link].Where(form => form.Terms.Any(term => term.Feature.Lag > 0)).Sum(form => form.Probability),
                1e-3
            )
        );
    }

    [Theory]
    [InlineData(DirectionBasis.TimeOrder)]
    [InlineData(DirectionBasis.Drift)]
    [InlineData(DirectionBasis.NoiseShape)]
    [InlineData(DirectionBasis.Curve)]
    [InlineData(DirectionBasis.Collider)]
    [InlineData(DirectionBasis.Knowledge)]
    public void A_direction_says_what_it_rests_on(DirectionBasis basis)
    {
        Mechanism[] system = basis switch
        {
            DirectionBasis.TimeOrder => [Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.6, 1))],
            DirectionBasis.Drift => [Variable(0, Steady()), Variable(1, Steady(), Drifting(0))],
            DirectionBasis.NoiseShape => [Variable(0, Skewed), Variable(1, Skewed, Constant(0, 0.6))],
            DirectionBasis.Curve => [Variable(0, Steady()), Variable(1, Steady())],
            DirectionBasis.Collider =>
            [
                Variable(0, Steady()),
                Variable(1, Steady(), Constant(0, 0.7), Constant(2, 0.7)),
                Variable(2, Steady()),
            ],
            _ => [Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.6))],
        };
        var knowledge = new PriorKnowledge { Forbidden = basis == DirectionBasis.Knowledge ? [new("x2", "x1")] : [] };

        var table = Draw(800, 2, system).Table;
        var bent = table.Map((column, row, value) => value + (column == 1 ? 1.5 * Math.Abs(table.Column(0)[row]) : 0));

        var graph = Causal.FindGraph(basis == DirectionBasis.Curve ? bent : table, new FitOptions { Knowledge = knowledge });

        Assert.Equal(basis, graph.Links.Single(link => link is { Cause: "x1", Effect: "x2", Chosen: true }).Basis);
        Assert.Empty(graph.Associations);
    }

    [Fact]
    public void A_Gaussian_pair_moves_together()
    {
        var graph = Causal.FindGraph(Draw(500, 3, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.8))).Table);

        Assert.True(Assert.Single(graph.Associations) is { Kind: AssociationKind.OpenDirection, Probability: > 0.99 });
        Assert.All(graph.Links, link => Assert.Null(link.Basis));
    }

    [Theory]
    [InlineData(0.6, false, 1)]
    [InlineData(0.6, false, 2)]
    [InlineData(0.6, true, 3)]
    [InlineData(0, true, 4)]
    [InlineData(0, true, 5)]
    public void Feedback_within_a_row_is_not_one_sure_direction(double memory, bool skewed, int seed)
    {
        // Price and quantity are settled together: p = 0.6 q + …, q = −0.5 p + ….
        const int Rows = 1000;
        var noise = Draw(Rows, seed, Variable(0, skewed ? Skewed : Steady()), Variable(1, skewed ? Skewed : Steady())).Table;
        var (price, quantity) = (new double[Rows], new double[Rows]);
        for (int row = 1; row < Rows; row++)
        {
            var (u, v) = ((memory * price[row - 1]) + noise.Column(0)[row], (memory * quantity[row - 1]) + noise.Column(1)[row]);
            (price[row], quantity[row]) = ((u + (0.6 * v)) / 1.3, (v - (0.5 * u)) / 1.3);
        }

        var graph = Causal.FindGraph(Table(("price", price), ("quantity", quantity)));

        Assert.Equal(AssociationKind.Feedback, Assert.Single(graph.Associations).Kind);
        Assert.DoesNotContain(graph.Edges, estimate => estimate is { Edge.Lag: 0, DirectionUncertain: false });
    }

    [Fact]
    public void Feedback_a_row_later_keeps_both_its_directions()
    {
        var table = Draw(
            1000,
            1,
            Variable(0, Steady(), Constant(0, 0.5, 1), Constant(1, -0.4, 1)),
            Variable(1, Steady(), Constant(0, 0.7), Constant(1, 0.4, 1))
        ).Table;

        var graph = Causal.FindGraph(table);

        Assert.Equal(["x1 -> x2", "x2 -> x1 (lag 1)"], graph.Links());
        Assert.Empty(graph.Associations);
    }

    private static double MisfitOf(SeriesTable table)
    {
        var data = new StandardisedData(table);
        var rules = SearchRules.Of(new FitOptions(), (_, _) => EdgeRule.Free, data, Workers.Single);
        return Misfit.Probability(new Searcher(1, Workers.Single, null).Search("", data, rules), Workers.Single);
    }

    /// <summary>The vote of time order, and where each of the table's columns is in it.</summary>
    private static (Opinion Opinion, int[] At) ByTimeOrder(SeriesTable table)
    {
        var data = new StandardisedData(table);
        var rules = SearchRules.Of(new FitOptions(), (_, _) => EdgeRule.Free, data, Workers.Single);
        return (TimeOrder.Of(data, rules, Workers.Single), [.. table.Names.Select(name => Array.IndexOf(data.Names, name))]);
    }
}
