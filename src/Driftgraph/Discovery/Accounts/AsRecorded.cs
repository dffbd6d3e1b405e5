using Driftgraph.Completion;
using Driftgraph.Data;
using Driftgraph.Discovery.Search;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Accounts;

/// <summary>
/// The account of the rows as they are. Most tables take one search. Gaps call for another after <see cref="Imputation"/>, and strong
/// far links for one after their <see cref="BurnIn"/>.
/// </summary>
internal static class AsRecorded
{
    // Drawn values count as if they were seen. That matters once they are this share of a variable.
    private const double MuchMissing = 0.3;

    private const string Searching = "Searching for the graph";

    public static Account Of(StandardisedData data, SearchRules rules, Searcher searcher)
    {
        // A search that ran out of work has coarser faults than its first rows can cause.
        var account = AcrossGaps(data, rules, searcher);
        return
            !account.Result.BudgetExhausted && BurnIn.LeftOut(account.Result.Chosen, account.Seen, searcher.Workers) is { } later
            ? searcher.Search("Searching the later rows", later, rules, account.Result) with
            {
                Warnings = account.Warnings,
            }
            : account;
    }

    public static Account AcrossGaps(StandardisedData gappy, SearchRules rules, Searcher searcher)
    {
        bool sketching = Imputation.MayApply(gappy);
        var first = searcher.Search(Searching, gappy, sketching ? rules.Sketch() : rules);
        if (Imputation.Under(first.Result.Chosen, gappy) is not { } imputation)
        {
            return sketching && first.Result.BudgetExhausted
                ? searcher.Search(Searching, gappy, rules, first.Result)
                : first with
                {
                    Rules = rules,
                };
        }

        // A dense system's sketch has coarser faults than its sparse variables can cause.
        if (!first.Result.WasHard && imputation.WithoutSparseRows() is { } fuller)
        {
            first = searcher.Search("Searching the fuller rows", fuller, rules.Sketch());
            imputation = Imputation.Under(first.Result.Chosen, gappy) ?? imputation;
        }

        searcher.ReportDrawing("Filling the gaps", 0);
        var completed = imputation.Complete(searcher.Seed, searcher.Workers, roughly: first.Result.WasHard);
        searcher.ReportDrawing("Filling the gaps", 0.5);
        return searcher.Search("Searching with the gaps filled", completed, rules, first.Result) with
        {
            Warnings = Inferred(imputation, gappy),
        };
    }

    private static string[] Inferred(Imputation imputation, StandardisedData gappy) =>
        imputation.Lacking(MuchMissing) is [_, ..] sparse
            ?
            [
                $"Much of {NameLookup.List(sparse.OrderBy(v => gappy.TableColumns[v]).Select(v => gappy.Names[v]))} is missing "
                    + "and was inferred from the other variables, so nearby edges are less sure than their probabilities say. "
                    + "Compare with a fit of the full rows, using --since or --until.",
            ]
            : [];
}
