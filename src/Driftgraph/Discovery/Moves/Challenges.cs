using Driftgraph.Features;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>
/// A drifting level follows a slow cause, and volatility or heavy tails excuse the rows in which a cause does most. The residuals
/// then hold too little of that cause for any screen to see. So links are also sought with none of these in the way, and each
/// find is put back beside them, for the evidence to decide.
/// </summary>
internal sealed class Challenges(MoveContext context, LinkAdditions links)
{
    private const int MostLinks = 4;

    private readonly MechanismScorer scorer = new(context.Data, context.Effect, context.Width);

    public IEnumerable<Move> From(ScoredStructure scored, Feature? ownLag, TermOdds odds)
    {
        var (structure, level) = (scored.Structure, scored.Structure.Terms[0].Kind);
        bool noiseMayHide = context.Priors.IsPersistent && (structure.Volatile || structure.NoiseComponents > 1);
        if (level == TermKind.Mean && !noiseMayHide)
        {
            yield break;
        }

        var bare = structure.With(Feature.Level, TermKind.Mean) with { Volatile = false, NoiseComponents = 1 };
        bare = ownLag is null ? bare : bare.With(ownLag, bare.KindOf(ownLag) | TermKind.Mean);
        var fit = Fit(bare);
        var memory = Best(fit, [context.Effect], odds).Select(move => move.To).FirstOrDefault();
        fit = memory is null ? fit : Fit(memory);
        foreach (
            var move in Best(fit, Enumerable.Range(0, context.Data.Variables).Except([context.Effect]), odds).Take(MostLinks)
        )
        {
            var linked = move
                .To.Terms.Except(fit.Structure.Terms)
                .Aggregate(structure, (so, term) => so.With(term.Feature, term.Kind));
            yield return new Move(linked, move.Gain) { IsChallenge = true };
            if (level != TermKind.Mean)
            {
                yield return new Move(
                    move.To with
                    {
                        Volatile = structure.Volatile,
                        NoiseComponents = structure.NoiseComponents,
                    },
                    move.Gain
                )
                {
                    IsChallenge = true,
                };
            }
        }
    }

    private FittedStructure Fit(Structure structure) => context.Fit(structure, scorer.Score(structure).Mechanism);

    private IEnumerable<Move> Best(FittedStructure fit, IEnumerable<int> causes, TermOdds odds) =>
        causes
            .SelectMany(cause => links.From(fit, cause, odds))
            .Where(link => link.Promise > 0)
            .OrderByDescending(link => link.Promise)
            .Select(link => link.Move);
}
