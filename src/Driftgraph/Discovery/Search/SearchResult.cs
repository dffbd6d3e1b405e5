using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <param name="Posterior">The posterior over graphs.</param>
/// <param name="Chosen">Each variable's structure in the graph to report.</param>
/// <param name="NearLags">The longest lag at which every single row was on offer.</param>
/// <param name="Exact">Whether the posterior sums over every graph.</param>
internal sealed record SearchResult(GraphPosterior Posterior, ScoredStructure[] Chosen, int NearLags, bool Exact)
{
    /// <summary>What a second test says of the links that the posterior lacks.</summary>
    public MeanEffect[] MeanEffects { get; init; } = [];

    /// <summary>Whether the search ran out of work while the graph was still changing.</summary>
    public bool Unsettled { get; init; }

    /// <summary>Whether any variable outran its budget. If none did, a larger budget would give this very result.</summary>
    public bool BudgetExhausted { get; init; }

    /// <summary>The log weight of the best lag-0 graph under the initial prior, which every search shares.</summary>
    public double LogWeight()
    {
        var prior = new StructurePrior(Chosen.Length);
        return Posterior
            .Best.Select((family, effect) => LogSpace.Sum(family.Members.Select(member => prior.Weigh(member.Scored, effect))))
            .Sum();
    }
}
