using CsCheck;
using Driftgraph.Models;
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
            Assert.Equal(1, graph.Find("x1", "x2").Probability.Value + graph.Find("x2", "x1").Probability.Value, 0.001);
        });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Gaps_in_one_of_a_Gaussian_pair_give_it_no_direction(int gappy)
    {
        double Probability(int seed)
        {
            var table = Draw(500, seed, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.9))).Table;
            var blanked = table.Map((column, row, value) => column == gappy && row % 4 == 1 ? double.NaN : value);
            return Causal.FindGraph(blanked, new FitOptions { Lags = 0 }).Find("x1", "x2")?.Probability ?? 0;
        }

        // A stand-in is not the exact marginal, so one sample can lean by a nat or two. They must not lean together.
        Assert.InRange(Enumerable.Range(15, 12).Average(Probability), 0.25, 0.75);
    }

    [Fact]
    public void Tiny_recordings_invent_no_edges_and_an_empty_one_keeps_the_units()
    {
        SeriesTable Noise(int rows, int seed) =>
            Draw(rows, seed, Variable(0, Steady()), Variable(1, Steady())).Table.Map((_, _, value) => 1000 + (100 * value));
        var blank = Noise(30, 1).Map((column, _, value) => column == 1 ? double.NaN : value);

        Assert.Empty(Causal.FindGraph(SeriesTable.Stack(Enumerable.Range(0, 60).Select(r => ($"{r}", Noise(3, r))))).Edges);
        var forecast = Causal.Fit(SeriesTable.Stack([("full", Noise(200, 2)), ("blank", blank)])).Forecast()["x2"];
        Assert.Equal(1000, forecast.Mean, 40.0);
        Assert.Equal(330, forecast.Upper - forecast.Lower, 80.0);
    }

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
        Assert.Equal((12, 20), (automatic.Lags, generous.Lags));
        Assert.Equal(automatic.Edges.Select(edge => edge.Edge), generous.Edges.Select(edge => edge.Edge));
    }

    [Fact]
    public void Short_recordings_share_a_graph_whatever_their_strength_and_offset()
    {
        var table = SeriesTable.Stack(
            Enumerable
                .Range(0, 12)
                .Select(r =>
                    (
                        $"s{r}",
                        Draw(
                            30 + (3 * r),
                            r,
                            Variable(0, Steady(), Constant(0, 0.6, 1)),
                            Variable(1, Steady(), Constant(0, 0.2 + (0.08 * r), 1)),
                            Variable(2, Steady())
                        )
                            .Table.Map((_, _, value) => value + (50 * r))
                    )
                )
        );

        var model = Causal.Fit(table);

        Assert.Equal(["x1 -> x2 (lag 1)"], model.Graph.Links());
        double Strength(string recording) =>
            model.Coefficients().Single(path => path.Recording == recording && path.Edge.Effect == "x2")[10].Mean;
        Assert.InRange(Strength("s11") - Strength("s0"), 0.3, 1.2);
    }

    [Fact]
    public void No_lag_reaches_across_a_boundary()
    {
        var table = Chain(20, 7).Table;
        Driftgraph.Data.RegressorColumn LagTwo(SeriesTable first)
        {
            var data = new Driftgraph.Data.StandardisedData(SeriesTable.Stack([("a", first), ("b", table)]));
            return data.Column(new Regressor(Array.IndexOf(data.Names, "x1"), 2));
        }

        var (plain, mirrored) = (LagTwo(table), LagTwo(table.Map((_, _, value) => -value)));

        Assert.All(Enumerable.Range(20, 20), row => Assert.Equal(plain.Values[row], mirrored.Values[row], 1e-12));
        Assert.Equal([true, true, false], plain.Doubts[20..23].Select(doubt => doubt > 0));
    }

    [Fact]
    public void Gaps_and_a_ragged_column_cost_the_others_nothing()
    {
        var random = Random(8);
        var table = Chain(600, 8)
            .Table.Map((column, row, value) => random.NextDouble() < 0.05 || (column == 3 && row < 560) ? double.NaN : value);

        var model = Causal.Fit(table);

        Assert.Equal(["x1 -> x2", "x2 -> x3"], model.Graph.Links());
        Assert.All(model.Coefficients(), path => Assert.Equal(600, path.Time.Count));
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
    public void A_season_a_missing_lag_and_a_hidden_cause_each_get_a_warning()
    {
        static string Warnings(SeriesTable table, int? lags = null) =>
            string.Join('\n', Causal.FindGraph(table, new FitOptions { Lags = lags }).Warnings);
        var noise = Draw(500, 11, Variable(0, Steady()), Variable(1, Steady())).Table;
        var lagged = Draw(500, 12, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.6, 3))).Table;
        var hidden = Draw(
            500,
            13,
            [Variable(0, Steady()), .. Enumerable.Range(1, 3).Select(v => Variable(v, Steady(), Constant(0, 1)))]
        )
            .Table.Select([1, 2, 3]);

        Assert.Equal("", Warnings(noise));
        Assert.Matches(
            @"'x2' repeats about every 1(1\.9|2|2\.\d) rows",
            Warnings(noise.Map((column, row, value) => value + (column * Math.Sin(row * Math.PI / 6))))
        );
        Assert.Matches("in 'x2' follows 'x1' at lag 3.*--lags 3", Warnings(lagged, 1));
        Assert.Matches("'x2', 'x3' and 'x4' .* hidden common cause", Warnings(hidden, 0));
        Assert.Matches(
            "'x1' and 'x2' are large at the same times",
            Warnings(noise.Map((_, row, value) => row % 7 == 0 || row % 11 == 0 ? 5 * value : value), 0)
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

    private sealed class Immediate(Action<WorkProgress> take) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => take(value);
    }
}
