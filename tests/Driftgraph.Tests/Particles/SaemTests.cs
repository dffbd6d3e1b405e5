using Driftgraph.Discovery;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;
using Driftgraph.Readings;
using Driftgraph.Saem;
using Driftgraph.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Particles;

public class SaemTests
{
    private static readonly Workers OneThread = new(1, CancellationToken.None);

    /// <summary>From a random start, so that it is the M steps that find the parameters.</summary>
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Parameters_are_recovered_from_a_long_series(bool driftingVariance, bool lagged)
    {
        Term[] terms =
        [
            Drifting(0, 0.8, 0.5, timescale: 10),
            .. lagged ? [Drifting(0, 0.6, -0.4, lag: 1, timescale: 10)] : Array.Empty<Term>(),
        ];
        var truth = Variable(
            1,
            driftingVariance ? Steady(0.3) with { Volatility = Autoregression.FirstOrder(10, 1.2) } : Steady(0.3),
            terms
        );
        var data = new StandardisedData(Draw(4000, 1, Variable(0, Steady()), truth).Table, aroundMean: true);
        int cause = Array.IndexOf(data.Names, "x1"),
            effect = 1 - cause;
        var layout = new DenseLayout([(effect, terms.Select(term => term.Feature with { Variable = cause }))], driftingVariance);
        var saem = new SaemOptions
        {
            Start = SaemStart.Random,
            Sweeps = 500,
            DriftingVariance = driftingVariance,
        };

        var found = SaemRun
            .Start(data, layout, new FitOptions { Saem = saem }, OneThread, _ => { })
            .State.ToMechanism(data, layout, 0);

        double scale = data.Units[0][effect].Scaling.Scale,
            units = scale / data.Units[0][cause].Scaling.Scale;
        foreach (var (expected, actual) in terms.Zip(found.Terms[1..]))
        {
            Assert.Equal(expected.Mean, actual.Mean * units, 0.15);
            Assert.Equal(expected.Drift.Persistence, actual.Drift.Persistence, 0.03);
            Assert.Equal(1, actual.Drift.InnovationVariance * units * units / expected.Drift.InnovationVariance, 0.25);
        }

        Assert.Equal(truth.Noise.LogVariance, found.Noise.LogVariance + (2 * Math.Log(scale)), 0.25);
        Assert.Equal(truth.Noise.Volatility?.Persistence ?? 0, found.Noise.Volatility?.Persistence ?? 0, 0.05);
        Assert.Equal(Math.Sqrt(truth.Noise.Volatility?.Variance ?? 0), Math.Sqrt(found.Noise.Volatility?.Variance ?? 0), 0.2);
    }

    [Fact]
    public void The_M_step_recovers_a_second_order_process_with_an_intercept()
    {
        var truth = new Term(new Lagged(0, 0), 1.5, 0, 0, new([1.2, -0.5], 0.04));
        var statistics = new AutoregressionStatistics(2);
        statistics.Add(Draw(20_000, 2, Variable(0, Steady()), Variable(1, Steady(), truth)).Coefficients[0].Path);
        statistics.Blend(1);

        var (mean, drift) = statistics.Maximise(withMean: true);

        Assert.Equal(1.5, mean, 0.02);
        Assert.Equal(1.2, drift.Coefficients[0], 0.02);
        Assert.Equal(-0.5, drift.Coefficients[1], 0.02);
        Assert.Equal(0.04, drift.InnovationVariance, 0.002);
    }

    [Fact]
    public void Both_forms_of_the_determinant_agree_with_a_factorisation()
    {
        var (data, random) = (new StandardisedData(Chain(13, 3).Table), Random(3));
        var layout = EveryEdge(4, driftingVariance: true);
        double[][] path =
        [
            .. Enumerable.Range(0, layout.Size).Select(_ => Enumerable.Range(0, 13).Select(_ => random.NextNormal()).ToArray()),
        ];
        double Determinant(int row, int without = -1)
        {
            var matrix = CreateMatrix.DenseIdentity<double>(4);
            Assert.All(layout.Coefficients, c =>
                matrix[c.Effect, c.Feature.Variable] = c.Effect == without ? 0 : -path[c.Index][row]
            );
            return matrix.Determinant();
        }

        var lanes = new InstantaneousMatrix<Lanes8>(data, layout);
        double[] feedback = new double[13 * 3];
        lanes.Feedback(layout.Equations[1], path, feedback);

        foreach (int row in (int[])[1, 7, 12])
        {
            Assert.Equal(
                Math.Log(Math.Abs(Determinant(row))),
                LaneMath.First(lanes.LogDeterminant(row, [.. path.Select(p => (Lanes8)p[row])])),
                1e-9
            );
            double loop = Enumerable.Range(0, 3).Sum(k => path[layout.Equations[1].First + k][row] * feedback[(row * 3) + k]);
            Assert.Equal(Determinant(row) / Determinant(row, without: 1), 1 - loop, 1e-9);
        }
    }

