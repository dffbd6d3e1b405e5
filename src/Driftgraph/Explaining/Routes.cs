using Driftgraph.Data;

namespace Driftgraph.Explaining;

/// <summary>The way by which a part reached the target, and how far the graph vouches for it.</summary>
internal static class Routes
{
    // A part matters if it is this share of the largest, and a link is doubtful below this probability.
    private const double Notable = 0.25,
        Sure = 0.9;

    /// <summary>The path whose narrowest link carries most.</summary>
    public static int[] Widest(int source, int target, Dictionary<(int Cause, int Effect), double> flows)
    {
        // Prim's tree holds the widest path to every variable in it.
        var paths = new Dictionary<int, int[]> { [source] = [source] };
        while (!paths.ContainsKey(target))
        {
            var (cause, effect) = flows
                .Where(flow => paths.ContainsKey(flow.Key.Cause) && !paths.ContainsKey(flow.Key.Effect))
                .MaxBy(flow => Math.Abs(flow.Value))
                .Key;
            paths[effect] = [.. paths[cause], effect];
        }

        return paths[target];
    }

    /// <summary>The graph's links on a part's route, after the one that changed.</summary>
    public static IEnumerable<LinkEstimate> LinksOf(ExplanationPart part, IReadOnlyList<LinkEstimate> links)
    {
        string[] names = part.Cause is null ? [.. part.Route] : [part.Cause, .. part.Route];
        return names.Zip(names[1..]).SelectMany(step => links.Where(link => (link.Cause, link.Effect) == step));
    }

    /// <summary>Cautions about the parts that matter: the links that carry them, and the rivals of their variables as a first cause.</summary>
    public static IEnumerable<string> Doubts(ExplanationPart[] parts, CausalGraph graph)
    {
        var notable = Array.FindAll(parts, part => Math.Abs(part.Size.Mean) >= Notable * Math.Abs(parts[0].Size.Mean));
        var links = graph.Links;
        LinkEstimate[] used = [.. notable.SelectMany(part => LinksOf(part, links)).Distinct()];
        bool IsBlamed(string name) => Array.Exists(notable, part => part.Variable == name);
        string[] open =
        [
            .. links
                .Where(link => link.DirectionUncertain && (used.Contains(link) || IsBlamed(link.Cause)))
                .Select(link => new[] { link.Cause, link.Effect })
                .Concat(
                    graph
                        .Associations.Select(pair => new[] { pair.First, pair.Second })
                        .Where(pair => Array.Exists(pair, IsBlamed))
                )
                .Select(pair => string.Join(" and ", pair.Order(StringComparer.Ordinal)))
                .Distinct(),
        ];
        if (open.Length > 0)
        {
            yield return $"The answer rests on an uncertain direction, between {string.Join(", and between ", open)}. "
                + "The other way round, the blame would fall elsewhere. Settle it with --knowledge, and fit again.";
        }

        if (Array.FindAll(used, link => !link.DirectionUncertain && link.Probability < Sure) is [_, ..] doubtful)
        {
            yield return $"The answer takes {NameLookup.List(doubtful.Select(link => link.ToString()))} as right, "
                + $"at a probability under {Sure * 100}%. The bands do not allow for that.";
        }
    }
}
