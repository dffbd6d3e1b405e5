using System.Globalization;
using Driftgraph.Data;
using Driftgraph.Features;

namespace Driftgraph.Models;

/// <summary><see cref="PriorKnowledge"/> matched to a table's columns and checked for consistency.</summary>
internal sealed class KnowledgeRules
{
    private const int EveryLag = -1;

    private readonly PriorKnowledge knowledge;
    private readonly IReadOnlyList<string> names;
    private readonly Dictionary<Lagged, int> tiers = [];
    private readonly HashSet<(Lagged Cause, int Effect)> forbidden = [];
    private readonly HashSet<(Lagged Cause, int Effect)> required = [];

    public KnowledgeRules(PriorKnowledge knowledge, IReadOnlyList<string> names)
    {
        (this.knowledge, this.names) = (knowledge, names);
        for (int tier = 0; tier < knowledge.Tiers.Count; tier++)
        {
            AddTier(tier);
        }

        foreach (var edge in knowledge.Forbidden)
        {
            forbidden.UnionWith(Expand(edge, edge.Cause, edge.Effect, edge.Lag));
        }

        foreach (var edge in knowledge.Required)
        {
            Require(edge);
        }

        RefuseCycles();
    }

    /// <summary>Splits <c>x:2</c> into the name and the lag; the lag is null where there is none.</summary>
    public static (string Name, int? Lag) SplitLag(string text) =>
        text.LastIndexOf(':') is > 0 and var colon
        && int.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int lag)
            ? (text[..colon], lag)
            : (text, null);

    public EdgeRule RuleFor(Lagged cause, int effect) =>
        required.Contains((cause, effect)) ? EdgeRule.Required
        : IsListedAsForbidden(cause, effect) || BreaksTiers(cause, effect) ? EdgeRule.Forbidden
        : EdgeRule.Free;

    private void AddTier(int index)
    {
        var tier = knowledge.Tiers[index];
        foreach (string member in tier.Names)
        {
            var (name, lag) = NameLookup.Matches(names, member).Length > 0 ? (member, null) : SplitLag(member);
            foreach (var node in Variables(tier, name).Select(variable => new Lagged(variable, lag ?? EveryLag)))
            {
                if (!tiers.TryAdd(node, index) && tiers[node] != index)
                {
                    throw new InputException($"{Place(tier)}: '{names[node.Variable]}' is in two tiers. Keep it in one.");
                }
            }
        }
    }

    private void Require(Edge statement)
    {
        foreach (var (cause, effect) in Expand(statement, statement.Cause, statement.Effect, statement.Lag))
        {
            string? conflict =
                cause == new Lagged(effect, 0) ? "a variable cannot cause itself within a row"
                : IsListedAsForbidden(cause, effect) ? "it is also forbidden"
                : BreaksTiers(cause, effect) ? "the tiers forbid it"
                : null;
            if (conflict is not null)
            {
                var edge = new Edge(names[cause.Variable], names[effect], cause.Lag);
                throw new InputException($"{Place(statement)}: {edge} is required, but {conflict}. Remove or change it.");
            }

            required.Add((cause, effect));
        }
    }

    /// <summary>The edges that a statement covers. A wildcard does not pair a variable with its own past.</summary>
    private IEnumerable<(Lagged, int)> Expand(object statement, string cause, string effect, int? lag)
    {
        if (lag < 0)
        {
            throw new InputException($"{Place(statement)}: '{cause}' would come after its effect '{effect}'. Swap the two.");
        }

        int[] causes = Variables(statement, cause),
            effects = Variables(statement, effect);
        var pairs =
            from source in causes
            from target in effects
            where source != target || causes.Length + effects.Length == 2
            select (new Lagged(source, lag ?? EveryLag), target);
        return pairs;
    }

    private int[] Variables(object statement, string pattern) =>
        pattern.Contains('*', StringComparison.Ordinal) && NameLookup.MatchesOfPattern(names, pattern) is [_, ..] matches
            ? matches
            : [NameLookup.IndexOf(names, pattern, Place(statement))];

    private bool IsListedAsForbidden(Lagged cause, int effect) =>
        forbidden.Contains((cause, effect)) || forbidden.Contains((cause with { Lag = EveryLag }, effect));

    private bool BreaksTiers(Lagged cause, int effect) =>
        cause.Variable != effect
        && TierOf(cause) is { } from
        && TierOf(new Lagged(effect, 0)) is { } to
        && (from > to || (from == to && knowledge.Tiers[to].ForbidWithin));

    private int? TierOf(Lagged node) =>
        tiers.TryGetValue(node, out int tier) || tiers.TryGetValue(node with { Lag = EveryLag }, out tier) ? tier : null;

    /// <summary>
    /// Peels off variables that have no required cause left. From any that remain, causes lead back into a cycle.
    /// </summary>
    private void RefuseCycles()
    {
        var edges = required
            .Where(edge => edge.Cause.Lag == 0)
            .Select(edge => (Cause: edge.Cause.Variable, edge.Effect))
            .ToList();
        HashSet<int> caused;
        do
        {
            caused = [.. edges.Select(edge => edge.Effect)];
        } while (edges.RemoveAll(edge => !caused.Contains(edge.Cause)) > 0);

        if (edges.Count == 0)
        {
            return;
        }

        List<int> trail = [edges[0].Effect];
        while (trail.LastIndexOf(trail[0]) == 0)
        {
            trail.Insert(0, edges.Find(edge => edge.Effect == trail[0]).Cause);
        }

        string cycle = string.Join(" -> ", trail.Take(trail.LastIndexOf(trail[0]) + 1).Select(variable => names[variable]));
        throw new InputException($"{knowledge.Source}: the required edges form the cycle {cycle}. Remove one, or give it a lag.");
    }

    private string Place(object statement) =>
        knowledge.Lines.TryGetValue(statement, out int line) ? $"{knowledge.Source}, line {line}" : knowledge.Source;
}
