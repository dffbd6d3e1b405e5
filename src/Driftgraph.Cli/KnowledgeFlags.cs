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

    private readonly Option<bool?> tetradLags = new("--tetrad-lags")
    {
        Description = "Whether a name without a lag in that file is lag 0 alone, as in Tetrad, and not every lag. [true|false]",
    };

    public Option[] All => [file, tetradLags];

    public PriorKnowledge Bind(ParseResult parsed, Action<string> onWarning)
    {
        if (parsed.GetValue(file) is not { } path)
        {
            Require.That(
                parsed.GetValue(tetradLags) is null,
                $"{tetradLags.Name} applies only with {file.Name}. Add that, or leave it out."
            );
            return new PriorKnowledge();
        }

        return KnowledgeFile.Read(path, parsed.GetValue(tetradLags), onWarning);
    }
}
