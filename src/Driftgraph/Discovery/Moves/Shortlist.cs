using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>
/// Picks the rows of a wide panel that are worth screening. A candidate's score under a new fit is one inner product. Its
/// information and its promise of drift take a filter each, and change slowly, so those of the last full screen stand in for them.
/// </summary>
/// <param name="panel">The panel.</param>
/// <param name="remembered">What that screen promised for each of its features.</param>
internal sealed class Shortlist(CandidatePanel panel, Promise[] remembered)
{
    private const int Constants = 24,
        Drifts = 8,
        FewVariables = 6;

    /// <summary>A narrow panel is always screened whole, and so is that of a few variables, whose every graph is wanted.</summary>
    public static bool Suits(CandidatePanel panel, StandardisedData data) =>
        data.Observed > FewVariables && panel.Features.Length > 2 * (Constants + Drifts);

    /// <summary>The features that look best as additions to a structure, of those that it may have and lacks.</summary>
    public IEnumerable<Feature> For(FittedStructure from, MoveContext context, TermOdds odds)
    {
        double[] scores = context.Width.Run(new Products(panel, from.Residuals.Smoothed()));
        bool[] linked = new bool[context.Data.Variables];
        foreach (var term in from.Mechanism.CausalTerms)
        {
            linked[term.Feature.Variable] = true;
        }

        var present = from.Structure.Terms.Select(term => term.Feature).ToHashSet();
        PriorityQueue<Feature, double> constants = new(),
            drifts = new();
        foreach (var (k, (feature, constant, _, drift, information)) in remembered.Index())
        {
            if (feature.HasCause && !present.Contains(feature) && context.Permits(feature))
            {
                var term = new TermChoice(feature, constant);
                double prior = odds(term, !linked[feature.Variable]);
                Keep(
                    constants,
                    Constants,
                    feature,
                    prior + new ScoreTest(scores[k], information).Gain(context.Priors.MeanVariance(term))
                );
                Keep(drifts, Drifts, feature, prior + drift);
            }
        }

        return constants.UnorderedItems.Concat(drifts.UnorderedItems).Select(item => item.Element);
    }

    private static void Keep(PriorityQueue<Feature, double> best, int most, Feature feature, double promise)
    {
        if (best.Count < most)
        {
            best.Enqueue(feature, promise);
        }
        else
        {
            best.EnqueueDequeue(feature, promise);
        }
    }

    private sealed class Products(CandidatePanel panel, double[] weights) : ILaneKernel<double[]>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double[] Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var products = new LaneBuffer<T>(panel.Groups);
            for (int group = 0; group < panel.Groups; group++)
            {
                products.Span[group] = LaneMath.Combine(MemoryMarshal.Cast<double, T>(panel.Group(group)), weights);
            }

            return products.Doubles.ToArray();
        }
    }
}
