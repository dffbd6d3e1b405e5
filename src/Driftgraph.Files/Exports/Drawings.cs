using System.Globalization;

namespace Driftgraph.Files.Exports;

/// <summary>
/// The formats that are drawn. In both a lagged edge is dashed, a drifting one bold, an uncertain one two-headed.
/// </summary>
internal static class Drawings
{
    public static IEnumerable<string> Dot(CausalGraph graph)
    {
        yield return "digraph driftgraph {";
        yield return "  rankdir=LR;";
        yield return "  node [shape=box, style=rounded];";
        foreach (var variable in graph.Variables)
        {
            yield return $"  {DotString(variable.Name)};";
        }

        foreach (var estimate in graph.Edges)
        {
            string attributes =
                $"label={DotString(Caption(estimate))}"
                + (estimate.Edge.Lag > 0 ? ", style=dashed" : "")
                + (estimate.Drifting ? ", penwidth=2" : "")
                + (estimate.DirectionUncertain ? ", dir=both, arrowtail=empty" : "");
            yield return $"  {DotString(estimate.Edge.Cause)} -> {DotString(estimate.Edge.Effect)} [{attributes}];";
        }

        yield return "}";
    }

    public static IEnumerable<string> Mermaid(CausalGraph graph)
    {
        var ids = graph.Variables.Index().ToDictionary(variable => variable.Item.Name, variable => $"n{variable.Index}");
        yield return "flowchart LR";
        foreach (var variable in graph.Variables)
        {
            yield return $"  {ids[variable.Name]}[{MermaidString(variable.Name)}]";
        }

        foreach (var (index, estimate) in graph.Edges.Index())
        {
            string arrow =
                estimate.Edge.Lag > 0 ? "-.->"
                : estimate.DirectionUncertain ? "<-->"
                : "-->";
            string label = Caption(estimate) is [_, ..] caption ? $"|\"{caption}\"|" : "";
            yield return $"  {ids[estimate.Edge.Cause]} {arrow}{label} {ids[estimate.Edge.Effect]}";
            if (estimate.Drifting)
            {
                yield return $"  linkStyle {index} stroke-width:3px";
            }
        }
    }

    private static string Caption(EdgeEstimate estimate)
    {
        string?[] parts =
        [
            estimate.LastLag > 0 ? $"lag {Delay.Of(estimate)}" : null,
            estimate.Probability?.ToString("'p='0.00", CultureInfo.InvariantCulture),
            estimate.Drifting ? "drifting" : null,
            estimate.Bent ? "bent" : null,
            estimate.DirectionUncertain ? "direction uncertain" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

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
