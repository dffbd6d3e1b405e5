using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>Moves that add a single row of a cause, or give a coefficient a mean or a drift that it lacks.</summary>
internal sealed class TermAdditions(MoveContext context, CandidatePanel panel)
{
    private const int LongestStride = 6;

    // A gain for a lagged term that no prior outweighs.
    private const double ClearTerm = 12;

    /// <param name="from">The structure to change.</param>
    /// <param name="isWorthListing">Whether a new term with a guessed gain is worth it. Most of a wide panel's are not.</param>
    public IEnumerable<Move> From(FittedStructure from, Func<TermChoice, double, bool> isWorthListing)
    {
        Feature[] steady =
        [
            .. from
                .Structure.Terms.Where(term => term is { Drifts: false, Feature: { HasCause: true, IsLinear: true } })
                .Select(term => term.Feature)
                .Where(feature => !panel.Features.Contains(feature)),
        ];
        Promise[] promises = Screen(panel, from, probeDrift: true),
            beyond = steady.Length > 0 ? Screen(new CandidatePanel(steady, context.Data, context.Workers), from, true) : [];
        return Singles(from.Structure, [.. promises, .. beyond], isWorthListing).Concat(Stride(from, promises));
    }

    private Promise[] Screen(CandidatePanel offer, FittedStructure from, bool probeDrift) =>
        Array.FindAll(context.Width.Run(new CandidateScreen(offer, from, context.Priors, probeDrift)), promise =>
            context.Permits(promise.Feature)
        );

    private static IEnumerable<Move> Singles(
        Structure structure,
        Promise[] promises,
        Func<TermChoice, double, bool> isWorthListing
    )
    {
        foreach (var (feature, constant, mean, drift) in promises)
        {
            var kind = structure.KindOf(feature);
            bool Offers(TermKind part, double gain) =>
                kind == TermKind.Absent
                    ? isWorthListing(new TermChoice(feature, part), gain)
                    : (kind & part & ~TermKind.Faint) == 0;
            if (Offers(constant, mean))
            {
                yield return new Move(structure.With(feature, kind | (kind == TermKind.Absent ? constant : TermKind.Mean)), mean);
            }

            if (Offers(TermKind.Drift, drift - MoveContext.DriftCost))
            {
                yield return new Move(structure.With(feature, kind | TermKind.Drift), drift - MoveContext.DriftCost);
            }
        }
    }

    /// <summary>
    /// Several constant lagged terms at once, chosen one by one with the other numbers held still. A long series can need
    /// dozens, and scoring each step would cost ten times as much. It is tried only when no other addition promises more.
    /// </summary>
    private Move[] Stride(FittedStructure from, Promise[] promises)
    {
        var (structure, mechanism, _) = from;
        double total = 0,
            rival = promises.Max(promise => promise.Drift) / 2;
        int added = 0;
        for (; added < LongestStride; added++)
        {
            var next = promises
                .Where(p => p.Feature.Lag > 0 && structure.KindOf(p.Feature) == TermKind.Absent)
                .DefaultIfEmpty()
                .MaxBy(p => p.Mean);
            if (next.Mean < Math.Max(ClearTerm, added == 0 ? rival : total / (2 * LongestStride)))
            {
                break;
            }

            var term = new Term(next.Feature, 0, context.Priors.MeanVariance(new(next.Feature, next.Constant)), 0, null);
            (structure, total) = (structure.With(next.Feature, next.Constant), total + next.Mean);
            mechanism = mechanism with { Terms = [.. mechanism.Terms.Append(term).OrderBy(each => each.Feature)] };
            promises = Screen(panel, context.Fit(structure, mechanism), probeDrift: false);
        }

        return added > 1 ? [new Move(structure, total)] : [];
    }
}
