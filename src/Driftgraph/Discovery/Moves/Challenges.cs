using Driftgraph.Features;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>
/// A drifting level or a variable's own lags follow a slow cause so well that the residuals hold too little of it for any screen
/// to see. So links are also sought with these out of the way, and the evidence then decides between the two accounts.
/// </summary>
internal sealed class Challenges(MoveContext context, LinkAdditions links, TermOdds odds)
{
    private const int MostLinks = 3;

    /// <summary>The best links under a constant level, each both beside the drifting one and in its place.</summary>
    public IEnumerable<Move> ToLevel(Structure structure, Feature? ownLag)
    {
        if (!structure.Terms[0].Drifts)
        {
            return [];
        }

        // The variable's own past takes over from the level first, or any persistent cause would seem to help.
        var steady = structure.With(Feature.Level, TermKind.Mean);
        var fit = context.FitPlain(ownLag is null ? steady : steady.With(ownLag, steady.KindOf(ownLag) | TermKind.Mean));
        fit = Best(fit, [context.Effect]).Select(memory => context.FitPlain(memory.To)).FirstOrDefault(fit);
        return Best(fit, Enumerable.Range(0, context.Data.Variables).Except([context.Effect]))
            .Take(MostLinks)
            .SelectMany(link =>
                new[]
                {
                    structure.With(link.To.Terms.Except(fit.Structure.Terms)),
                    structure with
                    {
                        Terms = link.To.Terms,
                    },
                }.Select(to => link with { To = to, IsChallenge = true })
            );
    }

    /// <summary>
    /// The slowest link, found anew without own lags. Beside them a wide spread shows only as a difference of its two ends, which
    /// predicts nearly as well and has no net effect.
    /// </summary>
    public IEnumerable<Move> ToMemory(Structure structure)
    {
        var slowest = structure
            .Terms.Select(term => term.Feature)
            .Where(feature => feature.Variable != context.Effect)
            .MaxBy(feature => feature.LastLag)!;
        if (slowest.LastLag <= Spread.NearLags || !structure.HasMemory(context.Effect))
        {
            return [];
        }

        var bare = structure
            .Without(feature =>
                (feature.Variable == context.Effect || feature.Variable == slowest.Variable) && context.MayDrop(feature)
            )
            .With(Feature.Level, TermKind.Mean);
        return Best(context.FitPlain(bare), [slowest.Variable])
            .Take(1)
            .Select(link => new Move(structure with { Terms = link.To.Terms }, link.Gain) { IsChallenge = true });
    }

    private IEnumerable<Move> Best(FittedStructure fit, IEnumerable<int> causes) =>
        links
            .Likeliest(fit, causes)
            .SelectMany(cause => links.From(fit, cause, odds))
            .Where(link => link.Promise > 0)
            .OrderByDescending(link => link.Promise)
            .Select(link => link.Move);
}
