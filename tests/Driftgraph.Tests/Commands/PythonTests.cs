using System.Diagnostics;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

/// <summary>The Python package's own tests, run against this build of the command.</summary>
public class PythonTests
{
    private const string HasModules = """
        import importlib.util, sys
        sys.exit(sys.version_info < (3, 11) or not all(map(importlib.util.find_spec, ["pandas", "networkx", "pytest"])))
        """;

    /// <summary>A version manager's Python may come before the system's on the PATH, and have none of its packages.</summary>
    private static readonly Lazy<string> Python = new(() =>
        Installed.FindAll("python3").FirstOrDefault(python => Run(python, "-c", HasModules).Status == 0)
    );

    [PythonFact]
    public void The_package_passes_its_tests()
    {
        Assert.True(Python.Value is not null, PythonFactAttribute.Absent);

        var result = Run(Python.Value, "-B", "-m", "pytest", "--quiet", Path.Combine(Tool.Root, "python"));

        Assert.True(result.Status == 0, result.Output + result.Error);
    }

    private static ToolResult Run(string python, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(python, arguments)
            {
                WorkingDirectory = Tool.Root,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["DRIFTGRAPH_COMMAND"] = Path.Combine(AppContext.BaseDirectory, "Driftgraph.Cli") },
            }
        );
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new ToolResult(process.ExitCode, output, error.Result);
    }

    private sealed class PythonFactAttribute : FactAttribute
    {
        public const string Absent =
            "No python3 on the PATH is 3.11 or later with pandas, networkx and pytest; .ci/run names the packages.";

        public PythonFactAttribute() => Skip = Installed.MaySkip && Python.Value is null ? Absent : null;
    }
}
