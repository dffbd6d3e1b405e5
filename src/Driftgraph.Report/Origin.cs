namespace Driftgraph.Report;

/// <summary>Where a page's results came from.</summary>
/// <param name="Source">The data's name, for the title.</param>
/// <param name="Command">The command line, as a shell would take it.</param>
/// <param name="Warnings">What the readers of the data and the knowledge warned of.</param>
internal sealed record Origin(string? Source, string? Command, IReadOnlyList<string> Warnings)
{
    public static Origin Library { get; } = new(null, null, []);
}
