using CsCheck;
using Driftgraph.Benchmarks;
using Driftgraph.Features;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Forecasting;

public class ScenarioTests
{
    private const int Rows = 12,
        Draws = 10_000;

    // Four standard errors of the mean of the draws, in standard deviations.
    private const double Tolerance = 0.04;

    private const double Free = double.NaN;

    /// <summary>x1 → x2 → x3, and x3 back to x1 a row later. x4 stands apart.</summary>
    private static readonly Mechanism[] Loop =
    [
        Variable(0, Steady(), Constant(0, 0.6, 1), Constant(2, -0.3, 1)),
        Variable(1, Steady(0.5), Constant(0, 1), Constant(1, 0.4, 2)),
        Variable(2, Steady(0.2), Constant(1, 0.8, 1)),
        Variable(3, Steady(), Constant(3, 0.5, 1)),
    ];

    [Fact]
    public void Given_paths_have_the_exact_Gaussian_answer_in_earlier_and_later_rows()
    {
        var (model, exact) = Seen(Draw(Rows, 1, Loop).Table);
        double[] first = [Free, 2],
            third = [Free, Free, 3, 4, Free, -2];
        exact.Observe(0, Rows, first);
        exact.Observe(2, Rows, third);

        var forecast = model.Forecast(
            new()
            {
                GivenPaths = Paths(("x1", first), ("x3", third)),
                Horizon = 8,
                Draws = Draws,
            }
        );

        Assert.All(forecast.Values, value => AssertExact(exact, value));
    }

    [Fact]
    public void A_value_beyond_the_horizon_informs_it_whatever_the_threads()
    {
        var (model, _) = Seen(Draw(Rows, 1, Loop).Table);
        var options = new ForecastOptions
        {
            GivenPaths = Paths(("x3", [Free, Free, 9])),
            KeepDraws = true,
            Draws = 600,
        };

        var (near, far) = (
            model.Forecast(options with { Threads = 1 }),
            model.Forecast(options with { Horizon = 4, Threads = 3 })
        );

        Assert.Equal(near.Values.SelectMany(value => value.Draws), far.Values.Take(4).SelectMany(value => value.Draws));
        Assert.True(near["x1"].Mean > model.Forecast()["x1"].Upper);
    }

    [Fact]
    public void Missing_last_values_are_filled_in_from_all_around_them_and_from_what_is_given()
    {
        var (model, exact) = Seen(
            Draw(Rows, 2, Loop).Table.Map((column, row, value) => column == 1 && row >= Rows - 6 ? Free : value)
        );
        exact.Observe(2, Rows, [1.5, 2]);

        var forecast = model.Forecast(
            new()
            {
                GivenPaths = Paths(("x3", [1.5, 2])),
                Fill = true,
                Horizon = 3,
                Draws = Draws,
            }
        );

        Assert.Equal(Enumerable.Range(-5, 6), forecast.Filled.Select(value => value.Step));
        Assert.All(forecast.Filled.Concat(forecast.Values), value => AssertExact(exact, value));
        Assert.Empty(forecast.Warnings);
        Assert.Matches("From 8 on.*none of 'x2'.*--fill", Assert.Single(model.Forecast().Warnings));
    }

