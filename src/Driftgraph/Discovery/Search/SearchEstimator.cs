using Driftgraph.Data;
using Driftgraph.Discovery.Scoring;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// The default estimator, from options to a described graph and its mechanisms. Most tables take one search. Gaps call for
/// another after <see cref="Imputation"/>, and smoothed signals for one that allows for <see cref="Blur"/>.
/// </summary>
internal sealed class SearchEstimator(
    StandardisedData data,
    EdgeMask mask,
    FitOptions options,
    Workers workers,
    IProgress<WorkProgress>? progress
)
{
    // Drawn values count as if they were seen. That matters once they are this share of a variable.
    private const double MuchMissing = 0.3;

    private const string Hurried =
        "So much depends on so much that the search stopped before its graph had settled. Directions and "
        + "weak edges are less sure than their probabilities say. Choose fewer variables with --columns, or fix --lags.";

    private const string Blurred =
        "Linked variables lead and follow each other alike, as smoothed or noisily measured signals do. Faint edges "
        + "are therefore left out as echoes, and the direction of a lag-0 edge does not lean on lags.";

    private readonly SearchRules rules = new(mask, LagLimit.Of(options.Lags, options.Knowledge.LongestRequiredLag, data));

    public Discovered Run()
    {
        const string Searching = "Searching for the graph";
        bool sketching = Imputation.MayApply(data);
        var first = Search(Searching, data, sketching ? rules.Sketch() : rules);
        if (Imputation.Under(first.Chosen, data) is not { } imputation)
        {
            return Conclude(data, sketching && first.Stinted ? Search(Searching, data, rules) : first, []);
        }

        if (imputation.WithoutSparseRows() is { } fuller)
        {
            imputation = Imputation.Under(Search("Searching the fuller rows", fuller, rules.Sketch()).Chosen, data) ?? imputation;
        }

        var completed = imputation.Complete(options.Seed, workers);
        return Conclude(completed, Search("Searching with the gaps filled", completed, rules), Inferred(imputation));
    }

    /// <summary>Reports a graph, unless one that allows for blur explains the data better.</summary>
    private Discovered Conclude(StandardisedData seen, SearchResult sharp, string[] warnings)
    {
        var blur = Blur.Along(seen, [.. sharp.Chosen.Select(scored => scored.Structure)], sharp.Lags);
        if (
            blur is not null
            && blur.IsPlausible(sharp.Chosen, sharp.Lags, workers)
            && Search("Allowing for smoothed signals", blur.Data, rules with { Toll = blur.Toll }) is var blurred
            && blurred.LogWeight() - Blur.Cost > sharp.LogWeight()
        )
        {
            var restated = Search(
                "Restating the graph",
                seen,
                new SearchRules(Blur.Restating(blurred.Chosen, rules.Mask), new(blurred.Lags, blurred.Lags))
            );
            var probabilities = new EdgeProbabilities(seen, blurred);
            probabilities.Restate(restated);
            return Describe(seen, restated with { Hurried = blurred.Hurried }, probabilities, [.. warnings, Blurred]);
        }

        return Describe(seen, sharp, new EdgeProbabilities(seen, sharp), warnings);
    }

    private SearchResult Search(string stage, StandardisedData seen, SearchRules own) =>
        new GraphSearch(seen, own, options.Seed, workers).Run(done => progress?.Report(new WorkProgress(stage, done)));

    private string[] Inferred(Imputation imputation) =>
        imputation.Lacking(MuchMissing) is [_, ..] sparse
            ?
            [
                $"Much of {NameLookup.List(sparse.OrderBy(v => data.TableColumns[v]).Select(v => data.Names[v]))} is missing "
                    + "and was inferred from the other variables, so nearby edges are less sure than their probabilities say. "
                    + "Compare with a fit of the full rows, using --since or --until.",
            ]
            : [];

    private Discovered Describe(StandardisedData seen, SearchResult result, EdgeProbabilities probabilities, string[] warnings)
    {
        // The search compares first-order drift. Higher orders are fitted to the structures that it chose.
        Mechanism[] mechanisms = workers.Map(seen.Variables, effect =>
            options.Orders == new DriftOrders()
                ? result.Chosen[effect].Mechanism
                : new MechanismScorer(seen, effect, workers.Width)
                    .Score(result.Chosen[effect].Structure, result.Chosen[effect], options.Orders)
                    .Mechanism
        );
        var graph = probabilities.Annotate(GraphDescription.Of(seen, mechanisms, result.Lags)) with
        {
            Warnings = result.Hurried ? [.. warnings, Hurried] : warnings,
        };
        return new Discovered(graph, Rivals.Beside(mechanisms, result), seen);
    }
}
