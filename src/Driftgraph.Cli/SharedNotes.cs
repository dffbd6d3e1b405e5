using Driftgraph.Files.Results;

namespace Driftgraph.Cli;

/// <summary>What a fit found that several variables share, and that is therefore no link between them.</summary>
internal static class SharedNotes
{
    private const int MostDates = 4;

    /// <summary>A line for each hidden cause, and for each kind of event.</summary>
    public static IEnumerable<string> Of(CausalGraph graph) =>
        [
            .. graph.HiddenCauses.Take(1).Select(_ => "Hidden causes, which are inferred and not in the data:"),
            .. graph.HiddenCauses.Select(cause => $"  {cause.Name} drives {VariableNotes.Names(cause.Effects, graph)}."),
            .. graph.SharedEvents.GroupBy(shared => shared.Kind).Select(events => Line([.. events], graph)),
        ];

    private static string Line(SharedEvent[] events, CausalGraph graph)
    {
        var (kind, variables) = (events[0].Kind, events[0].Variables);
        string noun = kind.InWords() + (events.Length > 1 && kind != SharedEventKind.Turbulence ? "s" : ""),
            where = Array.TrueForAll(events, shared => shared.Variables.SequenceEqual(variables))
                ? VariableNotes.Names(variables, graph)
                : $"several variables ({FitFolder.SharedEvents})";
        return $"Shared {noun} in {where}: {TextLayout.Listed([.. events.Select(shared => shared.Dates())], MostDates)}.";
    }
}
