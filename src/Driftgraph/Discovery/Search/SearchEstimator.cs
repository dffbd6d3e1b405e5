using Driftgraph.Data;
using Driftgraph.Discovery.Scoring;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>The default estimator, from options to a described graph and its mechanisms.</summary>
internal static class SearchEstimator
{
    private const string Hurried =
        "So much depends on so much that the search stopped before its graph had settled. Directions and "
        + "weak edges are less sure than their probabilities say. Choose fewer variables with --columns, or fix --lags.";

    public static Discovered Run(
        StandardisedData data,
        EdgeMask mask,
        FitOptions options,
        Workers workers,
        IProgress<WorkProgress>? progress
    )
    {
        var lags = LagLimit.Of(options.Lags, options.Knowledge.LongestRequiredLag, data);
        var result = new GraphSearch(data, mask, lags, options.Seed, workers).Run(done =>
            progress?.Report(new WorkProgress("Searching for the graph", done))
        );

        // The search compares first-order drift. Higher orders are fitted to the structures that it chose.
        Mechanism[] mechanisms = workers.Map(data.Variables, effect =>
            options.Orders == new DriftOrders()
                ? result.Chosen[effect].Mechanism
                : new MechanismScorer(data, effect, workers.Width)
                    .Score(result.Chosen[effect].Structure, result.Chosen[effect], options.Orders)
                    .Mechanism
        );
        var graph = EdgeProbabilities.Annotate(GraphDescription.Of(data, mechanisms, result.Lags), data, result);
        return new Discovered(result.Hurried ? graph with { Warnings = [Hurried] } : graph, Rivals.Beside(mechanisms, result));
    }
}
