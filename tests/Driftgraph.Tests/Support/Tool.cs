using System.Text.Json;
using Driftgraph.Cli;

namespace Driftgraph.Tests.Support;

/// <summary>Runs the command line in this process.</summary>
internal static class Tool
{
    /// <summary>The folder that holds the solution.</summary>
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Example { get; } = Path.Combine(Root, "examples", "us-macro.csv");

    public static ToolResult Run(params string[] args) => Run(args, CancellationToken.None);

    public static ToolResult Run(string[] args, CancellationToken cancellation)
    {
        using StringWriter output = new(),
            error = new();
        int status = Program.Run(args, new Terminal(output, error, cancellation));
        return new ToolResult(status, output.ToString(), error.ToString());
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Driftgraph.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}

internal sealed record ToolResult(int Status, string Output, string Error)
{
    /// <summary>Standard output of a run that must have succeeded, as JSON.</summary>
    public JsonElement Json()
    {
        Assert.True(Status == 0, Error);
        return JsonElement.Parse(Output);
    }

    /// <summary>Asserts exit status 2 and a message holding every fragment.</summary>
    public void AssertRefused(params string[] fragments)
    {
        Assert.True(Status == 2, $"Exit status {Status}: {Error}");
        Assert.All(fragments, fragment => Assert.Contains(fragment, Error, StringComparison.Ordinal));
    }
}
