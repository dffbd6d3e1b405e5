using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// The prior weight of a structure, relative to <see cref="Structure.Plain"/>. Its rates are learned from the rest of the system,
/// so one whose clear edges all drift is readier to see a faint one that does. No pair or variable counts toward its own rate,
/// since a doubtful edge would then vouch for itself. Lagged terms grow less likely with their lag and not with the limit on
/// lags, so a limit that is larger than needed changes nothing.
/// </summary>
/// <param name="variables">The number of observed variables.</param>
/// <param name="counts">What the posterior so far expects the system to hold; null before there is one.</param>
/// <param name="edgePenalty">The nats that each term between two variables pays on top; see <see cref="Accounts.Blur.EdgePenalty"/>.</param>
internal sealed class StructurePrior(int variables, ExpectedCounts? counts = null, double edgePenalty = 0)
{
    /// <summary>How many observations an initial share counts as. The edges and noises of one system tend to be of one kind.</summary>
    public const double ShareConviction = 1.5;

    private const double DriftingLevelOdds = 0.1;

    // The shares of variables whose noise variance drifts, and whose noise is a mixture.
    private const double VolatileShare = 0.5,
        MixtureShare = 0.2;

    // The shares of own lags that are constant, drift around zero, and drift around a mean.
    private static readonly double[] OwnLagKindShares = [0.85, 0.03, 0.12];

    // By pair, worked out when first asked for.
    private readonly LinkRates?[] rates = new LinkRates?[SymmetricMatrix.PackedLength(variables)];

    /// <summary>This prior with its rates learned from a posterior.</summary>
    public StructurePrior After(GraphPosterior posterior) =>
        new(variables, new ExpectedCounts(posterior, variables), edgePenalty);

    /// <summary>The log of prior × evidence.</summary>
    public double Weigh(ScoredStructure scored, int effect) => scored.LogEvidence + LogWeight(scored.Structure, effect);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogWeight(Structure structure, int effect)
    {
        double NoiseOdds(double share, double? others)
        {
            double learned = others is { } count ? LinkRates.Blend(share, ShareConviction, count, variables - 1) : share;
            return learned / (1 - learned);
        }

        // The odds are multiplied for as long as they can be, since this is asked of every proposal in every round.
        double log = 0,
            odds = effect >= variables
                ? 1
                : (structure.Volatile ? NoiseOdds(VolatileShare, counts?.VolatileWithout(effect)) : 1)
                    * (structure.NoiseComponents > 1 ? NoiseOdds(MixtureShare, counts?.MixturesWithout(effect)) : 1);
        for (int k = 0; k < structure.Terms.Length; k++)
        {
            odds *= Odds(structure.Terms[k], effect, structure.OpensLink(k));
            log -= Penalty(structure.Terms[k].Feature, effect);
            (log, odds) = odds < 1e-200 ? (log + Math.Log(odds), 1) : (log, odds);
        }

        return log + Math.Log(odds);
    }

    /// <summary>The log odds of a term, which may be the first from its cause or a further one.</summary>
    public double LogOdds(TermChoice term, int effect, bool opensLink) =>
        Math.Log(Odds(term, effect, opensLink)) - Penalty(term.Feature, effect);

    /// <summary>What a hidden cause drives is settled before the search, which only asks whether that drifts.</summary>
    private static double LoadingOdds(TermChoice term) => OwnLagKindShares[(int)term.Parts - 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Odds(TermChoice term, int effect, bool opensLink)
    {
        var feature = term.Feature;
        return !feature.HasCause ? (feature.IsLevel && term.Drifts ? DriftingLevelOdds : 1)
            : feature.Variable >= variables ? LoadingOdds(term)
            : feature.Variable != effect ? RatesOf(feature.Variable, effect).Odds(term, opensLink)
            : OwnLagKindShares[(int)term.Parts - 1] * feature.Kind.Rarity * feature.PriorWeight / Math.Sqrt(feature.Lag);
    }

    private double Penalty(Feature feature, int effect) =>
        feature.HasCause && feature.Variable < variables && feature.Variable != effect ? edgePenalty : 0;

    private LinkRates RatesOf(int cause, int effect) =>
        rates[SymmetricMatrix.Index(cause, effect)] ??= counts is null
            ? new LinkRates(variables, new LinkCounts(), pairs: 0)
            : new LinkRates(variables, counts.LinksWithout(cause, effect), (variables * (variables - 1) / 2) - 1);
}
