using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Driftgraph.Files.Results;

namespace Driftgraph.Benchmarks;

/// <summary>A fit to time.</summary>
/// <param name="Cells">What names it in the table of results.</param>
/// <param name="Options">The options of <c>fit</c>.</param>
/// <param name="Data">Its file, given a spare path to write one to and the repeat, counted from zero.</param>
internal sealed record TimedCase(string[] Cells, string[] Options, Func<string, int, string> Data);

/// <summary>Times whole runs of the tool, start-up included. Several builds take turns, so that a busy machine slows them alike.</summary>
internal sealed class ToolTimer
{
    private readonly Option<string[]> tools = new("--tool")
    {
        Description = "A driftgraph executable. Repeat it to compare builds.",
        DefaultValueFactory = _ => ["driftgraph"],
    };

    private readonly Option<int> repeats = new("--repeats")
    {
        Description = "Runs of each case; the median time is shown.",
        DefaultValueFactory = _ => 3,
    };

    public Option[] Options => [tools, repeats];

    /// <summary>The argument that hands options on to <c>fit</c>.</summary>
    public static Argument<string[]> FitOptions() =>
        new("FIT-OPTIONS") { Description = "Options for 'driftgraph fit', after --." };

    public static string Write(SeriesTable table, string path)
    {
        using var writer = File.CreateText(path);
        ResultTables.Columns(writer, table.Names, [.. table.Names.Select((_, v) => table.Column(v).ToArray())]);
        return path;
    }

    /// <summary>Prints a line for each case and build, under the headings of the cases' cells.</summary>
    public void Print(ParseResult parsed, string[] headings, IEnumerable<TimedCase> cases)
    {
        var (builds, count) = (parsed.GetRequiredValue(tools), parsed.GetValue(repeats));
        Require.InRange("The number of repeats", count, 1, 1000);
        var scratch = Directory.CreateTempSubdirectory("driftgraph-");
        string Scratch(string name) => Path.Combine(scratch.FullName, name);
        IEnumerable<string[]> Lines(TimedCase timed)
        {
            var costs = Enumerable
                .Range(0, count)
                .Select(repeat => timed.Data(Scratch("data.csv"), repeat))
                .Select(data => Array.ConvertAll(builds, tool => Measure(tool, data, timed.Options, Scratch("out"))))
                .ToArray();
            return builds.Select(
                (tool, k) =>
                    (string[])
                        [
                            .. timed.Cells,
                            .. builds.Length > 1 ? [tool] : Array.Empty<string>(),
                            $"{costs.Select(cost => cost[k].Seconds).Order().ElementAt(count / 2):F2}",
                            $"{costs.Max(cost => cost[k].Bytes) / 1e6:F0}",
                        ]
            );
        }

        try
        {
            Markdown.Table(
                [.. headings, .. builds.Length > 1 ? ["Build"] : Array.Empty<string>(), "Seconds", "Peak MB"],
                cases.SelectMany(Lines)
            );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static (double Seconds, long Bytes) Measure(string tool, string data, string[] options, string results)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(tool, ["fit", data, "--out", results, .. options]);
        process.BeginOutputReadLine();
        var errors = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        Require.That(process.ExitCode == 0, $"'{tool}' failed on '{data}':\n{errors.Result}");

        // One build may refuse to replace the results of another.
        Directory.Delete(results, recursive: true);
        return (seconds, peak);
    }

    private static Process Start(string tool, string[] arguments)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
        }
        catch (Win32Exception)
        {
            throw new InputException($"'{tool}' cannot be run. Name the driftgraph executable with --tool.");
        }
    }
}
