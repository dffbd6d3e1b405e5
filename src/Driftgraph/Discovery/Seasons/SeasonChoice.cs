using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Seasons;

/// <summary>
/// Gives a variable the seasons that it shows on its own. All its structures keep them, so a link is never earned by a season
/// that two variables share.
/// </summary>
internal sealed class SeasonChoice(StandardisedData data, int variable, LaneWidth width)
{
    // A season with more harmonics than this keeps its strongest few, and the rest become one profile.
    private const int MostHarmonics = 5,
        Strongest = 2;

    // The nats by which a season that changes through its strongest harmonics must win.
    private const double DriftEvidence = 4;

    private readonly MechanismScorer scorer = new(data, variable, width) { Slack = 3 };

    /// <summary>For each variable, a structure of its level and its seasons.</summary>
    /// <param name="data">The data.</param>
    /// <param name="periods">The periods that every variable has; null to find them.</param>
    /// <param name="workers">The means of computing.</param>
    public static Structure[] For(StandardisedData data, IReadOnlyList<double>? periods, Workers workers)
    {
        var finder = new SeasonPeriods(data);
        double[] offered = periods is null ? finder.Find(workers) : [.. periods.Distinct().Order()];
        return workers.Map(data.Variables, variable =>
            offered.Length == 0
                ? Structure.Plain
                : new SeasonChoice(data, variable, workers.Width).Among(offered, required: periods is not null, finder.Rows)
        );
    }

    private Structure Among(double[] periods, bool required, int rowsPerRecording)
    {
        var (series, structure) = (new WaveFit(data, variable), Structure.Plain);
        foreach (double period in periods)
        {
            var season = SeasonEvidence.Of(series, period, rowsPerRecording);
            if (!required && season.LogBayesFactor < SeasonPeriods.LeastEvidence)
            {
                continue;
            }

            Harmonic[][] pairs =
            [
                .. (required ? season.Orders.Union([1]) : season.Orders).Select(order => Harmonic.Pair(period, order)),
            ];
            var steady = Best(structure.With(pairs.SelectMany(pair => pair), TermKind.Mean));
            if (required || steady.LogEvidence > Best(structure).LogEvidence)
            {
                steady = pairs.Length > MostHarmonics ? Fold(steady, [.. pairs[Strongest..].SelectMany(pair => pair)]) : steady;
                var drifting = steady.Structure.With(
                    pairs.Take(Strongest).SelectMany(pair => pair),
                    TermKind.Mean | TermKind.Drift
                );
                structure = (
                    scorer.Score(drifting, steady).LogEvidence > steady.LogEvidence + DriftEvidence ? drifting : steady.Structure
                )
                    .Without(feature => feature.HasCause)
                    .With(Feature.Level, TermKind.Mean);
                season.RemoveFrom(series);
            }
        }

        return structure;
    }

    /// <summary>A few long cycles can be a wandering level, so the filter has the last word.</summary>
    private ScoredStructure Best(Structure seasons)
    {
        var lagged = scorer.Score(seasons.With(new Lagged(variable, 1), TermKind.Mean));
        var wandering = scorer.Score(lagged.Structure.With(Feature.Level, TermKind.Mean | TermKind.Drift), lagged);
        return wandering.LogEvidence > lagged.LogEvidence ? wandering : lagged;
    }

    private ScoredStructure Fold(ScoredStructure scored, Harmonic[] minor)
    {
        var coefficients = FilterRun.LastCoefficients(data, scored.Mechanism);
        var profile = SeasonalProfile.Of(Array.ConvertAll(minor, wave => (wave, coefficients[wave])));
        return scorer.Score(scored.Structure.Without(minor.Contains).With(profile, TermKind.Mean), scored);
    }
}
