using Driftgraph.Data;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// The default estimator, from options to a described graph and its mechanisms. Most tables take one search. Gaps call for
/// another after <see cref="Imputation"/>, and strong far links for one after their <see cref="BurnIn"/>. Where the rows as they
/// are would mislead, the graph comes from another <see cref="Account"/> of them.
/// </summary>
internal sealed class SearchEstimator(
    StandardisedData data,
    SearchRules rules,
    FitOptions options,
    Workers workers,
    IProgress<WorkProgress>? progress
)
{
    // Drawn values count as if they were seen. That matters once they are this share of a variable.
    private const double MuchMissing = 0.3;

    private const string Unsettled =
        "So much depends on so much that the search stopped before its graph had settled. Directions and "
        + "weak edges are less sure than their probabilities say. Choose fewer variables with --columns, or fix --lags.";

    private const string Correlated =
        "Shocks in the same row move together in proportion to their volatilities, which would pose as a direction. So the graph "
        + "was found without volatility or heavy tails, and its weaker links are less sure than their probabilities say.";

    private const string Blurred =
        "Linked variables lead and follow each other alike, as smoothed or noisily measured signals do. Faint edges "
        + "are therefore left out as echoes, and the direction of a lag-0 edge does not lean on lags.";

    public Discovered Run()
    {
        if (InMeans() is { } coarse)
        {
            return Restate(coarse, data, rules.Sketch());
        }

        var rows = AfterBurnIn(AcrossGaps(data, rules));
        return (AllowingForCorrelation(rows) ?? AllowingForBlur(rows)) is { } rival
            ? Restate(rival, rows.Seen, rules)
            : Describe(rows.Seen, rows.Result, new EdgeProbabilities(rows), rows);
    }

    /// <summary>Null unless the data show <see cref="Oversampling"/>.</summary>
    private Account? InMeans()
    {
        if (!options.Spreads || Oversampling.In(data, workers) is not { } oversampling)
        {
            return null;
        }

        var (seen, result, warnings) = AcrossGaps(oversampling.Means, oversampling.Translate(rules, options, workers));
        string averaged =
            "Most columns are gauges that stand still from row to row, so the links were found in means of "
            + $"{oversampling.Stride} rows, and lag 0 means within {oversampling.Stride} rows. --no-spreads keeps to single rows.";
        return new Account(seen, result, [.. warnings, averaged]) { Translation = oversampling.InRows, LeavesLagsOpen = true };
    }

    /// <summary>A search that ran out of work has coarser faults than its first rows can cause.</summary>
    private Account AfterBurnIn(Account account) =>
        !account.Result.BudgetExhausted && BurnIn.LeftOut(account.Result.Chosen, account.Seen, workers) is { } later
            ? account with
            {
                Seen = later,
                Result = Search("Searching the later rows", later, rules),
            }
            : account;

    /// <summary>Null unless <see cref="CorrelatedNoise"/> explains the lag-0 links better than their edges do.</summary>
    private Account? AllowingForCorrelation(Account account) =>
        CorrelatedNoise.Explains(account.Result.Chosen, account.Seen, workers)
            ? account with
            {
                Result = Search("Allowing for correlated shocks", account.Seen, rules with { PlainNoise = true }),
                Warnings = [.. account.Warnings, Correlated],
                Translation = feature => feature,
            }
            : null;

    private Account AcrossGaps(StandardisedData gappy, SearchRules own)
    {
        const string Searching = "Searching for the graph";
        bool sketching = Imputation.MayApply(gappy);
        var first = Search(Searching, gappy, sketching ? own.Sketch() : own);
        if (Imputation.Under(first.Chosen, gappy) is not { } imputation)
        {
            return new Account(gappy, sketching && first.BudgetExhausted ? Search(Searching, gappy, own) : first, []);
        }

        if (imputation.WithoutSparseRows() is { } fuller)
        {
            imputation = Imputation.Under(Search("Searching the fuller rows", fuller, own.Sketch()).Chosen, gappy) ?? imputation;
        }

        var completed = imputation.Complete(options.Seed, workers);
        return new Account(completed, Search("Searching with the gaps filled", completed, own), Inferred(imputation, gappy));
    }

    /// <summary>Null unless a graph that allows for blur explains the data better.</summary>
    private Account? AllowingForBlur(Account account)
    {
        var (seen, sharp, warnings) = account;
        return
            Blur.Along(seen, [.. sharp.Chosen.Select(scored => scored.Structure)], sharp.NearLags) is { } blur
            && blur.IsPlausible(sharp.Chosen, sharp.NearLags, workers)
            && Search("Allowing for smoothed signals", blur.Data, rules with { EdgePenalty = blur.EdgePenalty }) is var blurred
            && blurred.LogWeight() - Blur.Cost > sharp.LogWeight()
            ? new Account(seen, blurred, [.. warnings, Blurred]) { Translation = feature => feature }
            : null;
    }

    private Discovered Restate(Account account, StandardisedData rows, SearchRules own)
    {
        var restated = new Account(rows, Search("Restating the graph", rows, account.Restating(own, rows.Names)), []);
        return Describe(rows, restated.Result, new EdgeProbabilities(account) { Restated = new(restated) }, account);
    }

    private SearchResult Search(string stage, StandardisedData seen, SearchRules own) =>
        new GraphSearch(seen, own, options.Seed, workers).Run(done => progress?.Report(new WorkProgress(stage, done)));

    private static string[] Inferred(Imputation imputation, StandardisedData gappy) =>
        imputation.Lacking(MuchMissing) is [_, ..] sparse
            ?
            [
                $"Much of {NameLookup.List(sparse.OrderBy(v => gappy.TableColumns[v]).Select(v => gappy.Names[v]))} is missing "
                    + "and was inferred from the other variables, so nearby edges are less sure than their probabilities say. "
                    + "Compare with a fit of the full rows, using --since or --until.",
            ]
            : [];

    private Discovered Describe(StandardisedData seen, SearchResult result, EdgeProbabilities probabilities, Account found)
    {
        // The search compares first-order drift. Higher orders are fitted to the structures that it chose.
        Mechanism[] mechanisms = workers.Map(seen.Variables, effect =>
            options.Orders == new DriftOrders()
                ? result.Chosen[effect].Mechanism
                : new MechanismScorer(seen, effect, workers.Width)
                    .Score(result.Chosen[effect].Structure, result.Chosen[effect], options.Orders)
                    .Mechanism
        );
        var graph = probabilities.Annotate(GraphDescription.Of(seen, mechanisms, rules.Lags.Reach)) with
        {
            Warnings = found.Result.Unsettled ? [.. found.Warnings, Unsettled] : found.Warnings,
        };
        return new Discovered(graph, Rivals.Beside(mechanisms, result), seen);
    }
}
