using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Seasons;

/// <summary>
/// Gives each variable the seasons that it shows on its own. All its structures keep them, so a link is never earned by a season
/// that two variables share.
/// </summary>
internal static class SeasonChoice
{
    // Each harmonic is two states in every filter of the search.
    private const int MostHarmonics = 16;

    // A season changes through its first few harmonics, if that wins by this many nats.
    private const int DriftingOrders = 3;
    private const double DriftEvidence = 4;

    /// <summary>For each variable, a structure of its level and its harmonics.</summary>
    /// <param name="data">The data.</param>
    /// <param name="periods">The periods that every variable has; null to find them.</param>
    /// <param name="workers">The means of computing.</param>
    public static Structure[] For(StandardisedData data, IReadOnlyList<double>? periods, Workers workers)
    {
        var finder = new SeasonPeriods(data);
        double[] offered = periods is null ? finder.Find(workers) : [.. periods.Distinct().Order()];
        return workers.Map(data.Variables, variable =>
        {
            var (series, structure) = (offered.Length > 0 ? new WaveFit(data, variable) : null, Structure.Plain);
            var scorer = new MechanismScorer(data, variable, workers.Width);
            foreach (var (index, period) in offered.Index())
            {
                var season = SeasonEvidence.Of(series!, period, finder.Rows);
                int room = (MostHarmonics - (structure.Terms.Length / 2)) * (index == offered.Length - 1 ? 3 : 2) / 3;
                var orders = (periods is null ? season.Orders : season.Orders.Union([1])).Take(Math.Max(room, 1));
                Harmonic[] waves = [.. orders.SelectMany(order => Harmonic.Pair(period, order))];
                var seasonal = waves.Aggregate(structure, (so, wave) => so.With(wave, TermKind.Mean));
                if (periods is null && season.LogBayesFactor < SeasonPeriods.LeastEvidence)
                {
                    continue;
                }

                var steady = Best(scorer, variable, seasonal);
                if (periods is not null || steady.LogEvidence > Best(scorer, variable, structure).LogEvidence)
                {
                    structure = LetDrift(scorer, steady, waves)
                        .Without(feature => feature.HasCause)
                        .With(Feature.Level, TermKind.Mean);
                    season.RemoveFrom(series!);
                }
            }

            return structure;
        });
    }

    /// <summary>A few long cycles can be a wandering level, so the filter has the last word.</summary>
    private static ScoredStructure Best(MechanismScorer scorer, int variable, Structure seasons)
    {
        var lagged = scorer.Score(seasons.With(new Lagged(variable, 1), TermKind.Mean));
        var wandering = scorer.Score(lagged.Structure.With(Feature.Level, TermKind.Mean | TermKind.Drift), lagged);
        return wandering.LogEvidence > lagged.LogEvidence ? wandering : lagged;
    }

    private static Structure LetDrift(MechanismScorer scorer, ScoredStructure steady, Harmonic[] waves)
    {
        var drifting = waves
            .Where(wave => wave.Order <= DriftingOrders)
            .Aggregate(steady.Structure, (so, wave) => so.With(wave, TermKind.Mean | TermKind.Drift));
        return scorer.Score(drifting, steady).LogEvidence > steady.LogEvidence + DriftEvidence ? drifting : steady.Structure;
    }
}
