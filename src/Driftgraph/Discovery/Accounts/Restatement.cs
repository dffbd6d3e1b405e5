using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>A graph that was found in another view of the data needs mechanisms of the ordinary rows, for paths and forecasts.</summary>
internal static class Restatement
{
    /// <summary>The rules under which the links stay as they are, and own lags, drift and noise are chosen anew.</summary>
    /// <param name="rules">The rules for the ordinary rows.</param>
    /// <param name="graph">By variable, the terms that it had, as features of those rows.</param>
    /// <param name="leavesLagsOpen">Whether every link may be reshaped, and not only those that begin at lag 0 be given lags.</param>
    public static SearchRules Rules(SearchRules rules, TermChoice[][] graph, bool leavesLagsOpen)
    {
        TermChoice[][] links =
        [
            .. graph.Select(
                (terms, effect) =>
                    terms
                        .Where(term => term.Feature.HasCause && term.Feature.Variable != effect)
                        .Select(term => term with { Kind = TermKind.Mean | (term.Kind & TermKind.Faint) })
                        .ToArray()
            ),
        ];
        bool MayAdd(Lagged row, int effect) =>
            row.Variable == effect
            || links[effect]
                .Any(term =>
                    term.Feature.Variable == row.Variable
                    && (term.Feature.Lag == row.Lag || (row.Lag > 0 && (leavesLagsOpen || term.Feature.Lag == 0)))
                );
        return rules with
        {
            Kept = [.. links.Select((terms, effect) => (rules.Kept?[effect] ?? Structure.Plain).With(terms))],
            Mask = (cause, effect) =>
                rules.Mask(cause, effect) is var rule && (rule == EdgeRule.Required || MayAdd(cause, effect))
                    ? rule
                    : EdgeRule.Forbidden,
        };
    }
}
