using System.CommandLine;

namespace Driftgraph.Cli;

/// <summary>Options that mean the same in every command that takes them.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document instead of text." };

    public static Option<int> Seed() =>
        new("--seed") { Description = "Seed of the random numbers.", HelpName = "N", DefaultValueFactory = _ => 1 };

    public static Option<int?> Threads() =>
        new("--threads") { Description = "Threads to use; results do not depend on it. [default: all cores]", HelpName = "N" };
}
