using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>
/// Moves that add or reshape a whole link. All that a cause has to offer is screened together, so a link is found even if it
/// acts through a difference of two rows or through two thresholds, none of which would pay alone.
/// </summary>
internal sealed class LinkAdditions(MoveContext context, LinkCandidates candidates)
{
    private const int MostSteps = 3;

    // Relative to its prior's. A feature that has less repeats those that are present, or is too faint to be seen.
    private const double LeastInformation = 2;

    /// <summary>
    /// Whether gains are judged by a variance that holds under any noise. That favours whatever clips a cause's extremes, so it
    /// is offered no bends.
    /// </summary>
    public bool Sandwich { get; init; }

    /// <inheritdoc cref="LinkCandidates.Likeliest"/>
    public int[] Likeliest(FittedStructure from, IEnumerable<int> causes) => candidates.Likeliest(causes, from.Residuals.Scores);

    /// <summary>The moves that add terms from one cause, each with what it promises once the prior has had its say.</summary>
    public IEnumerable<(Move Move, double Promise)> From(FittedStructure from, int cause, TermOdds odds)
    {
        var (structure, mechanism, residuals) = from;
        bool isNew = structure.FeaturesOf(cause).Length == 0;
        foreach (
            var offered in candidates
                .For(cause, context.Effect, structure, residuals.Scores)
                .Where(set => !Sandwich || set.All(feature => feature.IsLinear))
        )
        {
            var features = Array.FindAll(offered, feature =>
                structure.KindOf(feature) == TermKind.Absent && context.Permits(feature)
            );
            var test = context.Width.Run(
                new JointScreen(
                    residuals,
                    mechanism,
                    Array.ConvertAll(features, feature => context.Columns[feature].Values),
                    Sandwich
                )
            );
            Option[] options =
            [
                .. features.SelectMany(
                    (feature, index) =>
                        context
                            .Priors.ConstantKinds(feature)
                            .Select(kind => new TermChoice(feature, kind))
                            .Select(term => new Option(
                                index,
                                term,
                                context.Priors.MeanVariance(term),
                                odds(term, isNew),
                                odds(term, false)
                            ))
                            .Where(option => option.Variance * test[index].Information > LeastInformation)
                ),
            ];

            // The order may forbid this cause at lag 0, so the best link without that is wanted too.
            var selections = Select(test, options);
            if (selections.Exists(selection => selection.Terms.Any(term => term.Feature.IsInstantaneous)))
            {
                selections.AddRange(Select(test, Array.FindAll(options, option => !option.Term.Feature.IsInstantaneous)));
            }

            foreach (var (terms, gain, promise) in selections)
            {
                yield return (new Move(structure.With(terms), gain), promise);
            }
        }
    }

    /// <summary>Forward selection, a term or a pair of terms at a step. The first step is listed even if it does not pay.</summary>
    private static List<(TermChoice[] Terms, double Gain, double Promise)> Select(JointScoreTest test, Option[] options)
    {
        var steps = new List<(TermChoice[] Terms, double Gain, double Promise)>();
        (TermChoice[] Terms, double Gain, double Promise) reached = ([], 0, 0);
        while (steps.Count < MostSteps && options.Length > 0)
        {
            var (added, gain, promise) = BestStep(test, options, isFirst: steps.Count == 0);
            if (promise < (steps.Count == 0 ? MoveContext.Hopeless : 0))
            {
                break;
            }

            reached = (
                [.. reached.Terms, .. added.Select(option => option.Term)],
                reached.Gain + gain,
                reached.Promise + promise
            );
            steps.Add(reached);
            test = added.Aggregate(test, (rest, option) => rest.After(option.Index, option.Variance));
            options = Array.FindAll(options, option => !added.Any(each => each.Index == option.Index));
        }

        return steps;
    }

    private static (Option[] Added, double Gain, double Promise) BestStep(JointScoreTest test, Option[] options, bool isFirst)
    {
        (Option[] Added, double Gain, double Promise) best = ([], 0, double.NegativeInfinity);
        foreach (var first in options)
        {
            double gain = test[first.Index].Gain(first.Variance),
                promise = gain + (isFirst ? first.FirstOdds : first.FurtherOdds);
            best = promise > best.Promise ? ([first], gain, promise) : best;
            foreach (var second in options)
            {
                if (second.Index > first.Index && second.Term.Kind == first.Term.Kind)
                {
                    // Nearly all pairs fall short even at their best fit, which spares a logarithm.
                    var rest = test.After(first.Index, first.Variance, second.Index);
                    double atBest = promise + second.FurtherOdds + rest.Fit(second.Variance),
                        more = atBest > best.Promise ? rest.Gain(second.Variance) : double.NegativeInfinity,
                        both = promise + more + second.FurtherOdds;
                    best = both > best.Promise ? ([first, second], gain + more, both) : best;
                }
            }
        }

        return best;
    }

    /// <summary>A term on offer: its place in the screen, its prior variance, and its log odds as a move's first or a further term.</summary>
    private sealed record Option(int Index, TermChoice Term, double Variance, double FirstOdds, double FurtherOdds);
}
