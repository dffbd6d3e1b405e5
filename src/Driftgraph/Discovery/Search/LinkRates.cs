using Driftgraph.Features;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>The prior odds of a term between two variables, at the rates that the system's other links suggest.</summary>
internal sealed class LinkRates
{
    // The odds of a link that begins at lag 0 and of one that begins at lag 1, times the number of other variables; and of a
    // further term at lag 1 in a link that is there already.
    private const double Neighbours = 1.5,
        LaggedCauses = 0.4,
        FurtherTerms = 0.1;

    // How many observations these count as. Many systems have no lagged links at all.
    private const double NeighbourConviction = 3,
        LagConviction = 2,
        ShapeConviction = 3;

    // The shares of terms that are constant, drift around zero, and drift around a mean.
    private static readonly double[] PartShares = [0.4, 0.3, 0.3];

    private readonly double instantaneous,
        delayed,
        further;
    private readonly double[] byParts,
        byKind;

    /// <param name="variables">The number of variables.</param>
    /// <param name="seen">The links expected among some other pairs.</param>
    /// <param name="pairs">The number of those pairs.</param>
    public LinkRates(int variables, LinkCounts seen, double pairs)
    {
        // Few variables leave no room for the usual number of neighbours, so they count as four. Odds are links over
        // non-links, and over all lags the chances of a term add up to about twice that at lag 1.
        double others = Math.Max(variables - 1, 3),
            apart = Math.Max(pairs - seen.Instantaneous, pairs / 2);
        instantaneous = Blend(Neighbours, NeighbourConviction, seen.Instantaneous, apart / others) / others;
        delayed = Blend(LaggedCauses, LagConviction, seen.Delayed, 2 * (2 * pairs) / others) / others;
        further = Blend(FurtherTerms, ShapeConviction, (seen.Terms - seen.Links) / 2, seen.Links);
        (byParts, byKind) = (new double[PartShares.Length], new double[FeatureKinds.All.Length]);
        for (int k = 0; k < byParts.Length; k++)
        {
            byParts[k] = Blend(PartShares[k], StructurePrior.ShareConviction, seen.ByParts[k], seen.Terms);
        }

        foreach (var kind in FeatureKinds.All)
        {
            double rarity = Blend(kind.Rarity, ShapeConviction, seen.ByKind[kind.Index], seen.ByKind[Lagged.Type.Index]);
            byKind[kind.Index] = Math.Min(1, rarity);
        }
    }

    /// <summary>A rate that starts as so many observations' worth, after further trials.</summary>
    public static double Blend(double start, double conviction, double count, double trials) =>
        ((conviction * start) + count) / (conviction + trials);

    public double Odds(TermChoice term, bool opensLink) =>
        (
            !opensLink ? further
            : term.Feature.Lag > 0 ? delayed
            : instantaneous
        )
        * byKind[term.Feature.Kind.Index]
        * byParts[(int)term.Parts - 1]
        * term.Feature.PriorWeight;
}
