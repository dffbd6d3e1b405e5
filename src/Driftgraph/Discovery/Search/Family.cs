using Driftgraph.Discovery.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>The scored structures of a variable that share a set of lag-0 causes. Only that set matters to acyclicity.</summary>
/// <param name="Parents">The lag-0 causes.</param>
/// <param name="LogWeight">The log of prior × evidence, summed over the members.</param>
/// <param name="Members">The structures, each with its share of the weight.</param>
internal sealed record Family(int[] Parents, double LogWeight, (ScoredStructure Scored, double Share)[] Members)
{
    /// <summary>The likeliest structure among those with the likeliest set of terms.</summary>
    public ScoredStructure Representative() => Members
        .GroupBy(member => string.Join(' ', member.Scored.Structure.Terms.Select(term => term.Regressor)))
        .MaxBy(group => group.Sum(member => member.Share))!
        .MaxBy(member => member.Share)
        .Scored;
}
