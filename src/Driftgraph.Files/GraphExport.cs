using Driftgraph.Files.Exports;

namespace Driftgraph.Files;

/// <summary>A file format for graphs.</summary>
public enum GraphFormat
{
    /// <summary>Graphviz's language.</summary>
    Dot,

    /// <summary>The XML that Gephi, Cytoscape, NetworkX and igraph read.</summary>
    GraphML,

    /// <summary>A flowchart for Markdown pages.</summary>
    Mermaid,

    /// <summary>The graph text that Tetrad and causal-learn read.</summary>
    Tetrad,
}

/// <summary>Writes a graph for other tools.</summary>
public static class GraphExport
{
    /// <summary>
    /// Writes the variables, the chosen edges, the pairs that move together and the hidden causes, with as much of the
    /// evidence as the format can hold.
    /// </summary>
    public static void Write(CausalGraph graph, GraphFormat format, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(writer);
        var lines = format switch
        {
            GraphFormat.Dot => Drawings.Dot(graph),
            GraphFormat.GraphML => [GraphML.Of(graph)],
            GraphFormat.Mermaid => Drawings.Mermaid(graph),
            GraphFormat.Tetrad => TetradGraph.Lines(graph),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        foreach (string line in lines)
        {
            writer.Write(line + "\n");
        }
    }

    /// <summary>The name that a fit gives the file of a format.</summary>
    internal static string FileName(GraphFormat format) =>
        format switch
        {
            GraphFormat.Dot => "graph.dot",
            GraphFormat.GraphML => "graph.graphml",
            GraphFormat.Mermaid => "graph.mmd",
            _ => "graph.tetrad.txt",
        };
}
