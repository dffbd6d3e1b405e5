using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <param name="Posterior">The posterior over graphs.</param>
/// <param name="Chosen">Each variable's structure in the graph to report.</param>
/// <param name="NearLags">The longest lag at which every single row was on offer.</param>
/// <param name="Exact">Whether the posterior sums over every graph.</param>
internal sealed record SearchResult(GraphPosterior Posterior, ScoredStructure[] Chosen, int NearLags, bool Exact)
{
    private const double Negligible = 1e-12;

    /// <summary>What a second test says of the links that the posterior lacks.</summary>
    public LinkForm[] MeanEffects { get; init; } = [];

    /// <summary>Whether the search ran out of work while the graph was still changing.</summary>
    public bool Unsettled { get; init; }

    /// <summary>Whether any variable outran its budget. If none did, a larger budget would give this very result.</summary>
    public bool BudgetExhausted { get; init; }

    /// <summary>Whether the system is so dense that a search from nothing spends most of its work on what this one has found.</summary>
    public bool WasHard { get; init; }

    /// <summary>The <see cref="MechanismScorer.Slack"/> that suits a comparison with this graph.</summary>
    public double Slack => WasHard ? WorkBudget.DenseSlack : 1;

    /// <summary>What the posterior says of every link, own pasts included. A link is as probable as the likelier of its two tests.</summary>
    public Opinion Opinion()
    {
        var weighed = new Opinion(
            from effect in Enumerable.Range(0, Chosen.Length)
            from structure in Posterior.Structures(effect)
            where structure.Probability > Negligible
            from link in structure
                .Scored.Structure.Terms.Where(term => term.Feature.HasCause)
                .GroupBy(term => term.Feature.Variable)
            group structure.Probability by (Effect: effect, Terms: new ValueList<TermChoice>(link)) into alike
            select new LinkForm(alike.Key.Effect, alike.Key.Terms.ToArray(), alike.Sum())
        );
        var further = MeanEffects.Select(form =>
            form with
            {
                Probability = form.Probability - weighed.Link(form.Cause, form.Effect),
            }
        );
        return new Opinion(weighed.AllForms.Concat(further));
    }

    /// <summary>The log weight of the best lag-0 graph under the initial prior, which every search shares.</summary>
    public double LogWeight(int observed)
    {
        var prior = new StructurePrior(observed);
        return Posterior
            .Best.Select((family, effect) => LogSpace.Sum(family.Members.Select(member => prior.Weigh(member.Scored, effect))))
            .Sum();
    }
}
