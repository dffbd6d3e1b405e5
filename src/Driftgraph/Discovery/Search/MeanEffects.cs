using Driftgraph.Discovery.Moves;
using Driftgraph.Models;
using Driftgraph.Scoring;
using MathNet.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// Volatility and heavy tails discount a variable's large moves, which is efficient if a cause acts alike in all rows. Rain acts
/// on a river mainly through its floods, and that likelihood misses it. So each chosen structure with such noise is tested once
/// more, for delayed links that move its mean: by least squares, with White's sandwich variance, which holds under any noise.
/// </summary>
internal sealed class MeanEffects(MoveContext context, LinkCandidates candidates, TermOdds odds)
{
    private const int MostLinks = 4;

    // This is the second test of each link, so it starts from half the prior odds.
    private static readonly double SecondLook = Math.Log(0.5);

    /// <summary>The structure with each link that is more likely than not, and what the test says of all that it lacked.</summary>
    public (ScoredStructure Chosen, LinkForm[] Tested) Beside(ScoredStructure chosen)
    {
        // A cause that persists would give its effect a memory, and one that does not cannot pass for volatility.
        if (chosen.Structure.HasPlainNoise || !chosen.Structure.HasMemory(context.Effect))
        {
            return (chosen, []);
        }

        var delayed = context with
        {
            Mask = (cause, effect) => cause.Lag == 0 ? EdgeRule.Forbidden : context.Mask(cause, effect),
        };
        var links = new LinkAdditions(delayed, candidates) { Sandwich = true };
        var (structure, tested) = (chosen.Structure, new Dictionary<int, LinkForm>());
        for (int step = 0; step < MostLinks; step++)
        {
            var fit = context.FitPlain(structure);
            var plain = fit.Structure;
            (Structure To, double Promise) best = (plain, -SecondLook);
            var unlinked = Enumerable
                .Range(0, context.Data.Variables)
                .Where(v => v != context.Effect && plain.FeaturesOf(v).Length == 0);
            foreach (int cause in links.Likeliest(fit, unlinked).Append(context.Effect).Order())
            {
                foreach (var (move, promise) in links.From(fit, cause, odds).OrderByDescending(link => link.Promise).Take(1))
                {
                    tested[cause] = new(
                        context.Effect,
                        move.To.Terms.Except(plain.Terms).ToArray(),
                        SpecialFunctions.Logistic(promise + SecondLook)
                    );
                    best = promise > best.Promise ? (move.To, promise) : best;
                }
            }

            if (best.To == plain)
            {
                break;
            }

            structure = structure with { Terms = best.To.Terms };
        }

        return (structure == chosen.Structure ? chosen : context.Scorer.Score(structure, chosen), [.. tested.Values]);
    }
}
