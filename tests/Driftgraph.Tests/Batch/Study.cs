using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Driftgraph.Cli;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Batch;

/// <summary>Small subjects' files, and ways to run programs on them.</summary>
internal static partial class Study
{
    /// <summary>A file in which, if <paramref name="linked"/>, the first column drives the second a row later.</summary>
    public static string Subject(this Scratch scratch, string name, int seed, bool linked = true, string header = "a,b")
    {
        var second = Systems.Variable(1, Systems.Steady(0.2), Systems.Constant(0, linked ? 1 : 0, lag: 1));
        var table = Systems.Draw(80, seed, Systems.Variable(0, Systems.Steady()), second).Table;
        Directory.CreateDirectory(Path.GetDirectoryName(scratch[name]));
        return scratch.Write(
            name,
            string.Join(
                '\n',
                Enumerable
                    .Range(0, table.Rows)
                    .Select(row =>
                        string.Create(CultureInfo.InvariantCulture, $"{table.Column(0)[row]:F4},{table.Column(1)[row]:F4}")
                    )
                    .Prepend(header)
            )
        );
    }

    /// <summary>
    /// Every result under a folder by its relative path, without the logs, the list of jobs or the command line that a report
    /// shows.
    /// </summary>
    public static SortedDictionary<string, string> Results(string folder) =>
        new(
            Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(path => Path.GetExtension(path) != ".log" && Path.GetFileName(path) is not ("log.txt" or "submitted.json"))
                .ToDictionary(
                    path => Path.GetRelativePath(folder, path),
                    path => CommandLine().Replace(File.ReadAllText(path), "")
                )
        );

    /// <summary>The words that run the tool as a process of its own.</summary>
    public static string[] Driftgraph(params string[] args) => ["dotnet", typeof(Program).Assembly.Location, .. args];

    public static Process Start(string[] command, string slurmConfiguration = "", string folder = "") =>
        Process.Start(
            new ProcessStartInfo(Installed.Find(command[0]) ?? command[0], command[1..])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["SLURM_CONF"] = slurmConfiguration },
            }
        );

    public static ToolResult Finish(this Process process)
    {
        using (process)
        {
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new ToolResult(process.ExitCode, output, error.Result);
        }
    }

    public static void WaitUntil(Func<bool> condition, Func<string> otherwise)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(4), otherwise());
        }
    }

    [GeneratedRegex("\"command\":\"[^\"]*\"")]
    private static partial Regex CommandLine();
}
