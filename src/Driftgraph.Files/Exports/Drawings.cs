using System.Globalization;
using Driftgraph.Files.Results;

namespace Driftgraph.Files.Exports;

/// <summary>
/// The formats that are drawn. In both a lagged edge is dashed, a drifting one bold, and a hidden cause a dashed oval. A pair
/// that moves together has a plain line, two heads for feedback, or two rings if it may only share a cause.
/// </summary>
internal static class Drawings
{
    public static IEnumerable<string> Dot(CausalGraph graph)
    {
        static string Line(string from, string to, string attributes) =>
            $"  {DotString(from)} -> {DotString(to)} [{attributes}];";

        yield return "digraph driftgraph {";
        yield return "  rankdir=LR;";
        yield return "  node [shape=box, style=rounded];";
        if (graph.SharedEvents.Count > 0)
        {
            yield return $"  label={DotString(string.Join('\n', graph.SharedEvents.Select(Caption)))};";
        }

        foreach (var variable in graph.Variables)
        {
            string attributes = Caption(variable) is { } noise ? $" [xlabel={DotString(noise)}]" : "";
            yield return $"  {DotString(variable.Name)}{attributes};";
        }

        foreach (var cause in graph.HiddenCauses)
        {
            yield return $"  {DotString(cause.Name)} [shape=ellipse, style=dashed];";
        }

        foreach (var (estimate, basis) in graph.DirectedEdges())
        {
            string attributes =
                $"label={DotString(Caption(estimate, basis))}"
                + (estimate.Edge.Lag > 0 ? ", style=dashed" : "")
                + (estimate.Drifting ? ", penwidth=2" : "")
                + (estimate.DirectionUncertain ? ", dir=both, arrowtail=empty" : "");
            yield return Line(estimate.Edge.Cause, estimate.Edge.Effect, attributes);
        }

        foreach (var pair in graph.Associations)
        {
            string ends = pair.Kind switch
            {
                AssociationKind.OpenDirection => "dir=none",
                AssociationKind.Feedback => "dir=both",
                _ => "dir=both, arrowhead=odot, arrowtail=odot",
            };
            yield return Line(pair.First, pair.Second, $"label={DotString(Caption(pair))}, {ends}");
        }

        foreach (var (cause, effect) in graph.HiddenLinks())
        {
            yield return Line(cause, effect, "color=gray50");
        }

        yield return "}";
    }

    public static IEnumerable<string> Mermaid(CausalGraph graph)
    {
        var ids = graph.Nodes().Index().ToDictionary(node => node.Item, node => $"n{node.Index}");
        yield return "flowchart LR";
        foreach (var variable in graph.Variables)
        {
            string text = variable.Name + (Caption(variable) is { } noise ? $", {noise}" : "");
            yield return $"  {ids[variable.Name]}[{MermaidString(text)}]";
        }

        foreach (var cause in graph.HiddenCauses)
        {
            yield return $"  {ids[cause.Name]}([{MermaidString(cause.Name)}])";
            yield return $"  style {ids[cause.Name]} stroke-dasharray:4 3";
        }

        foreach (var (index, (estimate, basis)) in graph.DirectedEdges().Index())
        {
            string arrow =
                estimate.Edge.Lag > 0 ? "-.->"
                : estimate.DirectionUncertain ? "<-->"
                : "-->";
            string label = Caption(estimate, basis) is [_, ..] caption ? $"|\"{caption}\"|" : "";
            yield return $"  {ids[estimate.Edge.Cause]} {arrow}{label} {ids[estimate.Edge.Effect]}";
            if (estimate.Drifting)
            {
                yield return $"  linkStyle {index} stroke-width:3px";
            }
        }

        foreach (var pair in graph.Associations)
        {
            string line = pair.Kind switch
            {
                AssociationKind.OpenDirection => "---",
                AssociationKind.Feedback => "<-->",
                _ => "o--o",
            };
            yield return $"  {ids[pair.First]} {line}|\"{Caption(pair)}\"| {ids[pair.Second]}";
        }

        foreach (var (cause, effect) in graph.HiddenLinks())
        {
            yield return $"  {ids[cause]} --> {ids[effect]}";
        }

        if (graph.SharedEvents.Count > 0)
        {
            yield return $"  events>{MermaidString(string.Join("; ", graph.SharedEvents.Select(Caption)))}]";
        }
    }

    private static string Caption(EdgeEstimate estimate, DirectionBasis? basis)
    {
        string?[] parts =
        [
            estimate.LastLag > 0 ? $"lag {Delay.Of(estimate)}" : null,
            Chance(estimate.Probability),
            estimate.Drifting ? "drifting" : null,
            estimate.Bent ? "bent" : null,
            estimate.DirectionUncertain ? "direction uncertain"
            : estimate.Edge.Lag == 0 && basis is { } known ? $"by {known.InWords()}"
            : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static string Caption(Association pair) => $"move together, {Chance(pair.Probability)}, {pair.Kind.InWords()}";

    private static string Caption(SharedEvent shared) => $"shared {shared.InWords()}";

    private static string? Caption(VariableEstimate variable) =>
        variable.SensorNoise > 0 ? variable.SensorNoise.ToString("'sensor noise '0%", CultureInfo.InvariantCulture) : null;

    private static string? Chance(double? probability) => probability?.ToString("'p='0.00", CultureInfo.InvariantCulture);

    // Graphviz expands backslash escapes and HTML entities inside quoted labels.
    private static string DotString(string text) => Quoted(text, c => c switch
            {
                '"' or '\\' => $"\\{c}",
                '\n' => "\\n",
                '&' => "&amp;",
                _ => char.IsControl(c) ? $"\\\\u{(int)c:x4}" : $"{c}",
            });

    // Mermaid reads HTML, Markdown and its own directives inside labels, so all doubtful punctuation becomes an entity.
    private static string MermaidString(string text) => Quoted(text, c => char.IsControl(c) ? " "
            : !char.IsAscii(c) || char.IsAsciiLetterOrDigit(c) || c is ' ' or '.' or ',' ? $"{c}"
            : $"#{(int)c};");

    private static string Quoted(string text, Func<char, string> escape) => $"\"{string.Concat(text.Select(escape))}\"";
}
