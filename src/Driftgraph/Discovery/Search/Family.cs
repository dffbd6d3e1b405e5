using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>The scored structures of a variable that share a set of lag-0 causes. Only that set matters to acyclicity.</summary>
/// <param name="Parents">The lag-0 causes.</param>
/// <param name="LogWeight">The log of prior × evidence, summed over the members.</param>
/// <param name="Members">The structures, each with its share of the weight.</param>
internal sealed record Family(int[] Parents, double LogWeight, (ScoredStructure Scored, double Share)[] Members)
{
    public static Family[] Of(IEnumerable<(ScoredStructure Scored, double LogWeight)> structures) =>
        [
            .. structures
                .GroupBy(structure => string.Join(' ', structure.Scored.Parents))
                .Select(members =>
                {
                    double total = LogSpace.Sum(members.Select(member => member.LogWeight));
                    return new Family(
                        members.First().Scored.Parents,
                        total,
                        [.. members.Select(member => (member.Scored, Math.Exp(member.LogWeight - total)))]
                    );
                }),
        ];

    /// <summary>
    /// The likeliest structure with the best set of features. A set gains for each link and each feature that is more likely
    /// present than not, and loses for each that is not, so a doubtful lag is reported only if the family can hardly do without
    /// one like it.
    /// </summary>
    public ScoredStructure Representative()
    {
        const double NatsPerFeature = 2,
            NatsPerLink = 6;
        Func<Structure, double> Bonus<TKey>(Func<Feature, TKey> keyOf, double nats)
        {
            IEnumerable<TKey> Keys(Structure structure) => structure.Terms.Select(term => keyOf(term.Feature)).Distinct();
            var likely = Members
                .SelectMany(member => Keys(member.Scored.Structure).Select(key => (Key: key, member.Share)))
                .GroupBy(entry => entry.Key, entry => entry.Share)
                .Where(shares => shares.Sum() > 0.5)
                .Select(shares => shares.Key)
                .ToHashSet();
            return structure => Keys(structure).Sum(key => likely.Contains(key) ? nats : -nats);
        }

        var (forFeatures, forLinks) = (
            Bonus(feature => feature, NatsPerFeature),
            Bonus(feature => feature.Variable, NatsPerLink)
        );
        return Members
            .GroupBy(member =>
                Structure.Plain with
                {
                    Terms = Array.ConvertAll(member.Scored.Structure.Terms, term => term with { Kind = TermKind.Mean }),
                }
            )
            .MaxBy(alike => Math.Log(alike.Sum(member => member.Share)) + forFeatures(alike.Key) + forLinks(alike.Key))!
            .MaxBy(member => member.Share)
            .Scored;
    }
}
