using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>
/// Moves that add a single row of a cause, or give a coefficient a mean or a drift that it lacks. A wide panel is screened whole
/// for the first structure, and by a <see cref="Shortlist"/> for the rest.
/// </summary>
internal sealed class TermAdditions(MoveContext context, CandidatePanel panel)
{
    private const int LongestStride = 6;

    // A gain for a lagged term that no prior outweighs.
    private const double ClearTerm = 12;

    private Shortlist? shortlist;

    public CandidatePanel Panel => panel;

    /// <param name="from">The structure to change.</param>
    /// <param name="odds">The prior.</param>
    /// <param name="isWorthListing">Whether a new term with a guessed gain is worth it. Most of a wide panel's are not.</param>
    public IEnumerable<Move> From(FittedStructure from, TermOdds odds, Func<TermChoice, double, bool> isWorthListing)
    {
        var present = from.Structure.Terms.Where(term =>
            term.Feature.IsLevel || term.Feature is { HasCause: true, IsLinear: true }
        );
        Promise[] whole = [];
        if (shortlist is null)
        {
            whole = Screen(panel, from, probeDrift: true);
            shortlist = Shortlist.Suits(panel, context.Data) ? new Shortlist(panel, whole) : null;
            present = present.Where(term => !term.Drifts && !panel.Features.Contains(term.Feature));
        }

        var chosen = new CandidatePanel(
            [.. present.Select(term => term.Feature).Union(whole.Length > 0 ? [] : shortlist!.For(from, context, odds))],
            context.Columns,
            context.Workers
        );
        var promises = Permitted([.. whole, .. Screen(chosen, from, probeDrift: true)]);
        return Singles(from.Structure, promises, isWorthListing)
            .Concat(Stride(from, promises, whole.Length > 0 ? panel : chosen));
    }

    private Promise[] Screen(CandidatePanel offer, FittedStructure from, bool probeDrift) =>
        context.Width.Run(new CandidateScreen(offer, from, context.Priors, probeDrift));

    private Promise[] Permitted(Promise[] promises) => Array.FindAll(promises, promise => context.Permits(promise.Feature));

    private static IEnumerable<Move> Singles(
        Structure structure,
        Promise[] promises,
        Func<TermChoice, double, bool> isWorthListing
    )
    {
        foreach (var (feature, constant, mean, drift, _) in promises)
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
    private Move[] Stride(FittedStructure from, Promise[] promises, CandidatePanel offer)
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
            promises = Permitted(Screen(offer, context.Fit(structure, mechanism), probeDrift: false));
        }

        return added > 1 ? [new Move(structure, total)] : [];
    }
}