    [Fact]
    public void A_set_path_moves_only_what_the_variable_causes_even_in_a_pool()
    {
        var table = Draw(
            300,
            3,
            Variable(0, Steady(), Constant(0, 0.7, 1)),
            Variable(1, Steady(), Constant(0, 1, 1)),
            Variable(2, Steady(), Constant(1, 2, 1))
        ).Table;
        var model = Causal.Fit(table);
        Forecast Setting(params double[] path) => model.Forecast(new() { SetPaths = Paths(("x2", path)), Horizon = 4 });

        var (low, high) = (Setting(0), Setting(0, 5, 1));

        Assert.All([1, 2, 3, 4], step => Assert.Equal(low["x1", step], high["x1", step]));
        Assert.Equal([0, 5, 1, 1], high.Values.Where(value => value.Variable == "x2").Select(value => value.Value.Mean));
        double strength = model.Effects().Direct.Single(direct => direct.Edge == new Edge("x2", "x3", 1)).Strength.Mean;
        Assert.All([(1, 0), (2, 0), (3, 5), (4, 1)], ((int Step, int Push) at) =>
            Assert.Equal(at.Push * strength, high["x3", at.Step].Mean - low["x3", at.Step].Mean, 0.02)
        );
        Assert.Equal(
            ["x1"],
            high.Weights.Where(weight => weight is { Member: "graph", Weight: < 1 }).Select(weight => weight.Variable)
        );
    }

    [Fact]
    public void A_given_path_moves_a_drifting_level_as_an_update_would()
    {
        Mechanism[] wandering = [Variable(0, Steady(), new Term(Feature.Level, 0, 0, 0, Autoregression.FirstOrder(1000, 10)))];
        var model = Oracle.Of(wandering, Draw(30, 4, wandering).Table);
        double[] path = [.. Enumerable.Range(1, 3).Select(step => model.Forecast()["x1"].Mean + (2 * step))];

        var given = model.Forecast(
            new()
            {
                GivenPaths = Paths(("x1", path)),
                Horizon = 4,
                Draws = Draws,
            }
        )["x1", 4];
        var updated = model.Update(new SeriesTable(["x1"], [path])).Forecast(new() { Draws = Draws })["x1"];

        Assert.Equal(updated.Mean, given.Mean, 0.06);
        Assert.Equal(updated.Upper - updated.Lower, given.Upper - given.Lower, 0.15);
    }

    [Fact]
    public void The_envelope_factor_agrees_with_a_dense_one() => Seeded.Sample(Gen.Select(Gen.Int[1, 12], Gen.Int), 30, sample =>
        {
            var (size, random) = (sample.Item1, Random(sample.Item2));
            int[] Reading(int cell) => [.. Enumerable.Range(0, cell).Where(_ => random.NextDouble() < 0.3), cell];
            SparseEquation[] equations =
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(Reading)
                    .Select(cells => new SparseEquation(
                        cells,
                        [.. cells.Select(_ => random.NextUniform(0.5, 1))],
                        0,
                        random.NextUniform(0.5, 2)
                    )),
            ];
            var dense = new SymmetricMatrix(size);
            foreach (var (cells, weights, _, variance) in equations)
            {
                dense.AddOuter(
                    [.. Enumerable.Range(0, size).Select(cell => cells.Contains(cell) ? weights[Array.IndexOf(cells, cell)] : 0)],
                    1 / variance
                );
            }

            int chosen = random.Next(size);
            double[] unit = [.. Enumerable.Range(0, size).Select(cell => cell == chosen ? 1.0 : 0)],
                column = dense.Factor().Solve(unit);
            var envelope = new EnvelopeCholesky(size, equations);

            Assert.All(column.Zip(envelope.Solve(unit)), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
            Assert.Equal(column[chosen], envelope.Variance(chosen), 1e-6);
        });

    private static Dictionary<string, IReadOnlyList<double>> Paths(params (string Name, double[] Values)[] paths) =>
        paths.ToDictionary(path => path.Name, IReadOnlyList<double> (path) => path.Values);

    private static (CausalModel Model, JointNormal Exact) Seen(SeriesTable table)
    {
        var exact = new JointNormal(Loop, Rows + 8);
        for (int variable = 0; variable < Loop.Length; variable++)
        {
            exact.Observe(variable, 0, table.Column(variable));
        }

        return (Oracle.Of(Loop, table), exact);
    }

    private static void AssertExact(JointNormal exact, ForecastValue value) =>
        exact.AssertAt(value.Variable[1] - '1', Rows + value.Step - 1, value.Value, Tolerance);
}
