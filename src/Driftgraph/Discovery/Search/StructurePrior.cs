using Driftgraph.Features;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// The prior weight of a structure, relative to <see cref="Structure.Plain"/>. Its rates are learned from the rest of the system,
/// so one whose clear edges all drift is readier to see a faint one that does. No pair or variable counts toward its own rate,
/// since a doubtful edge would then vouch for itself. Lagged terms grow less likely with their lag and not with the limit on
/// lags, so a limit that is larger than needed changes nothing.
/// </summary>
/// <param name="Variables">The number of variables.</param>
/// <param name="Counts">What the posterior so far expects the system to hold; null before there is one.</param>
internal sealed record StructurePrior(int Variables, ExpectedCounts? Counts = null)
{
    // The odds of an edge at lag 0 and at lag 1, times the number of other variables; and of a drifting level.
    private const double Neighbours = 1.5,
        LaggedCauses = 0.4,
        DriftingLevelOdds = 0.1;

    // The odds of a further term at lag 1 in a link that is there already.
    private const double FurtherTerms = 0.1;

    // How many observations the initial rates and shares count as. Many systems have no lagged edges at all, and the edges
    // of one system tend to be of one kind.
    private const double NeighbourConviction = 3,
        LagConviction = 2,
        ShapeConviction = 3,
        ShareConviction = 1.5;

    // The shares of variables whose noise variance drifts, and whose noise is a mixture.
    private const double VolatileShare = 0.5,
        MixtureShare = 0.2;

    // The shares of terms that are constant, drift around zero, and drift around a mean.
    private static readonly double[] EdgeKindShares = [0.4, 0.3, 0.3],
        OwnLagKindShares = [0.85, 0.03, 0.12];

    /// <summary>The nats that every term between two variables pays on top of its odds; see <see cref="Blur.EdgePenalty"/>.</summary>
    public double EdgePenalty { get; init; }

    /// <summary>Few variables leave no room for the usual number of neighbours; they count as four.</summary>
    private double Others => Math.Max(Variables - 1, 3);

    /// <summary>The log of prior × evidence.</summary>
    public double Weigh(ScoredStructure scored, int effect) => scored.LogEvidence + LogWeight(scored.Structure, effect);

    public double LogWeight(Structure structure, int effect)
    {
        double NoiseOdds(double share, double? others)
        {
            double learned = others is { } count ? Blend(share, ShareConviction, count, Variables - 1) : share;
            return learned / (1 - learned);
        }

        double log = Math.Log(
            (structure.Volatile ? NoiseOdds(VolatileShare, Counts?.VolatileWithout(effect)) : 1)
                * (structure.NoiseComponents > 1 ? NoiseOdds(MixtureShare, Counts?.MixturesWithout(effect)) : 1)
        );
        for (int k = 0; k < structure.Terms.Length; k++)
        {
            log += LogOdds(structure.Terms[k], effect, structure.OpensLink(k));
        }

        return log;
    }

    /// <summary>The log odds of a term, which may be the first from its cause or a further one.</summary>
    public double LogOdds(TermChoice term, int effect, bool opensLink)
    {
        var feature = term.Feature;
        return !feature.HasCause ? (feature.IsLevel && term.Drifts ? Math.Log(DriftingLevelOdds) : 0)
            : feature.Variable != effect ? Math.Log(EdgeOdds(term, effect, opensLink)) - EdgePenalty
            : Math.Log(
                OwnLagKindShares[(int)term.Parts - 1] * feature.Kind.Rarity * feature.PriorWeight / Math.Sqrt(feature.Lag)
            );
    }

    /// <summary>A rate that starts as so many observations' worth, after further trials.</summary>
    private static double Blend(double start, double conviction, double count, double trials) =>
        ((conviction * start) + count) / (conviction + trials);

    private double EdgeOdds(TermChoice term, int effect, bool opensLink)
    {
        var (feature, parts) = (term.Feature, (int)term.Parts - 1);
        var seen = Counts?.LinksWithout(feature.Variable, effect) ?? default;
        double pairs = Counts is null ? 0 : (Variables * (Variables - 1) / 2) - 1;

        // Odds are links over non-links. Over all lags, the chances of a term add up to about twice that at lag 1.
        double rate =
            !opensLink ? Blend(FurtherTerms, ShapeConviction, (seen.Terms - seen.Links) / 2, seen.Links)
            : feature.Lag > 0 ? Blend(LaggedCauses, LagConviction, seen.Delayed, 2 * (2 * pairs) / Others) / Others
            : Blend(Neighbours, NeighbourConviction, seen.Instantaneous, Math.Max(pairs - seen.Instantaneous, pairs / 2) / Others)
                / Others;
        double rarity =
            feature is Lagged
                ? 1
                : Math.Min(
                    1,
                    Blend(feature.Kind.Rarity, ShapeConviction, seen.ByKind[feature.Kind.Index], seen.ByKind[Lagged.Type.Index])
                );
        return rate
            * rarity
            * feature.PriorWeight
            * Blend(EdgeKindShares[parts], ShareConviction, seen.ByParts[parts], seen.Terms);
    }
}
