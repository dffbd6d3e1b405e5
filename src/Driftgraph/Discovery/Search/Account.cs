using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// A graph found in one view of the data. If that view is not the rows as they are, ordinary mechanisms have to restate the
/// graph before it can give paths and forecasts.
/// </summary>
/// <param name="Seen">The view.</param>
/// <param name="Result">What the search found there.</param>
/// <param name="Warnings">What a user should know of the view.</param>
internal sealed record Account(StandardisedData Seen, SearchResult Result, string[] Warnings)
{
    /// <summary>The feature of the ordinary rows that stands for one of the view's; null if the view is the ordinary rows.</summary>
    public Func<Feature, Feature>? Translation { get; init; }

    /// <summary>Whether restating may reshape every link, and not only give lags to those that begin at lag 0.</summary>
    public bool LeavesLagsOpen { get; init; }

    /// <summary>The rules under which the links stay as they are, and own lags, drift and noise are chosen anew.</summary>
    public SearchRules Restating(SearchRules rules, string[] names)
    {
        TermChoice[][] links = [.. names.Select(name => TermsOf(Array.IndexOf(Seen.Names, name)))];
        bool MayAdd(Lagged row, int effect) =>
            row.Variable == effect
            || links[effect]
                .Any(term =>
                    term.Feature.Variable == row.Variable
                    && (term.Feature.Lag == row.Lag || (row.Lag > 0 && (LeavesLagsOpen || term.Feature.Lag == 0)))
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

    private TermChoice[] TermsOf(int effect) =>
        [
            .. Result
                .Chosen[effect]
                .Structure.Terms.Where(term => term.Feature.HasCause && term.Feature.Variable != effect)
                .Select(term => new TermChoice(Translation!(term.Feature), TermKind.Mean | (term.Kind & TermKind.Faint))),
        ];
}
