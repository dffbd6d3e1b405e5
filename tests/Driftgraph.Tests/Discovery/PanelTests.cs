using Driftgraph.Discovery.Panels;
using Driftgraph.Files;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Statistics;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class PanelTests
{
    private const int Waves = 4;

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.5, 0)]
    [InlineData(0.5, 1)]
    public void Levels_and_wave_effects_that_go_together_make_no_link(double memory, double growth)
    {
        var graph = Causal.FindGraph(Stack(Units(120, memory, strength: 0, growth)));

        Assert.Empty(graph.Links());
        Assert.Empty(graph.Warnings);
    }

    [Fact]
    public void A_cross_lagged_link_keeps_its_strength_and_forecasts_keep_their_coverage()
    {
        using var scratch = new Scratch();
        var units = Units(200, memory: 0.4, strength: 0.5, growth: 0);
        ModelFile.Save(Causal.Fit(Stack(units)), scratch["model.json"]);
        var model = ModelFile.Load(scratch["model.json"]);
        double Strength(string cause) =>
            model.Coefficients().Where(path => path.Edge == new Edge(cause, "x2", 1)).Average(path => path[Waves - 1].Mean);
        double Error(SeriesTable unit, int index)
        {
            var forecast = model.Forecast(new() { Recording = $"{index}", Draws = 200 })["x2"];
            return (unit.Column(1)[Waves] - forecast.Mean) / ((forecast.Upper - forecast.Lower) / (2 * 1.645));
        }

        Assert.Equal(["x1 -> x2 (lag 1)"], model.Graph.Links());
        Assert.Equal(0.5, Strength("x1"), 0.15);
        Assert.Equal(0.4, Strength("x2"), 0.15);
        Assert.Equal(1, units.Select(Error).RootMeanSquare(), 0.15);
    }

    [Fact]
    public void Drawn_levels_have_the_posterior_of_a_random_intercept()
    {
        // With both variances one and no memory, a level given n values is normal: mean sum / (n + 1), variance 1 / (n + 1).
        const int Count = 2000;
        var random = Random(2);
        double[][] units = [.. Enumerable.Range(0, Count).Select(_ => Unit(random.NextNormal()))];
        double[] Unit(double level) =>
            [.. Enumerable.Range(0, Waves).Select(_ => random.NextDouble() < 0.1 ? double.NaN : level + random.NextNormal())];
        var table = SeriesTable.Stack(units.Select((values, unit) => ($"{unit}", new SeriesTable(["x"], [values]))));
        var sampler = new LevelSampler([table.Column(0).ToArray()], table.Recordings, random);

        foreach (var stage in Enum.GetValues<Stage>().SelectMany(stage => Enumerable.Repeat(stage, 60)))
        {
            sampler.Sweep(stage);
        }

        var errors = units
            .Select(values => Array.FindAll(values, double.IsFinite))
            .Select((seen, unit) => (sampler.LevelsOf(unit)[0] - (seen.Sum() / (seen.Length + 1))) * Math.Sqrt(seen.Length + 1));
        Assert.Equal(1, errors.RootMeanSquare(), 0.1);
    }

    /// <summary>Each unit has one wave more than is fitted. Both its levels are the same draw.</summary>
    private static SeriesTable[] Units(int count, double memory, double strength, double growth)
    {
        const int Apart = 20;
        var random = Random(1);
        var departures = Draw(
            count * Apart,
            1,
            Variable(0, Steady(), Constant(0, memory, 1)),
            Variable(1, Steady(), Constant(0, strength, 1), Constant(1, memory, 1))
        ).Table;
        SeriesTable Unit(int index, double level) =>
            new(
                departures.Names,
                [
                    .. departures.Names.Select(
                        (_, column) =>
                            departures
                                .Column(column)
                                .Slice(index * Apart, Waves + 1)
                                .ToArray()
                                .Select((value, wave) => value + level + (growth * wave))
                                .ToArray()
                    ),
                ]
            );
        return [.. Enumerable.Range(0, count).Select(index => Unit(index, 2 * random.NextNormal()))];
    }

    private static SeriesTable Stack(SeriesTable[] units) =>
        SeriesTable.Stack(units.Select((unit, index) => ($"{index}", unit.Slice(0, Waves))));
}
