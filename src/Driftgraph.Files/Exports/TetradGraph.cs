namespace Driftgraph.Files.Exports;

/// <summary>
/// Tetrad's graph text. A lagged cause is a node of its own, <c>x:1</c>, and an uncertain direction is undirected.
/// </summary>
internal static class TetradGraph
{
    private const string Reserved = ",;:\"()[]";

    public static IEnumerable<string> Lines(CausalGraph graph)
    {
        var nodes = NodeNames(graph);
        string Cause(Edge edge) => edge.Lag == 0 ? nodes[edge.Cause] : $"{nodes[edge.Cause]}:{edge.Lag}";

        yield return "Graph Nodes:";
        yield return string.Join(
            ';',
            graph.Variables.Select(variable => nodes[variable.Name]).Union(graph.Edges.Select(estimate => Cause(estimate.Edge)))
        );
        yield return "";
        yield return "Graph Edges:";
        foreach (var (index, estimate) in graph.Edges.Index())
        {
            string arrow = estimate.DirectionUncertain ? "---" : "-->";
            yield return $"{index + 1}. {Cause(estimate.Edge)} {arrow} {nodes[estimate.Edge.Effect]}";
        }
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
        foreach (string name in graph.Variables.Select(variable => variable.Name).OrderBy(name => Plain(name) != name))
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
