using Driftgraph.Discovery.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// A trend that a variable shows on its own. Any series that trends alike would explain it cheaply, so an edge has to be earned
/// by what happens around the trend: what a structure gains by shrinking it is taken away again.
/// </summary>
/// <param name="Roughness">The variance of the trend's innovations when the variable has no causes.</param>
internal sealed record Trend(double Roughness)
{
    // A trend over one record bends about this many times. Shrinking it by a factor of e saves a nat on each bend.
    private const double Bends = 4;

    // A like shape earns no more nats than this. A greater gain comes from many bends that agree, which is real evidence.
    private const double MostWindfall = 8;

    /// <summary>The trend in a structure; null if it has none.</summary>
    public static Trend? In(ScoredStructure scored) =>
        scored.Structure.Terms[0].IsSmooth ? new Trend(scored.Mechanism.Terms[0].Drift!.InnovationVariance) : null;

    /// <summary>The nats that a structure, which must have a trend, gains because other variables make that smaller.</summary>
    public double Windfall(ScoredStructure scored) =>
        scored.Mechanism is var (effect, terms, _) && terms.Skip(1).Any(term => term.Regressor.Variable != effect)
            ? Math.Clamp(Bends * Math.Log(Roughness / terms[0].Drift!.InnovationVariance) / 2, 0, MostWindfall)
            : 0;
}
