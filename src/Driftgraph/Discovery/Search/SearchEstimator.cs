using Driftgraph.Data;
using Driftgraph.Discovery.Scoring;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>The default estimator, from options to a described graph and its mechanisms.</summary>
internal sealed class SearchEstimator(
    StandardisedData data,
    EdgeMask mask,
    FitOptions options,
    Workers workers,
    IProgress<WorkProgress>? progress
)
{
    private const string Hurried =
        "So much depends on so much that the search stopped before its graph had settled. Directions and "
        + "weak edges are less sure than their probabilities say. Choose fewer variables with --columns, or fix --lags.";

    private const string Blurred =
        "Linked variables lead and follow each other alike, as smoothed or noisily measured signals do. Faint edges "
        + "are therefore left out as echoes, and the direction of a lag-0 edge does not lean on lags.";

    public Discovered Run()
    {
        var lags = LagLimit.Of(options.Lags, options.Knowledge.LongestRequiredLag, data);
        var sharp = Search("Searching for the graph", data, mask, lags);
        if (
            Blur.Along(data, [.. sharp.Chosen.Select(scored => scored.Structure)]) is { } blur
            && blur.IsPlausible(sharp.Chosen, workers)
        )
        {
            var blurred = Search("Allowing for smoothed signals", blur.Data, mask, lags, blur.Toll);
            if (blurred.LogWeight() - Blur.Cost > sharp.LogWeight())
            {
                var restated = Search(
                    "Restating the graph",
                    data,
                    Blur.Restating(blurred.Chosen, mask),
                    new(blurred.Lags, blurred.Lags)
                );
                var probabilities = new EdgeProbabilities(data, blurred);
                probabilities.Restate(restated);
                return Describe(restated, probabilities, blurred.Hurried ? [Blurred, Hurried] : [Blurred]);
            }
        }

        return Describe(sharp, new EdgeProbabilities(data, sharp), sharp.Hurried ? [Hurried] : []);
    }

    private SearchResult Search(string stage, StandardisedData seen, EdgeMask rules, LagLimit lags, double toll = 0) =>
        new GraphSearch(seen, rules, lags, options.Seed, workers, toll).Run(done =>
            progress?.Report(new WorkProgress(stage, done))
        );

    private Discovered Describe(SearchResult result, EdgeProbabilities probabilities, string[] warnings)
    {
        // The search compares first-order drift. Higher orders are fitted to the structures that it chose.
        Mechanism[] mechanisms = workers.Map(data.Variables, effect =>
            options.Orders == new DriftOrders()
                ? result.Chosen[effect].Mechanism
                : new MechanismScorer(data, effect, workers.Width)
                    .Score(result.Chosen[effect].Structure, result.Chosen[effect], options.Orders)
                    .Mechanism
        );
        var graph = probabilities.Annotate(GraphDescription.Of(data, mechanisms, result.Lags));
        return new Discovered(graph with { Warnings = warnings }, Rivals.Beside(mechanisms, result));
    }
}
