using System.Xml;
using System.Xml.Linq;

namespace Driftgraph.Files.Exports;

/// <summary>The graph as GraphML, with the evidence as typed attributes. Edges at different lags are parallel edges.</summary>
internal static class GraphML
{
    private static readonly XNamespace Namespace = "http://graphml.graphdrawing.org/xmlns";

    public static string Of(CausalGraph graph)
    {
        var ids = graph.Variables.Index().ToDictionary(variable => variable.Item.Name, variable => $"n{variable.Index}");
        var nodes = graph.Variables.Select(variable => new XElement(
            Namespace + "node",
            new XAttribute("id", ids[variable.Name]),
            Data("label", Legal(variable.Name)),
            Data("driftingVariance", variable.DriftingVariance),
            Data("driftingLevel", variable.DriftingLevel)
        ));
        var edges = graph.Edges.Select(
            (estimate, index) =>
                new XElement(
                    Namespace + "edge",
                    new XAttribute("id", $"e{index}"),
                    new XAttribute("source", ids[estimate.Edge.Cause]),
                    new XAttribute("target", ids[estimate.Edge.Effect]),
                    Data("lag", estimate.Edge.Lag),
                    Data("probability", estimate.Probability),
                    Data("drifting", estimate.Drifting),
                    Data("directionUncertain", estimate.DirectionUncertain),
                    Data("lastLag", estimate.LastLag),
                    Data("bent", estimate.Bent)
                )
        );
        return new XElement(
            Namespace + "graphml",
            Key("node", "label", "string"),
            Key("node", "driftingVariance", "boolean"),
            Key("node", "driftingLevel", "boolean"),
            Key("edge", "lag", "int"),
            Key("edge", "probability", "double"),
            Key("edge", "drifting", "boolean"),
            Key("edge", "directionUncertain", "boolean"),
            Key("edge", "lastLag", "int"),
            Key("edge", "bent", "boolean"),
            new XElement(Namespace + "graph", new XAttribute("edgedefault", "directed"), nodes, edges)
        ).ToString();
    }

    private static XElement Key(string owner, string name, string type) =>
        new(
            Namespace + "key",
            new XAttribute("id", name),
            new XAttribute("for", owner),
            new XAttribute("attr.name", name),
            new XAttribute("attr.type", type)
        );

    private static XElement? Data(string key, object? value) =>
        value is null ? null : new XElement(Namespace + "data", new XAttribute("key", key), value);

    /// <summary>Replaces the characters that XML cannot hold even when escaped.</summary>
    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? $"{rune}" : "\ufffd")
        );
}
