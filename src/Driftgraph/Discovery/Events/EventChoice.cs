using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Events;

/// <summary>
/// What happened to many variables at once. It is settled before the search and holds for every graph, so it earns no link.
/// </summary>
/// <param name="NoiseScales">Shocks and turbulence, as <see cref="StandardisedData.NoiseScales"/>.</param>
/// <param name="Kept">By variable, its level and seasons, and its steps at the breaks.</param>
/// <param name="Named">The events, in the order of time.</param>
internal sealed record EventChoice(double[]? NoiseScales, Structure[] Kept, SharedEvent[] Named)
{
    // A variable that repeats its last value more often than this has residuals whose size says little.
    private const double MostRepeats = 0.25;

    /// <param name="data">The data.</param>
    /// <param name="seasons">By variable, its level and seasons.</param>
    /// <param name="workers">The means of computing.</param>
    public static EventChoice For(StandardisedData data, Structure[] seasons, Workers workers)
    {
        double[][] changes = workers.Map(data.Variables, variable => DenseFit.Changes(data, variable));
        int[] witnesses = [.. Enumerable.Range(0, data.Variables).Where(v => MovesFreely(changes[v]))];
        if (witnesses.Length < Math.Max(2, data.Variables / 2) || Scaling.IsShortPanel(data.Recordings))
        {
            return new EventChoice(null, seasons, []);
        }

        Feature[][] own = Array.ConvertAll(seasons, structure => Array.ConvertAll(structure.Terms, term => term.Feature));
        var first = DenseFit.Of(data, own, SharedShocks.Suspected(Array.ConvertAll(witnesses, v => Sizes.Of(changes[v]))));
        var noise = NoiseIn(first, data, witnesses);

        var weighted = noise.Scales is null ? first : DenseFit.Of(data, own, noise.Scales);
        var shocks = Array.FindAll(noise.Episodes, episode => episode.Kind == SharedEventKind.Shock);
        var candidates = data.Recordings.Count == 1 ? new BreakScan(weighted, witnesses).Run(shocks) : [];
        var scaled = data with { NoiseScales = noise.Scales };
        var (breaks, kept) = new SharedBreaks(scaled, seasons, witnesses, workers).Among(candidates);

        // A break's first row often stands out as a shock too, and needs only one name.
        var episodes = breaks.Concat(noise.Episodes).DistinctBy(episode => (episode.First, episode.Last));
        return new EventChoice(
            noise.Scales,
            kept,
            [.. episodes.OrderBy(episode => episode.First).Select(episode => episode.Named(data))]
        );
    }

    private static bool MovesFreely(double[] changes) =>
        changes.Count(double.IsFinite) is >= Scaling.FewestForOwnScale and var seen
        && changes.Count(change => change == 0) < MostRepeats * seen;

    private static (double[]? Scales, Episode[] Episodes) NoiseIn(DenseFit fit, StandardisedData data, int[] witnesses)
    {
        var views = Array.ConvertAll(witnesses, fit.Residuals);
        var shocks = new SharedShocks(data, witnesses, views);
        double[][] Unshocked(Func<Views, double[]> sizes) =>
            [.. views.Select(own => sizes(own).Zip(shocks.Scales, (size, shock) => shock > 1 ? double.NaN : size).ToArray())];

        var turbulence = new Turbulence(data.Recordings);
        return turbulence.Scales(Unshocked(own => own.MarginalSizes), Unshocked(own => own.PartialSizes)) is { } scales
            ? (
                [.. scales.Zip(shocks.Scales, (scale, shock) => shock > 1 ? shock : scale)],
                [.. shocks.Episodes, .. turbulence.Episodes(scales, witnesses)]
            )
            : (shocks.Episodes.Length > 0 ? shocks.Scales : null, shocks.Episodes);
    }
}