    [Fact]
    public void Drawing_by_equation_samples_the_same_posterior_as_drawing_jointly()
    {
        var data = new StandardisedData(Draw(12, 4, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 1))).Table);
        double[] Products(bool asPublished)
        {
            var law = new LatentProcess(0.2, Autoregression.FirstOrder(2, 0.5));
            var state = new SaemState([law, law], [-0.5, -0.5], [new double[12], new double[12]]);
            var chain = new SaemChain<Lanes4>(
                data,
                EveryEdge(2, false),
                state,
                new SaemOptions { AsPublished = asPublished },
                Random(5)
            );
            return
            [
                .. Enumerable
                    .Range(0, 6000)
                    .Select(_ =>
                    {
                        chain.Draw();
                        return state.Path[0].Zip(state.Path[1], (a, b) => a * b).Average();
                    }),
            ];
        }

        MonteCarlo.AssertMean(0, Products(true).Zip(Products(false), (joint, byEquation) => joint - byEquation));
    }

    [Fact]
    public void SCAD_shrinks_an_absent_edge_and_leaves_a_large_one()
    {
        var table = Draw(300, 6, Variable(0, Steady()), Variable(1, Steady()), Variable(2, Steady(4), Drifting(0, 0.5, 4))).Table;
        var data = new StandardisedData(table, aroundMean: true);
        int Index(string name) => Array.IndexOf(data.Names, name);
        var layout = new DenseLayout(
            [(Index("x3"), [new Lagged(Index("x1"), 0), new Lagged(Index("x2"), 0)])],
            driftingVariance: false
        );
        (double Large, double Absent) Sizes(double scad)
        {
            var saem = new SaemOptions
            {
                Scad = scad,
                Sweeps = 300,
                DriftingVariance = false,
                Start = SaemStart.Random,
            };
            var sizes = SaemRun
                .Start(data, layout, new FitOptions { Saem = saem }, OneThread, _ => { })
                .Sizes.ToDictionary(size => size.Cause.Variable);
            return (sizes[Index("x1")].Mean, Math.Sqrt(sizes[Index("x2")].MeanSquare));
        }

        var (plain, penalised) = (Sizes(0), Sizes(0.15));

        Assert.InRange(penalised.Absent, 0, 0.7 * plain.Absent);
        Assert.Equal(plain.Large, penalised.Large, 0.03);
    }

    [Fact]
    public void The_threshold_keeps_negative_means_and_cuts_a_cycle_at_its_weakest_edge()
    {
        EdgeSize[] cycle =
        [
            new(new Lagged(0, 0), 1, -0.5, 0),
            new(new Lagged(1, 0), 2, 0, 0.3),
            new(new Lagged(2, 0), 0, 0.2, 0.01),
        ];
        EdgeSize faint = new(new Lagged(0, 0), 2, 0.04, 0.04),
            lagged = new(new Lagged(2, 1), 0, 0.1, 0);

        var (kept, cut) = ThresholdRule.Apply([faint, lagged, .. cycle], 0.05, 3, (_, _) => EdgeRule.Free);

        Assert.Equal([cycle[1], cycle[0], lagged], kept);
        Assert.Equal([cycle[2]], cut);
    }

    [Fact]
    public void The_estimator_finds_a_chain_and_keeps_a_bounded_trace()
    {
        var table = Draw(
            400,
            7,
            Variable(0, Steady()),
            Variable(1, Steady(0.5), Drifting(0)),
            Variable(2, Steady(0.5), Drifting(1))
        ).Table;

        var graph = Causal.FindGraph(
            table,
            new FitOptions
            {
                Method = FitMethod.Saem,
                Saem = new() { DriftingVariance = false },
            }
        );

        Assert.Equal(["x1 -> x2", "x2 -> x3"], graph.Links());
        Assert.All(graph.Edges, edge => Assert.True(edge is { Drifting: true, Probability: null }));
        Assert.DoesNotContain(graph.Warnings, warning => warning.Contains("settled", StringComparison.Ordinal));
        Assert.Equal(6, graph.Traces.Count);
        Assert.InRange(graph.Traces[0].Points[^1].Sweep, 401, 3999);
        Assert.InRange(graph.Traces[0].Points.Count, 100, 401);
    }

    [Fact]
    public void A_run_that_is_cut_short_names_the_edge_that_moved_most()
    {
        var saem = new SaemOptions { Sweeps = 20, Start = SaemStart.Random };

        var graph = Causal.FindGraph(Chain(200, 8).Table, new FitOptions { Method = FitMethod.Saem, Saem = saem });

        Assert.Matches(@"not settled after 20 sweeps: the size of x\d -> x\d was moving most", graph.Warnings[0]);
    }

    [Fact]
    public void Only_a_root_has_a_flat_root_cause_statistic()
    {
        var table = Draw(
            100_000,
            9,
            Variable(0, Steady()),
            Variable(1, Steady(), Drifting(0, 1, timescale: 20)),
            Variable(2, Steady(), Constant(1, 1))
        ).Table;

        var statistics = Causal.RootCauseStatistics(table, lags: 20);

        Assert.InRange(statistics[0].Decline, -3, 3);
        Assert.All(statistics[0].Moments, moment => Assert.Equal(1, moment, 0.06));
        Assert.All(statistics.Skip(1), statistic => Assert.InRange(statistic.Decline, 5, 1000));

        // With unit variances S(p) = 1 + ρ^(2p) / 2.
        Assert.Equal(1 + (Math.Pow(20.0 / 21, 2) / 2), statistics[1].Moments[0], 0.12);
    }

    private static DenseLayout EveryEdge(int variables, bool driftingVariance) =>
        new(
            Enumerable
                .Range(0, variables)
                .Select(effect =>
                    (effect, Enumerable.Range(0, variables).Where(v => v != effect).Select(v => (Feature)new Lagged(v, 0)))
                ),
            driftingVariance
        );
}
