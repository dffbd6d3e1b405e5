using Driftgraph.Discovery.Moves;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Discovery;

/// <summary>Ways in which measured series mislead a likelihood of single rows, each in a small simulation.</summary>
public class MeasuredFaultTests
{
    [Fact]
    public void Gauges_that_stand_still_are_linked_through_their_means_and_forecast_by_the_row()
    {
        const int Rows = 1600,
            Delay = 20;
        double[] upstream = Smoothed(Normals(Rows + Delay, 1, persistence: 0.99)),
            local = Smoothed(Normals(Rows, 2, persistence: 0.99));
        static double Read(double level) => Math.Round(4 * level) / 4;
        var table = Table(
            ("upper", Column(Rows, row => Read(upstream[row + Delay]))),
            ("lower", Column(Rows, row => Read(upstream[row] + (0.3 * local[row]))))
        );

        var model = Causal.Fit(table);

        var link = Assert.Single(model.Graph.Links, link => link.Chosen);
        Assert.Equal("upper", link.Cause);
        Assert.InRange(Delay, link.Lags[0], link.LastLag.Value);
        Assert.Contains(model.Graph.Warnings, warning => warning.Contains("means of 4 rows", StringComparison.Ordinal));
        Assert.Equal(table.Column("lower")[^1], model.Forecast()["lower"].Mean, 0.25);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cause_is_not_reversed_because_it_acts_in_proportion_to_volatility(bool isEdge)
    {
        const int Rows = 800;
        double[] volatility = Normals(Rows, 1, persistence: 0.95),
            calm = Normals(Rows, 2);
        double[] wild = Noisy(Rows, 3, (row, noise) =>
            isEdge
                ? (0.6 * calm[row]) + (Math.Exp(volatility[row]) * noise)
                : Math.Exp(volatility[row]) * ((0.6 * calm[row]) + (0.8 * noise))
        );

        var graph = Causal.FindGraph(Table(("calm", calm), ("wild", wild)));

        Assert.Equal(["calm -> wild"], graph.Chosen());
        Assert.True(!isEdge || graph.Links[0].Probability > 0.9);
    }

    [Fact]
    public void A_cause_that_acts_only_through_floods_moves_the_mean()
    {
        const int Rows = 1000;
        double[] rain = Normals(Rows, 1),
            soaked = Normals(Rows, 2);
        double flow = 0;
        var data = new StandardisedData(
            Table(
                ("rain", rain),
                ("wind", Normals(Rows, 3)),
                (
                    "flow",
                    Noisy(Rows, 4, (row, noise) =>
                        flow = (0.7 * flow) + (row > 0 && soaked[row] > 1 ? 3 * (rain[row - 1] + noise) : 0.1 * noise)
                    )
                )
            )
        );
        int Index(string name) => Array.IndexOf(data.Names, name);
        var context = new SearchRules((_, _) => EdgeRule.Free, new LagLimit(4, 50)).For(new(data), Index("flow"), Workers.Single);
        var own = Structure.Plain.With(new Lagged(context.Effect, 1), TermKind.Mean) with { NoiseComponents = 2 };
        var (scorer, prior) = (new MechanismScorer(data, context.Effect, context.Width), new StructurePrior(data.Variables));
        var alone = scorer.Score(own);

        var (chosen, _) = new MeanEffects(
            context,
            new LinkCandidates(data, FeatureKinds.All, 50, Workers.Single),
            (term, opens) => prior.LogOdds(term, context.Effect, opens)
        ).Beside(alone);

        Assert.True(scorer.Score(own.With(new Lagged(Index("rain"), 1), TermKind.Mean), alone).LogEvidence < alone.LogEvidence);
        Assert.Equal([new Lagged(Index("rain"), 1)], chosen.Structure.FeaturesOf(Index("rain")));
        Assert.Empty(chosen.Structure.FeaturesOf(Index("wind")));
    }

    [Fact]
    public void A_pump_is_binary_whatever_jitters_its_reading_and_a_shift_in_level_is_not()
    {
        const int Rows = 400;
        double[] on = Normals(Rows, 1),
            warmth = Normals(Rows, 2);
        var table = Table(
            ("pump", Noisy(Rows, 3, (row, noise) => (on[row] > 0 ? 10 : 0) + (0.05 * (warmth[row] + noise)))),
            ("warmth", warmth),
            ("shifted", Noisy(Rows, 4, (row, noise) => (row < Rows / 2 ? 10 : 0) + (0.05 * noise)))
        );

        var model = Causal.Fit(table);
        var warnings = new List<string>();
        model.Update(table.Slice(0, 50), onWarning: warnings.Add);

        Assert.Equal(
            (ReadingKind.Binary, ReadingKind.Continuous),
            (model.Graph.Variable("pump").Reading, model.Graph.Variable("shifted").Reading)
        );
        Assert.DoesNotContain("warmth -> pump", model.Graph.Chosen());
        Assert.Equal(5, model.Forecast()["pump"].Mean, 1.0);
        Assert.DoesNotContain(warnings, warning => warning.Contains("bound", StringComparison.Ordinal));
    }

    private static double[] Smoothed(double[] series)
    {
        double level = series[0];
        return Array.ConvertAll(series, value => level += 0.1 * (value - level));
    }
}
