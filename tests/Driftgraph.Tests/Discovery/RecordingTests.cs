using Driftgraph.Features;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class RecordingTests
{
    [Fact]
    public void Tiny_recordings_invent_no_edges_and_an_empty_one_keeps_the_units()
    {
        SeriesTable Noise(int rows, int seed) =>
            Draw(rows, seed, Variable(0, Steady()), Variable(1, Steady())).Table.Map((_, _, value) => 1000 + (100 * value));
        var blank = Noise(30, 1).Map((column, _, value) => column == 1 ? double.NaN : value);

        Assert.Empty(Causal.FindGraph(SeriesTable.Stack(Enumerable.Range(0, 200).Select(r => ($"{r}", Noise(3, r))))).Edges);
        var forecast = Causal.Fit(SeriesTable.Stack([("full", Noise(200, 2)), ("blank", blank)])).Forecast()["x2"];
        Assert.Equal(1000, forecast.Mean, 40.0);
        Assert.Equal(330, forecast.Upper - forecast.Lower, 80.0);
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
        FeatureColumn LagTwo(SeriesTable first)
        {
            var data = new StandardisedData(SeriesTable.Stack([("a", first), ("b", table)]));
            return FeatureColumn.Of(new Lagged(Array.IndexOf(data.Names, "x1"), 2), data);
        }

        var (plain, mirrored) = (LagTwo(table), LagTwo(table.Map((_, _, value) => -value)));

        Assert.All(Enumerable.Range(20, 20), row => Assert.Equal(plain.Values[row], mirrored.Values[row], 1e-12));
        Assert.Equal([true, true, false], plain.Doubts[20..23].Select(doubt => doubt > 0));
    }
}
