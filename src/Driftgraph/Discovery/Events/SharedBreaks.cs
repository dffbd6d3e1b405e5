using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Events;

/// <summary>
/// Decides which candidates are breaks that variables share. A step must show in both views of a <see cref="DenseFit"/>, and since
/// steps also approximate any trend or wandering level, the filter has the last word.
/// </summary>
/// <param name="data">The data, with the scales of their noise.</param>
/// <param name="seasons">By variable, its level and seasons.</param>
/// <param name="witnesses">The variables that can show a break.</param>
/// <param name="workers">The means of computing.</param>
internal sealed class SharedBreaks(StandardisedData data, Structure[] seasons, int[] witnesses, Workers workers)
{
    // The nats that a step needs for its variable to count, and that all but the clearest need together. That one chose the date.
    private const double Clear = 1,
        LeastEvidence = 5;

    /// <summary>
    /// The breaks, and each variable's seasons with its steps. One sure break shows that levels jump in this system, so the other
    /// candidates then get their steps too, though no name.
    /// </summary>
    public (Episode[] Episodes, Structure[] Kept) Among(BreakCandidate[] candidates)
    {
        var likely = Array.FindAll(candidates, each => AreEnough(witnesses.Select(v => InBoth(each, v))));
        var confirmed = workers.Map(data.Variables, variable => Confirm(variable, candidates, likely));
        var shared = Array.FindAll(likely, each => AreEnough(witnesses.Select(v => confirmed[v].GetValueOrDefault(each))));
        return (
            Array.ConvertAll(shared, each => new Episode(
                SharedEventKind.Break,
                each.Row,
                each.Row,
                Array.FindAll(witnesses, variable => InBoth(each, variable) > Clear)
            )),
            [.. seasons.Select((own, variable) => own.With(Steps(variable, shared.Length > 0 ? candidates : []), TermKind.Mean))]
        );
    }

    private static double InBoth(BreakCandidate candidate, int variable) =>
        Math.Min(candidate.Marginal[variable], candidate.Partial[variable]);

    private bool AreEnough(IEnumerable<double> evidence) =>
        evidence.Where(nats => nats > Clear).OrderDescending().ToArray() is [_, .. var others]
        && others.Sum() > LeastEvidence
        && 4 * (others.Length + 1) >= witnesses.Length;

    private LevelShift Step(BreakCandidate candidate) => new(data.Clock[candidate.Row]);

    /// <summary>A needless step costs a variable little, and a missing one earns it a false link, so both views must speak against it.</summary>
    private IEnumerable<Feature> Steps(int variable, BreakCandidate[] candidates) =>
        candidates.Where(each => Math.Max(each.Marginal[variable], each.Partial[variable]) > -Clear).Select(Step);

    /// <summary>The evidence for each of a variable's clear steps: the least of both views' and of the filter's.</summary>
    private Dictionary<BreakCandidate, double> Confirm(int variable, BreakCandidate[] candidates, BreakCandidate[] likely)
    {
        var clear = Array.FindAll(likely, each => InBoth(each, variable) > Clear);
        if (clear.Length == 0 || !witnesses.Contains(variable))
        {
            return [];
        }

        var scorer = new MechanismScorer(data, variable, workers.Width);
        double Best(Structure structure)
        {
            var steady = scorer.Score(structure);
            return structure
                .OtherAccounts(null)
                .Select(other => scorer.Score(other, steady))
                .Append(steady)
                .Max(s => s.LogEvidence);
        }

        var stepped = seasons[variable].With([new Lagged(variable, 1), .. Steps(variable, candidates)], TermKind.Mean);
        double withAll = Best(stepped);
        return clear.ToDictionary(
            each => each,
            each => Math.Min(InBoth(each, variable), withAll - Best(stepped.With(Step(each), TermKind.Absent)))
        );
    }
}
