using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>A posterior over acyclic graphs.</summary>
/// <param name="Families">Each variable's families.</param>
/// <param name="Probabilities">The posterior probability of each of those.</param>
/// <param name="Best">Each variable's family in the most probable graph.</param>
internal sealed record GraphPosterior(Family[][] Families, double[][] Probabilities, Family[] Best)
{
    public IEnumerable<(ScoredStructure Scored, double Probability)> Structures(int effect) =>
        Families[effect]
            .SelectMany((family, f) => family.Members.Select(member => (member.Scored, member.Share * Probabilities[effect][f])));

    /// <summary>
    /// The families, weighted so that the heaviest graph is the one to report: it joins the pairs that are more likely adjacent
    /// than not, in the likelier direction where the data have a view. The single most probable graph can hold an edge
    /// that most graphs lack. Evidence still counts, so open directions are settled without inventing a collider.
    /// </summary>
    public Family[][] WeightedForChoice()
    {
        const double NatsPerAdjacency = 10,
            NatsPerDirection = 4;
        double[,] edge = new double[Families.Length, Families.Length];
        foreach (var (effect, own) in Families.Index())
        {
            foreach (var (f, family) in own.Index())
            {
                Array.ForEach(family.Parents, cause => edge[cause, effect] += Probabilities[effect][f]);
            }
        }

        double Bonus(int cause, int effect) =>
            edge[cause, effect] + edge[effect, cause] > 0.5
                ? NatsPerAdjacency + (NatsPerDirection * (edge[cause, effect] - edge[effect, cause]))
                : -NatsPerAdjacency;
        return
        [
            .. Families.Select(
                (own, effect) =>
                    Array.ConvertAll(own, family =>
                        family with
                        {
                            LogWeight = family.LogWeight + family.Parents.Sum(cause => Bonus(cause, effect)),
                        }
                    )
            ),
        ];
    }
}
