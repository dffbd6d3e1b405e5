using System.CommandLine;
using Driftgraph.Simulation;

namespace Driftgraph.Benchmarks;

/// <summary>The time and peak memory of fits to sparse systems, against variables, rows and threads. Each repeat has its own system.</summary>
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
        var timer = new ToolTimer();
        var command = new Command("scaling", "Time the tool on sparse systems, against variables, rows and threads.");
        Array.ForEach(timer.Options, command.Add);
        command.SetAction(parsed =>
            timer.Print(
                parsed,
                ["Variables", "Rows", "Options"],
                Cases.Select(size => new TimedCase(
                    [$"{size.Variables}", $"{size.Rows:N0}", size.Options],
                    size.Options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                    (spare, repeat) => ToolTimer.Write(Draw(size.Variables, size.Rows, seed: repeat + 1), spare)
                ))
            )
        );
        return command;
    }

    /// <summary>The paper's second process, with about two neighbours for each variable once there are many.</summary>
    private static SeriesTable Draw(int variables, int rows, int seed) =>
        Simulator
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
}
