using System.Globalization;
using Driftgraph.Discovery.Events;
using Driftgraph.Features;
using Driftgraph.Files;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using Driftgraph.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class SharedEventTests
{
    private const int Rows = 300;

    [Fact]
    public void A_crash_and_its_rebound_are_named_and_make_no_link()
    {
        var calm = Apart(100, 8)
            .Map(
                (column, row, value) =>
                    value
                    + (
                        (15 + (4 * column))
                        * (
                            row == 81 ? -1
                            : row == 82 ? 1
                            : 0
                        )
                    )
            );
        var quarters = TimeAxis.Dated([.. Enumerable.Range(0, 100).Select(row => new DateTime(2000, 1, 1).AddMonths(3 * row))]);

        var graph = Causal.FindGraph(
            new SeriesTable(calm.Names, [.. calm.Names.Select((_, c) => calm.Column(c).ToArray())], quarters)
        );

        Assert.Empty(graph.Links());
        var shock = Assert.Single(graph.SharedEvents);
        Assert.Equal((SharedEventKind.Shock, "2020-04-01", "2020-07-01"), (shock.Kind, shock.From, shock.To));
        Assert.Equal(calm.Names, shock.Variables);
    }

    [Theory]
    [InlineData(1, 2000)]
    [InlineData(5, 20)]
    [InlineData(30, 20)]
    public void A_slump_of_any_length_leaves_only_the_real_link(int rows, double depth)
    {
        var system = Draw(
            200,
            10,
            Variable(0, Steady(), Constant(0, 0.5, 1)),
            Variable(1, Steady(), Constant(0, 0.7, 1)),
            Variable(2, Steady(), Constant(2, 0.5, 1))
        );

        var graph = Causal.FindGraph(system.Table.Map((_, row, value) => row >= 120 && row < 120 + rows ? value - depth : value));

        Assert.Equal(["x1 -> x2 (lag 1)"], graph.Links());
        Assert.Equal(120, Row(graph.SharedEvents[0].From));
    }

    [Fact]
    public void A_turbulent_stretch_is_named_and_weighs_less()
    {
        var events = Events(Apart(Rows, 2).Map((_, row, value) => row is >= 100 and < 160 ? 3 * value : value));

        var stretch = Assert.Single(events.Named);
        Assert.Equal(SharedEventKind.Turbulence, stretch.Kind);
        Assert.InRange(Row(stretch.From), 85, 105);
        Assert.InRange(Row(stretch.To), 155, 175);
        Assert.InRange(events.NoiseScales[110..150].Average() / events.NoiseScales[180..].Average(), 2, 4);
    }

    [Fact]
    public void A_break_is_named_makes_no_link_and_lasts_in_a_saved_model()
    {
        using var scratch = new Scratch();
        var model = Causal.Fit(Apart(Rows, 3).Map((column, row, value) => value + (row >= 200 && column != 1 ? 4 : 0)));
        ModelFile.Save(model, scratch["model.json"]);

        Assert.Empty(model.Graph.Links());
        var shift = Assert.Single(model.Graph.SharedEvents);
        Assert.Equal((SharedEventKind.Break, 200), (shift.Kind, Row(shift.From)));
        Assert.Equal(["x1", "x3", "x4"], shift.Variables);
        Assert.Equal(4, ModelFile.Load(scratch["model.json"]).Forecast()["x1"].Mean, 0.4);
    }

    [Theory]
    [InlineData("shocks")]
    [InlineData("turbulence")]
    [InlineData("shift")]
    public void What_one_variable_passes_down_its_links_is_not_shared(string what)
    {
        var noise = Apart(Rows, 4);
        double Root(int row) =>
            noise.Column(0)[row] * (what == "turbulence" && row is >= 100 and < 160 ? 4 : 1)
            + (what == "shocks" && row % 70 == 30 ? 25 : 0)
            + (what == "shift" && row >= 200 ? 5 : 0);

        var events = Events(noise.Map((column, row, value) => column == 0 ? Root(row) : (0.8 * Root(row)) + value));

        Assert.Empty(events.Named);
        Assert.Null(events.NoiseScales);
        Assert.All(events.Kept, kept => Assert.Equal(Structure.Plain, kept));
    }

    [Fact]
    public void A_spike_is_not_shared_because_its_links_pass_on_a_little_more_than_usual()
    {
        var noise = Apart(Rows, 4).Select([0, 1]);
        double Root(int row) => row == 150 ? 60 : noise.Column(0)[row];

        var table = noise.Map((column, row, value) => column == 0 ? Root(row) : (3 * Root(row) * (row == 150 ? 1.3 : 1)) + value);

        Assert.Empty(Events(table).Named);
    }

    [Fact]
    public void Volatilities_of_their_own_and_a_gap_in_all_are_no_events()
    {
        var own = Draw(Rows, 5, [.. Enumerable.Range(0, 4).Select(v => Variable(v, Volatile(1.5)))]).Table;
        var walks = Draw(Rows, 6, [.. Enumerable.Range(0, 4).Select(v => Variable(v, Steady(), Constant(v, 0.99, 1)))]).Table;

        Assert.Empty(Events(own).Named);
        Assert.Empty(Events(walks.Map((_, row, value) => row is >= 100 and < 200 ? double.NaN : value)).Named);
    }

    [Fact]
    public void The_test_of_a_step_is_that_of_the_weighted_regression()
    {
        const int Length = 30,
            From = 12;
        var table = Apart(Length, 7);
        double[] roots = [.. Enumerable.Range(0, Length).Select(row => 1.0 / (1 + (row % 3)))],
            response = table.Column(0).ToArray(),
            step = [.. roots.Select((_, row) => new LevelShift(From).Value([], row))];
        double[][] columns =
        [
            [.. roots.Select(_ => 1.0)],
            table.Column(1).ToArray(),
            table.Column(2).ToArray(),
        ];
        var weights = CreateMatrix.DenseOfDiagonalArray(roots);
        var design = weights * CreateMatrix.DenseOfColumnArrays([step, .. columns]);

        var projection = new Projection(roots).With([.. columns, columns[1]]);
        double information = projection.StepInformation()[From],
            score = projection.StepProducts(projection.WeightedResiduals(response))[From];

        Assert.Equal(design.Solve(weights * CreateVector.Dense(response))[0], score / information, 1e-10);
        Assert.Equal(design.TransposeThisAndMultiply(design).Inverse()[0, 0], 1 / information, 1e-10);
    }

    private static SeriesTable Apart(int rows, int seed) =>
        Draw(rows, seed, [.. Enumerable.Range(0, 4).Select(v => Variable(v, Steady()))]).Table;

    private static EventChoice Events(SeriesTable table) =>
        EventChoice.For(new StandardisedData(table), [.. table.Names.Select(_ => Structure.Plain)], Workers.Single);

    private static int Row(string label) => int.Parse(label, CultureInfo.InvariantCulture) - 1;
}
