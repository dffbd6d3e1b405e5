using System.Xml;
using System.Xml.Linq;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;

namespace Driftgraph.Files.Exports;

/// <summary>
/// The graph as GraphML, with the evidence as typed attributes. Edges at different lags are parallel edges. NetworkX refuses a
/// graph that mixes directed and undirected edges, so a pair that moves together is an edge each way.
/// </summary>
internal static class GraphML
{
    private static readonly XNamespace Namespace = "http://graphml.graphdrawing.org/xmlns";

    public static string Of(CausalGraph graph)
    {
        var ids = graph.Nodes().Index().ToDictionary(node => node.Item, node => $"n{node.Index}");
        int edges = 0;
        XElement Node(string name, params XElement?[] data) =>
            new(Namespace + "node", new XAttribute("id", ids[name]), Data("label", Legal(name)), data);
        XElement Arc(string from, string to, params XElement?[] data) =>
            new(
                Namespace + "edge",
                new XAttribute("id", $"e{edges++}"),
                new XAttribute("source", ids[from]),
                new XAttribute("target", ids[to]),
                data
            );

        var events = graph.SharedEvents.Select(shared => Legal(shared.InWords()));
        var content = new XElement(
            Namespace + "graph",
            new XAttribute("edgedefault", "directed"),
            Data("sharedEvents", graph.SharedEvents.Count > 0 ? string.Join("; ", events) : null),
            graph.Variables.Select(variable =>
                Node(
                    variable.Name,
                    Data("driftingVariance", variable.DriftingVariance),
                    Data("driftingLevel", variable.DriftingLevel),
                    Data("sensorNoise", variable.SensorNoise),
                    Data("hidden", false)
                )
            ),
            graph.HiddenCauses.Select(cause => Node(cause.Name, Data("hidden", true))),
            graph
                .DirectedEdges()
                .Select(edge => Arc(edge.Estimate.Edge.Cause, edge.Estimate.Edge.Effect, Evidence(edge.Estimate, edge.Basis))),
            graph.Associations.SelectMany(pair =>
                new[] { Arc(pair.First, pair.Second, Evidence(pair)), Arc(pair.Second, pair.First, Evidence(pair)) }
            ),
            graph.HiddenLinks().Select(link => Arc(link.Cause, link.Effect))
        );
        return new XElement(
            Namespace + "graphml",
            Key("graph", "sharedEvents", "string"),
            Key("node", "label", "string"),
            Key("node", "driftingVariance", "boolean"),
            Key("node", "driftingLevel", "boolean"),
            Key("node", "sensorNoise", "double"),
            Key("node", "hidden", "boolean"),
            Key("edge", "lag", "int"),
            Key("edge", "probability", "double"),
            Key("edge", "drifting", "boolean"),
            Key("edge", "directionUncertain", "boolean"),
            Key("edge", "lastLag", "int"),
            Key("edge", "bent", "boolean"),
            Key("edge", "basis", "string"),
            Key("edge", "association", "string"),
            content
        ).ToString();
    }

    private static XElement?[] Evidence(EdgeEstimate estimate, DirectionBasis? basis) =>
        [
            Data("lag", estimate.Edge.Lag),
            Data("probability", estimate.Probability),
            Data("drifting", estimate.Drifting),
            Data("directionUncertain", estimate.DirectionUncertain),
            Data("lastLag", estimate.LastLag),
            Data("bent", estimate.Bent),
            Data("basis", JsonWriting.Spelling(basis)),
        ];

    private static XElement?[] Evidence(Association pair) =>
        [
            Data("lag", 0),
            Data("probability", pair.Probability),
            Data("directionUncertain", true),
            Data("association", JsonWriting.Spelling(pair.Kind)),
        ];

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
