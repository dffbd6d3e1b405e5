using CsCheck;
using Driftgraph.Discovery.Search;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Simulation;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class FindGraphTests
{
    [Fact]
    public void Drifting_edges_are_found_and_told_from_constant_ones()
    {
        var table = Draw(
            1000,
            1,
            Variable(0, Steady()),
            Variable(1, Volatile(), Drifting(0)),
            Variable(2, Steady(), Constant(1, 0.7), Drifting(0))
        ).Table;

        var graph = Causal.FindGraph(table);

        Assert.Equal(["x1 -> x2", "x1 -> x3", "x2 -> x3"], graph.Links());
        Assert.Equal([true, true, false], graph.Edges.Select(edge => edge.Drifting));
        Assert.All(graph.Edges, edge => Assert.True(edge is { Probability: > 0.95, DirectionUncertain: false }));
        Assert.Equal([false, true, false], graph.Variables.Select(variable => variable.DriftingVariance));
        Assert.Equal(ProbabilityKind.Exact, graph.Probabilities);
        Assert.Empty(graph.Warnings);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public void Order_names_units_origins_and_threads_change_nothing(int variables)
    {
        var table = Simulator
            .Run(
                new SimulationOptions
                {
                    Variables = variables,
                    Rows = 300,
                    Lags = 1,
                    DriftingVariance = true,
                    Seed = 2,
                }
            )
            .Table;
        var expected = Causal.FindGraph(table, new FitOptions { Threads = 1 });
        Assert.NotEmpty(expected.Links());

        Seeded.Sample(
            Gen.Select(Gen.Shuffle(Enumerable.Range(0, variables).ToArray()), Gen.Double[-8, 8].Array[variables]),
            2,
            change =>
            {
                var (order, powers) = change;
                var changed = new SeriesTable(
                    [.. order.Select(v => "new " + table.Names[v])],
                    [
                        .. order.Select(v =>
                            table
                                .Column(v)
                                .ToArray()
                                .Select(value => (value + (7 * powers[v])) * Math.Pow(10, powers[v]))
                                .ToArray()
                        ),
                    ]
                );

                var actual = Causal.FindGraph(changed, new FitOptions { Threads = 3 });

                Assert.Equal(expected.Edges.Count, actual.Edges.Count);
                Assert.All(expected.Edges, edge =>
                    Assert.Equal(
                        edge.Probability.Value,
                        actual
                            .Edges.Single(e =>
                                e.Edge == new Edge("new " + edge.Edge.Cause, "new " + edge.Edge.Effect, edge.Edge.Lag)
                            )
                            .Probability.Value,
                        0.01
                    )
                );
            }
        );
    }

    [Fact]
    public void A_constant_Gaussian_pair_is_adjacent_with_its_direction_left_open() => Seeded.Sample(Gen.Int, 10, seed =>
        {
            var graph = Causal.FindGraph(
                Draw(1000, seed, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.8))).Table,
                new FitOptions { Lags = 0 }
            );

            Assert.True(Assert.Single(graph.Edges).DirectionUncertain);
            Assert.InRange(graph.Find("x1", "x2").Probability.Value, 0.2, 0.8);
            Assert.Equal(1, graph.Find("x1", "x2").Probability.Value + graph.Find("x2", "x1").Probability.Value, 0.07);
            Assert.Equal(1, Assert.Single(graph.Associations).Probability, 0.001);
        });

    [Fact]
    public void Skewed_noise_orients_a_constant_edge()
    {
        var graph = Causal.FindGraph(Draw(600, 3, Variable(0, Skewed), Variable(1, Skewed, Constant(0, 0.6))).Table);

        Assert.Equal(["x1 -> x2"], graph.Links());
        Assert.True(graph.Edges[0] is { Probability: > 0.99, Drifting: false });
        Assert.All(graph.Variables, variable => Assert.True(variable.NonGaussian));
    }

    [Fact]
    public void Outliers_invent_no_edge()
    {
        var table = Draw(400, 4, Variable(0, Steady()), Variable(1, Steady()), Variable(2, Steady()))
            .Table.Map((column, row, value) => row % 90 == 20 + column ? value + 15 : value);

        Assert.Empty(Causal.FindGraph(table, new FitOptions { Lags = 0 }).Links());
    }

    [Fact]
    public void Lags_are_chosen_per_term_and_a_larger_limit_changes_nothing()
    {
        var table = Draw(
            500,
            6,
            Variable(0, Steady(), Constant(0, 0.5, 1)),
            Variable(1, Steady(), Constant(0, 0.5, 4)),
            Variable(2, Steady(), Drifting(1, lag: 7))
        ).Table;

        var (automatic, generous) = (Causal.FindGraph(table), Causal.FindGraph(table, new FitOptions { Lags = 20 }));

        Assert.Equal(["x1 -> x2 (lag 4)", "x2 -> x3 (lag 7)"], automatic.Links());
        Assert.Equal((80, 20), (automatic.Lags, generous.Lags));
        Assert.Equal(automatic.Edges.Select(edge => edge.Edge), generous.Edges.Select(edge => edge.Edge));
    }

    [Fact]
    public void A_larger_system_gets_approximate_probabilities()
    {
        var system = Draw(
            600,
            9,
            [
                .. Enumerable
                    .Range(0, 12)
                    .Select(v => v % 3 == 0 ? Variable(v, Steady()) : Variable(v, Steady(0.5), Drifting(v - 1))),
            ]
        );

        var graph = Causal.FindGraph(system.Table);

        Assert.Equal(system.Coefficients.Select(truth => truth.Edge.ToString()).Order(), graph.Links());
        Assert.Equal(ProbabilityKind.Approximate, graph.Probabilities);
    }

    [Theory]
    [InlineData(FitMethod.Search, 4)]
    [InlineData(FitMethod.Search, 8)]
    [InlineData(FitMethod.Saem, 4)]
    public void Forbidden_and_required_edges_hold(FitMethod method, int variables)
    {
        var table = Draw(
            200,
            10,
            [
                .. Enumerable
                    .Range(0, variables)
                    .Select(v => v == 1 ? Variable(v, Steady(0.2), Drifting(0, 1)) : Variable(v, Steady())),
            ]
        ).Table;
        var knowledge = new PriorKnowledge
        {
            Forbidden = [new("x1", "x2")],
            Required = [new("x4", "x3"), new("x3", "x1"), new("x1", "x4", 2)],
        };

        var graph = Causal.FindGraph(
            table,
            new FitOptions
            {
                Method = method,
                Knowledge = knowledge,
                Saem = new() { Sweeps = 30 },
            }
        );

        Assert.Null(graph.Find("x1", "x2"));
        Assert.All(knowledge.Required, edge =>
            Assert.Equal(method == FitMethod.Search ? 1 : null, graph.Edges.Single(e => e.Edge == edge).Probability)
        );
    }

    [Fact]
    public void Work_reports_its_progress_and_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var progress = new Immediate(report =>
        {
            Assert.InRange(report.Fraction, 0, 1);
            cancellation.Cancel();
        });

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Causal.Fit(Chain(300, 14).Table, progress: progress, cancellation: cancellation.Token)
        );
    }

    [Fact]
    public void A_search_that_runs_out_of_work_says_so_and_still_gives_a_graph()
    {
        var data = new StandardisedData(Chain(300, 15).Table);
        SearchResult Search(double budget) =>
            new GraphSearch(
                data,
                new SearchRules((_, _) => EdgeRule.Free, new LagLimit(1, 1)) { Budget = budget },
                1,
                Workers.Single
            ).Run((_, _) => { });

        var (rushed, settled) = (Search(10), Search(10_000));

        Assert.Equal((true, false), (rushed.Unsettled, settled.Unsettled));
        Assert.Equal(settled.Chosen.Select(scored => scored.Parents), rushed.Chosen.Select(scored => scored.Parents));
    }

    private sealed class Immediate(Action<WorkProgress> take) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => take(value);
    }
}
