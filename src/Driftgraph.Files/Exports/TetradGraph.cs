using Driftgraph.Files.Results;

namespace Driftgraph.Files.Exports;

/// <summary>
/// Tetrad's graph text. A lagged cause is a node of its own, <c>x:1</c>, and a hidden cause is a latent one, in brackets.
/// An uncertain direction is undirected. So is feedback, since causal-learn would keep only one of two opposing edges.
/// </summary>
internal static class TetradGraph
{
    private const string Reserved = ",;:\"()[]";

    public static IEnumerable<string> Lines(CausalGraph graph)
    {
        var nodes = NodeNames(graph);
        string Cause(Edge edge) => edge.Lag == 0 ? nodes[edge.Cause] : $"{nodes[edge.Cause]}:{edge.Lag}";

        EdgeEstimate[] edges = [.. graph.DirectedEdges().Select(entry => entry.Estimate)];
        string[] lines =
        [
            .. edges.Select(estimate =>
                $"{Cause(estimate.Edge)} {(estimate.DirectionUncertain ? "---" : "-->")} {nodes[estimate.Edge.Effect]}"
            ),
            .. graph.Associations.Select(pair =>
                $"{nodes[pair.First]} {(pair.Kind == AssociationKind.LinkOrSharedCause ? "o-o" : "---")} {nodes[pair.Second]}"
            ),
            .. graph.HiddenLinks().Select(link => $"{nodes[link.Cause]} --> {nodes[link.Effect]}"),
        ];
        var declared = graph
            .Variables.Select(variable => nodes[variable.Name])
            .Union(edges.Select(estimate => Cause(estimate.Edge)))
            .Concat(graph.HiddenCauses.Select(cause => $"({nodes[cause.Name]})"));
        return ["Graph Nodes:", string.Join(';', declared), "", "Graph Edges:", .. lines.Select((line, i) => $"{i + 1}. {line}")];
    }

    /// <summary>
    /// The format has no quoting, so its separators become underscores, as do the brackets that mark latent and selection nodes.
    /// Names that then clash are numbered.
    /// </summary>
    private static Dictionary<string, string> NodeNames(CausalGraph graph)
    {
        static string Plain(string name) =>
            string.Concat(name.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) || Reserved.Contains(c) ? '_' : c));

        var nodes = new Dictionary<string, string>();
        var taken = new HashSet<string>();
        foreach (string name in graph.Nodes().OrderBy(name => Plain(name) != name))
        {
            nodes[name] = Plain(name);
            for (int copy = 2; !taken.Add(nodes[name]); copy++)
            {
                nodes[name] = $"{Plain(name)}_{copy}";
            }
        }

        return nodes;
    }
}
