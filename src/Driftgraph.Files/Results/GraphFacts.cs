namespace Driftgraph.Files.Results;

/// <summary>
/// What those who present a graph need to know of it. A link of uncertain direction between two variables that move together is
/// shown as that pair, and not as an arrow too.
/// </summary>
internal static class GraphFacts
{
    /// <summary>Each association, under its pair in both orders.</summary>
    public static ILookup<(string, string), Association> Pairs(this CausalGraph graph) =>
        graph
            .Associations.SelectMany(
                pair => new[] { (pair.First, pair.Second), (pair.Second, pair.First) },
                (pair, key) => (pair, key)
            )
            .ToLookup(entry => entry.key, entry => entry.pair);

    /// <summary>The chosen links that no association stands for.</summary>
    public static LinkEstimate[] DirectedLinks(this CausalGraph graph)
    {
        var pairs = graph.Pairs();
        return
        [
            .. graph.Links.Where(link => link.Chosen && !(link.DirectionUncertain && pairs.Contains((link.Cause, link.Effect)))),
        ];
    }

    /// <summary>The chosen edges that no association stands for, own lags included, each with its link's basis.</summary>
    public static IEnumerable<(EdgeEstimate Estimate, DirectionBasis? Basis)> DirectedEdges(this CausalGraph graph)
    {
        var (pairs, links) = (graph.Pairs(), graph.DirectedLinks().ToDictionary(link => (link.Cause, link.Effect)));
        var directed =
            from estimate in graph.Edges
            let pair = (estimate.Edge.Cause, estimate.Edge.Effect)
            where !pairs.Contains(pair) || (links.ContainsKey(pair) && !estimate.DirectionUncertain)
            select (estimate, links.GetValueOrDefault(pair)?.Basis);
        return directed;
    }

    /// <summary>The variables and then the hidden causes.</summary>
    public static IEnumerable<string> Nodes(this CausalGraph graph) =>
        graph.Variables.Select(variable => variable.Name).Concat(graph.HiddenCauses.Select(cause => cause.Name));

    /// <summary>A hidden cause and a variable that it drives, for each such pair.</summary>
    public static IEnumerable<(string Cause, string Effect)> HiddenLinks(this CausalGraph graph) =>
        graph.HiddenCauses.SelectMany(cause => cause.Effects, (cause, effect) => (cause.Name, effect));

    public static string InWords(this DirectionBasis basis) =>
        basis switch
        {
            DirectionBasis.TimeOrder => "time order",
            DirectionBasis.NoiseShape => "noise shape",
            _ => basis.ToString().ToLowerInvariant(),
        };

    public static string InWords(this AssociationKind kind) =>
        kind switch
        {
            AssociationKind.OpenDirection => "either may be the cause",
            AssociationKind.Feedback => "each acts on the other",
            _ => "a link or a shared cause",
        };

    public static string InWords(this SharedEventKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>As in <c>shock: 2020-04-01 to 2020-07-01</c>.</summary>
    public static string InWords(this SharedEvent shared) => $"{shared.Kind.InWords()}: {shared.Dates()}";

    /// <summary>An event's time or times, and its recording if there are several.</summary>
    public static string Dates(this SharedEvent shared) =>
        (shared.From == shared.To ? shared.From : $"{shared.From} to {shared.To}")
        + (shared.Recording.Length > 0 ? $" of '{shared.Recording}'" : "");
}
