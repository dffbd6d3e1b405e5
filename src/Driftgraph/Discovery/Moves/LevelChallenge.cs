using Driftgraph.Features;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>
/// A drifting level follows a slow cause so well that the residuals hold too little of it for any screen to see. So links are
/// also sought with a constant level, and each find is tried both beside the drifting one and in its place.
/// </summary>
internal sealed class LevelChallenge(MoveContext context, LinkAdditions links)
{
    private const int MostLinks = 3;

    private readonly MechanismScorer scorer = new(context.Data, context.Effect, context.Width);

    public IEnumerable<Move> From(Structure structure, Feature? ownLag, TermOdds odds)
    {
        if (!structure.Terms[0].Drifts)
        {
            return [];
        }

        // The variable's own past takes over from the level first, or any persistent cause would seem to help.
        var steady = structure.With(Feature.Level, TermKind.Mean).WithPlainNoise();
        var fit = Fit(ownLag is null ? steady : steady.With(ownLag, steady.KindOf(ownLag) | TermKind.Mean));
        fit = Best(fit, [context.Effect], odds).Select(memory => Fit(memory.To)).FirstOrDefault(fit);
        return Best(fit, Enumerable.Range(0, context.Data.Variables).Except([context.Effect]), odds)
            .Take(MostLinks)
            .SelectMany(link =>
                new[]
                {
                    link
                        .To.Terms.Except(fit.Structure.Terms)
                        .Aggregate(structure, (so, term) => so.With(term.Feature, term.Kind)),
                    structure with
                    {
                        Terms = link.To.Terms,
                    },
                }.Select(to => link with { To = to, IsChallenge = true })
            );
    }

    private FittedStructure Fit(Structure structure) => context.Fit(structure, scorer.Score(structure).Mechanism);

    private IEnumerable<Move> Best(FittedStructure fit, IEnumerable<int> causes, TermOdds odds) =>
        causes
            .SelectMany(cause => links.From(fit, cause, odds))
            .Where(link => link.Promise > 0)
            .OrderByDescending(link => link.Promise)
            .Select(link => link.Move);
}
