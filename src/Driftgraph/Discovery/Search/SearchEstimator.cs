using Driftgraph.Data;
using Driftgraph.Discovery.Scoring;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>The default estimator, from options to a described graph and its mechanisms.</summary>
internal static class SearchEstimator
{
    // Forecasts average over a variable's likeliest structures, down to this share of the chosen one's probability.
    private const int MostRivals = 7;
    private const double FaintestRival = 0.02;

    private const string Hurried = "So much depends on so much that the search stopped before its graph had settled. Directions and "
        + "weak edges are less sure than their probabilities say. Choose fewer variables with --columns, or fix --lags.";

    public static Discovered Run(StandardisedData data, EdgeMask mask, FitOptions options, Workers workers, IProgress<WorkProgress>? progress)
    {
        var lags = LagLimit.Of(options.Lags, options.Knowledge.LongestRequiredLag, data);
        var result = new GraphSearch(data, mask, lags, options.Seed, workers)
            .Run(done => progress?.Report(new WorkProgress("Searching for the graph", done)));

        // The search compares first-order drift. Higher orders are fitted to the structures that it chose.
        Mechanism[] mechanisms = workers.Map(data.Variables, effect => options.Orders == new DriftOrders()
            ? result.Chosen[effect].Mechanism
            : new MechanismScorer(data, effect, workers.Width).Score(result.Chosen[effect].Structure, result.Chosen[effect], options.Orders).Mechanism);
        var graph = EdgeProbabilities.Annotate(GraphDescription.Of(data, mechanisms, result.Lags), data, result);
        return new Discovered(result.Hurried ? graph with { Warnings = [Hurried] } : graph, WithRivals(mechanisms, result));
    }

    /// <summary>Adds rivals, likeliest first, as long as the lag-0 edges of all mechanisms together stay acyclic.</summary>
    private static Hypothesis[][] WithRivals(Mechanism[] mechanisms, SearchResult result)
    {
        var structures = mechanisms.SelectMany((_, effect) => result.Posterior.Structures(effect).Select(s => (Effect: effect, s.Scored, s.Probability))).ToArray();
        double[] chosen = [.. result.Chosen.Select(scored => Math.Max(structures.First(s => s.Scored == scored).Probability, 1e-3))];
        List<Hypothesis>[] hypotheses = [.. mechanisms.Select(mechanism => new List<Hypothesis> { new(mechanism, 0) })];
        foreach (var (effect, scored, probability) in structures.OrderByDescending(s => s.Probability))
        {
            if (scored != result.Chosen[effect] && probability > FaintestRival * chosen[effect] && hypotheses[effect].Count <= MostRivals)
            {
                hypotheses[effect].Add(new Hypothesis(scored.Mechanism, Math.Log(probability / chosen[effect])));
                if (Acyclic.Order(mechanisms.Length, v => hypotheses[v].SelectMany(h => h.Mechanism.InstantaneousCauses)) is null)
                {
                    hypotheses[effect].RemoveAt(hypotheses[effect].Count - 1);
                }
            }
        }

        return [.. hypotheses.Select(own => own.ToArray())];
    }
}
