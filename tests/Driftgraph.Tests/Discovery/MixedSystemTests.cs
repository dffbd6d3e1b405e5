using Driftgraph.Features;
using Driftgraph.Files;
using Driftgraph.Filtering;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Discovery;

/// <summary>One system with a season, a spread, a bend, a log scale, an event and a count.</summary>
public class MixedSystemTests
{
    private const int Fitted = 210,
        Later = 30;

    private static readonly SeriesTable Whole = Plant(Fitted + Later);
    private static readonly CausalModel Model = Causal.Fit(Whole.Slice(0, Fitted), new() { Threads = 2 });
    private static readonly ForecastOptions Week = new() { Horizon = 7, Draws = 300 };

    [Fact]
    public void Each_part_is_found()
    {
        var graph = Model.Graph;

        var reversed = graph.Links.Where(link => link is { Cause: "alarm", Effect: "heat", DirectionUncertain: true });
        Assert.Equal([reversed.Any() ? "alarm -> heat" : "heat -> alarm", "heat -> load", "heat -> valve"], graph.Chosen());
        Assert.Equal("week", Assert.Single(graph.Variable("heat").Seasons).Cycle);
        Assert.Equal(ReadingKind.Binary, graph.Variable("alarm").Reading);
        Assert.Equal(ReadingKind.Count, graph.Variable("visits").Reading);
        Assert.Equal(ScaleKind.Log, graph.Variable("load").Scale);
        Assert.True(graph.Find("heat", "valve", 1).Bent);
        Assert.Equal(12, graph.Find("heat", "load", 5).LastLag);
    }

    [Fact]
    public void A_spread_effect_arrives_evenly_over_its_lags()
    {
        var effects = Model.Effects(new() { Cause = "heat", Horizon = 14 });

        double perRow = 2.5 / 8 * Whole.Column("load")[Fitted - 1];
        Assert.All(effects.Responses.Single(response => response.Effect == "load").Steps.Index(), step =>
            Assert.Equal(step.Index is >= 5 and <= 12 ? perRow : 0, step.Item.Mean, 0.15 * perRow)
        );
    }

    [Fact]
    public void Order_names_units_and_threads_change_nothing()
    {
        double[] factors = [1e-30, 0.1, 7, 1e40, 1 / 3.0];
        int[] order = [3, 0, 4, 2, 1];
        var table = Table(
            Every(24, Fitted),
            [.. order.Select(v => ($"v{v}", Column(Fitted, row => factors[v] * Whole.Column(v)[row])))]
        );

        var other = Causal.Fit(table, new() { Threads = 1 });

        string Renamed(string name) => $"v{Whole.Names.ToList().IndexOf(name)}";
        var (forecast, otherForecast) = (Model.Forecast(Week), other.Forecast(Week with { Threads = 1 }));
        Assert.Equal(Model.Graph.Edges.Count, other.Graph.Edges.Count);
        Assert.All(Model.Graph.Edges, edge =>
            Assert.Equal(
                edge.Probability.Value,
                other.Graph.Find(Renamed(edge.Edge.Cause), Renamed(edge.Edge.Effect), edge.Edge.Lag).Probability.Value,
                1e-6
            )
        );
        Assert.All(Whole.Names.Index(), variable =>
            Assert.Equal(
                1,
                otherForecast[$"v{variable.Index}", 3].Mean / factors[variable.Index] / forecast[variable.Item, 3].Mean,
                1e-6
            )
        );
    }

    [Fact]
    public void A_saved_model_opens_whole()
    {
        using var scratch = new Scratch();

        ModelFile.Save(Model, scratch["model.json"]);
        var opened = ModelFile.Load(scratch["model.json"]);
        ModelFile.Save(opened, scratch["again.json"]);

        static Estimate[] Results(CausalModel model) =>
            [
                .. model.Forecast(Week).Values.Select(value => value.Value),
                .. model.Coefficients().Select(path => path[100]),
                .. model.Effects().Responses.Select(response => response.Total),
            ];
        Assert.Equal(File.ReadAllBytes(scratch["model.json"]), File.ReadAllBytes(scratch["again.json"]));
        Assert.Equal(Model.Graph.Variables, opened.Graph.Variables);
        Assert.Equal(Model.Graph.Links, opened.Graph.Links);
        Assert.Equal(Results(Model), Results(opened));
        Assert.Equal(Results(Model.Update(Whole.Slice(Fitted, Later))), Results(opened.Update(Whole.Slice(Fitted, Later))));
    }

    [Fact]
    public void An_update_equals_filtering_the_longer_series()
    {
        var gappy = Whole.Map((column, row, value) => row >= Fitted && (row + column) % 6 == 0 ? double.NaN : value);

        var updated = Model.Update(gappy.Slice(Fitted, 11)).Update(gappy.Slice(Fitted + 11, Later - 11));

        var (model, states) = (Model.Fitted, Model.Fitted.Recordings[0].State);
        double[][] values =
        [
            .. model.Names.Select((name, v) => Array.ConvertAll(gappy.Column(name).ToArray(), states[v].Units.Standardise)),
        ];

        // Rows before the first are a gap, forecast backwards from it.
        GapFiller[] Filled(double[] series, int v)
        {
            var filler = GapFiller.Start(states[v].Recent[0].Persistence, states[v].Recent[0].Steady);
            GapFiller[] rows = [.. series.Select(value => filler = filler.Next(value))];
            filler = rows[0];
            return [.. Enumerable.Range(0, model.Memory).Select(_ => filler = filler.Next(double.NaN)).Reverse(), .. rows];
        }

        var (fillers, clock) = (values.Select(Filled).ToArray(), gappy.Recordings[0].Time.Clocks(0, gappy.Rows));
        foreach (var (h, mechanism) in model.Mechanisms.SelectMany(own => own.Index()))
        {
            int v = mechanism.Effect;
            var design = new Design(
                mechanism,
                [double.NaN, .. values[v][1..]],
                feature => FeatureColumn.Of(feature, fillers, clock),
                Array.ConvertAll(values[v], states[v].Units.Cell)
            );
            var filter = new MechanismFilter<Lanes1>(mechanism);
            for (int row = 0; row < design.Rows; row++)
            {
                filter.Step(design, row);
            }

            var (expected, actual) = (filter.State.Coefficients, updated.Fitted.Recordings[0].State[v].Beliefs[h].Coefficients);
            Assert.Equal<double>(
                [.. expected.Mean, .. expected.Covariance.Packed],
                [.. actual.Mean, .. actual.Covariance.Packed],
                (a, b) => Math.Abs(a - b) < 1e-10
            );
        }
    }

    [Fact]
    public void The_rows_before_a_recording_that_is_shorter_than_a_lag_are_a_gap()
    {
        const int Short = 6;
        var both = Whole.Select([0, 3]);
        var (first, second) = (both.Slice(0, Fitted), both.Slice(Fitted, Later));
        var model = Causal.Fit(SeriesTable.Stack([("long", first), ("short", second.Slice(0, Short))]));

        var recent = model.Fitted.Recordings[1].State[0].Recent;

        Assert.InRange(model.Fitted.Memory, 12, 100);
        Assert.Equal(Short, recent.Count(row => row.Variance == 0));
    }
}
