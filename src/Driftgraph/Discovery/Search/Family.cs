using Driftgraph.Discovery.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>The scored structures of a variable that share a set of lag-0 causes. Only that set matters to acyclicity.</summary>
/// <param name="Parents">The lag-0 causes.</param>
/// <param name="LogWeight">The log of prior × evidence, summed over the members.</param>
/// <param name="Members">The structures, each with its share of the weight.</param>
internal sealed record Family(int[] Parents, double LogWeight, (ScoredStructure Scored, double Share)[] Members)
{
    /// <summary>
    /// The likeliest structure with the best set of terms. A set gains for each term that is more likely present than not, and
    /// loses for each that is not, so a doubtful lag is reported only if the family can hardly do without one like it.
    /// </summary>
    public ScoredStructure Representative()
    {
        const double NatsPerTerm = 2;
        var shares = Members
            .SelectMany(member => member.Scored.Structure.Terms.Select(term => (term.Regressor, member.Share)))
            .ToLookup(term => term.Regressor, term => term.Share);
        double Bonus(Structure structure) =>
            structure.Terms.Sum(term => shares[term.Regressor].Sum() > 0.5 ? NatsPerTerm : -NatsPerTerm);

        return Members
            .GroupBy(member => string.Join(' ', member.Scored.Structure.Terms.Select(term => term.Regressor)))
            .MaxBy(alike => Math.Log(alike.Sum(member => member.Share)) + Bonus(alike.First().Scored.Structure))!
            .MaxBy(member => member.Share)
            .Scored;
    }
}
