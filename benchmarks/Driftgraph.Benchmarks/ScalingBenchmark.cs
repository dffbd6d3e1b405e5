using System.CommandLine;
using System.Diagnostics;
using Driftgraph.Files.Results;
using Driftgraph.Simulation;

namespace Driftgraph.Benchmarks;

/// <summary>The time and peak memory of whole runs of the tool, against variables, rows and threads.</summary>
internal static class ScalingBenchmark
{
    private static readonly (int Variables, int Rows, string Options)[] Cases =
    [
        (5, 1000, "--graph-only"),
        (20, 1000, "--graph-only"),
        (50, 1000, "--graph-only"),
        (100, 1000, "--graph-only"),
        (100, 1000, "--graph-only --threads 1"),
        (5, 10_000, "--graph-only"),
        (5, 100_000, "--graph-only"),
        (50, 10_000, "--graph-only"),
        (50, 10_000, "--graph-only --threads 1"),
        (5, 1000, ""),
        (20, 1000, ""),
        (5, 10_000, ""),
    ];

    public static Command Command()
    {
        var tool = new Argument<string>("TOOL") { Description = "The driftgraph executable." };
        var repeats = new Option<int>("--repeats")
        {
            Description = "Systems for each case; the median time is shown.",
            DefaultValueFactory = _ => 3,
        };
        var command = new Command("scaling", "Time the tool against variables, rows and threads.") { tool, repeats };
        command.SetAction(parsed =>
        {
            var folder = Directory.CreateTempSubdirectory("driftgraph-");
            Markdown.Table(
                ["Variables", "Rows", "Options", "Seconds", "Peak MB"],
                Cases.Select(size =>
                {
                    var runs = Enumerable
                        .Range(1, parsed.GetValue(repeats))
                        .Select(seed =>
                            Fit(
                                parsed.GetRequiredValue(tool),
                                Write(folder.FullName, size.Variables, size.Rows, seed),
                                size.Options
                            )
                        )
                        .OrderBy(run => run.Seconds)
                        .ToArray();
                    return new[]
                    {
                        $"{size.Variables}",
                        $"{size.Rows:N0}",
                        size.Options,
                        $"{runs[runs.Length / 2].Seconds:F1}",
                        $"{runs.Max(run => run.Bytes) / 1e6:F0}",
                    };
                })
            );
            folder.Delete(recursive: true);
        });
        return command;
    }

    /// <summary>The paper's second process, with about two neighbours for each variable once there are many.</summary>
    private static string Write(string folder, int variables, int rows, int seed)
    {
        var table = Simulator
            .Run(
                new SimulationOptions
                {
                    Variables = variables,
                    Rows = rows,
                    EdgeProbability = Math.Min(0.3, 2.0 / (variables - 1)),
                    DriftingVariance = true,
                    Seed = seed,
                }
            )
            .Table;
        string path = Path.Combine(folder, "data.csv");
        using var writer = File.CreateText(path);
        ResultTables.Columns(writer, table.Names, [.. table.Names.Select((_, v) => table.Column(v).ToArray())]);
        return path;
    }

    private static (double Seconds, long Bytes) Fit(string tool, string data, string options)
    {
        string[] arguments = ["fit", data, "--out", data + ".out", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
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

        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak) : throw new InputException(errors.Result);
    }
}
