using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>Picks the structures that forecasts average over.</summary>
internal static class Rivals
{
    private const int Picks = 10;

    /// <summary>
    /// For each variable, its chosen mechanism and then an even sample of its tempered posterior. All follow one causal order
    /// of the chosen graph, so that any combination of them is acyclic.
    /// </summary>
    public static Hypothesis[][] Beside(Mechanism[] chosen, SearchResult result)
    {
        int[] order = Acyclic.Order(chosen.Length, effect => chosen[effect].InstantaneousCauses)!;
        return Array.ConvertAll(chosen, mechanism =>
        {
            int effect = mechanism.Effect;
            var structures = result
                .Posterior.Families[effect]
                .Where(family => !family.Parents.Except(order[..Array.IndexOf(order, effect)]).Any())
                .SelectMany(family =>
                    family.Members.Select(member => (member.Scored, Log: family.LogWeight + Math.Log(member.Share)))
                )
                .GroupBy(structure => Outline(structure.Scored.Structure))
                .Select(alike =>
                    (
                        Scored: alike
                            .MaxBy(structure => structure.Scored == result.Chosen[effect] ? double.MaxValue : structure.Log)
                            .Scored,
                        Log: LogSpace.Sum(alike.Select(structure => structure.Log)) / Hypothesis.Temperature
                    )
                )
                .OrderByDescending(structure => structure.Log)
                .ToArray();

            // Systematic sampling: a structure gets one pick for each midpoint that falls in its share of the unit interval.
            List<Hypothesis> hypotheses = [new(mechanism, 0)];
            double total = LogSpace.Sum(structures.Select(structure => structure.Log)),
                reached = 0;
            foreach (var (scored, log) in structures)
            {
                double picks = -Math.Floor(reached + 0.5) + Math.Floor((reached += Picks * Math.Exp(log - total)) + 0.5);
                if (scored == result.Chosen[effect])
                {
                    hypotheses[0] = new Hypothesis(mechanism, Math.Log(Math.Max(picks, 1)));
                }
                else if (picks > 0)
                {
                    hypotheses.Add(new Hypothesis(scored.Mechanism, Math.Log(picks)));
                }
            }

            return hypotheses.ToArray();
        });
    }

    /// <summary>
    /// Which variables enter, and which of them drift. Structures that agree on this count once, since the search scores many
    /// slight variations of the best and they would crowd out the rest.
    /// </summary>
    private static string Outline(Structure structure) =>
        string.Join(
            ' ',
            structure
                .Terms.GroupBy(term => term.Feature.Variable)
                .Select(terms => terms.Any(term => term.Drifts) ? $"{terms.Key}~" : $"{terms.Key}")
        );
}
