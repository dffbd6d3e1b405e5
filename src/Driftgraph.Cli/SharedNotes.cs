using Driftgraph.Files.Results;

namespace Driftgraph.Cli;

/// <summary>What a fit found that several variables share, and that is therefore no link between them.</summary>
internal static class SharedNotes
{
    private const int MostLines = 4;

    public static IEnumerable<string> Of(CausalGraph graph) =>
        Lines(
                graph.HiddenCauses,
                cause => $"A series that is not in the data, '{cause.Name}', drives {VariableNotes.Names(cause.Effects, graph)}.",
                $"hidden causes are in {FitFolder.HiddenCauses}"
            )
            .Concat(
                Lines(
                    graph.SharedEvents,
                    shared => $"Shared {shared.InWords()}, in {VariableNotes.Names(shared.Variables, graph)}.",
                    $"shared events are in {FitFolder.SharedEvents}"
                )
            );

    private static IEnumerable<string> Lines<T>(IReadOnlyList<T> items, Func<T, string> line, string rest) =>
        items.Count > MostLines + 1
            ? items.Take(MostLines).Select(line).Append($"{items.Count - MostLines} more {rest}.")
            : items.Select(line);
}
