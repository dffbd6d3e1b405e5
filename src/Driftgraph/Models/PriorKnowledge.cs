using Driftgraph.Models;

namespace Driftgraph;

/// <summary>
/// What is known about the graph before the data are seen. Names are matched regardless of case, and <c>*</c> in one stands for
/// any run of characters. A name that matches no column, a contradiction or a required cycle makes the fit throw.
/// </summary>
public sealed record PriorKnowledge
{
    /// <summary>Groups of variables, earliest first. A later tier cannot cause an earlier one.</summary>
    public IReadOnlyList<KnowledgeTier> Tiers { get; init; } = [];

    /// <summary>Edges that the graph must not have.</summary>
    public IReadOnlyList<ForbiddenEdge> Forbidden { get; init; } = [];

    /// <summary>Edges that the graph must have.</summary>
    public IReadOnlyList<Edge> Required { get; init; } = [];

    /// <summary>What messages call this knowledge: its file, if it came from one.</summary>
    internal string Source { get; init; } = "Prior knowledge";

    /// <summary>The line of the file on which each tier and edge stands.</summary>
    internal IReadOnlyDictionary<object, int> Lines { get; init; } = new Dictionary<object, int>();

    /// <summary>The columns that its names refer to, where a fit sees only some of them.</summary>
    internal IReadOnlyList<string>? AllColumns { get; init; }

    internal int LongestRequiredLag => Required.Select(edge => edge.Lag).DefaultIfEmpty().Max();

    /// <param name="columns">The table's columns.</param>
    /// <param name="variables">The same in the order in which the mask numbers them, if that differs.</param>
    /// <exception cref="InputException">A name matches no column, or the statements cannot all hold.</exception>
    internal EdgeMask Resolve(IReadOnlyList<string> columns, IReadOnlyList<string>? variables = null)
    {
        if (Tiers.Count + Forbidden.Count + Required.Count == 0)
        {
            return (_, _) => EdgeRule.Free;
        }

        string[] all = [.. AllColumns ?? columns];
        var rules = new KnowledgeRules(this, all);
        int[] places = [.. (variables ?? columns).Select(name => Array.IndexOf(all, name))];
        return (cause, effect) => rules.RuleFor(cause with { Variable = places[cause.Variable] }, places[effect]);
    }
}

/// <summary>Variables that are equally early in the causal order.</summary>
/// <param name="Names">The members. <c>x</c> is the variable at every lag, and <c>x:0</c> or <c>x:1</c> at that lag only.</param>
/// <param name="ForbidWithin">Whether the members cannot cause one another either.</param>
public sealed record KnowledgeTier(IReadOnlyList<string> Names, bool ForbidWithin = false);

/// <summary>An edge that is known to be absent.</summary>
/// <param name="Cause">The variable that does not act.</param>
/// <param name="Effect">The variable that does not respond.</param>
/// <param name="Lag">The lag at which it is absent; null for every lag.</param>
public sealed record ForbiddenEdge(string Cause, string Effect, int? Lag = null);
