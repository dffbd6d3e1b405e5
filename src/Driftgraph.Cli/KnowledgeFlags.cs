using System.CommandLine;
using Driftgraph.Files;

namespace Driftgraph.Cli;

/// <summary>The options that give prior knowledge.</summary>
internal sealed class KnowledgeFlags
{
    private readonly Option<string?> file = new("--knowledge")
    {
        Description = "A Tetrad knowledge file of tiers and of forbidden and required edges.",
        HelpName = "FILE",
    };

    public Option[] All => [file];

    public PriorKnowledge Bind(ParseResult parsed) =>
        parsed.GetValue(file) is { } path ? KnowledgeFile.Read(path) : new PriorKnowledge();
}
