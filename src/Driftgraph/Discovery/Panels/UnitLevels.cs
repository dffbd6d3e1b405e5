using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Panels;

/// <summary>
/// The centres of the units in a short panel. Left in the data, levels that go together make edges. A unit's own mean is no cure,
/// since it holds part of every shock, past and future (Nickell's bias). Values less a <em>draw</em> of their levels are distributed
/// as they would be less the true ones, so the search runs on those.
/// </summary>
/// <param name="Drawn">The data around one draw of the levels, in units of the spread that is left.</param>
/// <param name="Expected">The data around the levels' posterior means, in the same units. Forecasts start from these.</param>
/// <param name="Steps">The features that every structure needs for <see cref="WaveEffects"/>.</param>
internal sealed record UnitLevels(StandardisedData Drawn, StandardisedData Expected, Feature[] Steps)
{
    private const int SweepsPerStage = 300;

    /// <summary>Null unless the data are a short panel.</summary>
    public static UnitLevels? In(StandardisedData data, int seed, Workers workers)
    {
        if (!Scaling.IsShortPanel(data.Recordings))
        {
            return null;
        }

        var waves = WaveEffects.In(data);
        double[][] values = workers.Map(data.Variables, v => data.Values(v).ToArray());
        var sampler = new LevelSampler(
            waves is null ? values : workers.Map(data.Variables, waves.Remove),
            data.Recordings,
            new RandomStream(seed, RandomPurpose.UnitLevels)
        );
        double[][] expected = [.. data.Recordings.Select(_ => new double[data.Variables])];
        foreach (var stage in Enum.GetValues<Stage>().SelectMany(stage => Enumerable.Repeat(stage, SweepsPerStage)))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            sampler.Sweep(stage);
            for (int unit = 0; unit < expected.Length && stage == Stage.Settled; unit++)
            {
                Vectors.AddScaled(expected[unit], sampler.LevelsOf(unit), 1.0 / SweepsPerStage);
            }
        }

        double[][] drawn = [.. expected.Select((_, unit) => sampler.LevelsOf(unit))];
        double[] spreads = [.. values.Select((own, v) => LevelSampler.Spread(own, data.Recordings, unit => drawn[unit][v]))];
        return new UnitLevels(
            Around(data, drawn, spreads, workers),
            Around(data, expected, spreads, workers),
            waves?.Steps ?? []
        );
    }

    /// <summary>
    /// What was found in <see cref="Drawn"/>, restated for <see cref="Expected"/>. Series that were drawn around the drawn levels
    /// cannot be moved, so a fit that has any stays as it is.
    /// </summary>
    public (StandardisedData Data, Discovered Found) ForForecasts(Discovered found)
    {
        Hypothesis[] Restated(Hypothesis[] own) =>
            Array.ConvertAll(own, each => each with { Mechanism = ForExpected(each.Mechanism) });
        return found.Completed is null
            ? (Expected, found with { Hypotheses = Array.ConvertAll(found.Hypotheses, Restated) })
            : (Drawn, found);
    }

    private static StandardisedData Around(StandardisedData data, double[][] levels, double[] spreads, Workers workers)
    {
        int[] byColumn = [.. Enumerable.Range(0, data.Variables).OrderBy(variable => data.TableColumns[variable])];
        Scaling ScalingOf(int unit, int v) =>
            new(data.Units[unit][v].Scaling.Restore(levels[unit][v]), data.Units[unit][v].Scaling.Scale * spreads[v]);
        return new StandardisedData(
            data.Table,
            aroundMean: false,
            workers,
            Array.ConvertAll(byColumn, data.ReadingOf),
            Array.ConvertAll(byColumn, v => levels.Select((_, unit) => ScalingOf(unit, v)).ToArray())
        );
    }

    /// <summary>
    /// The long-run strengths are fixed, since they would be biased if learned again around the posterior means. What is unknown
    /// of them and of a unit's level joins the offset that each recording has.
    /// </summary>
    private Mechanism ForExpected(Mechanism mechanism)
    {
        var belief = FilterRun.Over(Drawn, mechanism)[^1].Coefficients;
        Term[] terms = [.. mechanism.Terms];
        foreach (var block in StateSpace.OfCoefficients(mechanism).Blocks.Where(block => block.Part == Part.Mean))
        {
            terms[block.Term] = terms[block.Term] with
            {
                Mean = belief.Mean[block.Start],
                MeanVariance = 0,
                RecordingVariance = terms[block.Term].RecordingVariance + belief.Covariance[block.Start, block.Start],
            };
        }

        double InterceptError(int unit) =>
            Error(unit, mechanism.Effect)
            - terms.Where(term => term.Feature.HasCause).Sum(term => term.Mean * Error(unit, term.Feature.Variable));
        double doubt = Enumerable.Range(0, Drawn.Recordings.Count).Average(unit => Math.Pow(InterceptError(unit), 2));
        terms[0] = terms[0] with { RecordingVariance = terms[0].RecordingVariance + doubt };
        return mechanism with { Terms = terms };
    }

    /// <summary>How far a drawn level lies from its posterior mean, which is as far as the true one is likely to.</summary>
    private double Error(int unit, int variable) =>
        Expected.Units[unit][variable].Scaling.Standardise(Drawn.Units[unit][variable].Scaling.Centre);
}
