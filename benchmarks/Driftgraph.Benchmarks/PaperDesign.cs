using System.CommandLine;
using Driftgraph.Numerics;
using Driftgraph.Simulation;

namespace Driftgraph.Benchmarks;

/// <summary>One cell of the paper's experiments: a generating process and a length.</summary>
internal sealed record Setting(bool DriftingVariance, int Rows)
{
    public string Process => DriftingVariance ? "coefficients and variances" : "coefficients";

    /// <summary>
    /// A run's system, with <paramref name="furtherRows"/> beyond the length. A graph without edges has no F1, and is redrawn.
    /// </summary>
    public Simulated Draw(int seed, int run, int furtherRows = 0)
    {
        var seeds = new RandomStream(seed, RandomPurpose.Simulation, (((Rows * 2) + (DriftingVariance ? 1 : 0)) * 1000) + run);
        while (true)
        {
            var options = new SimulationOptions
            {
                DriftingVariance = DriftingVariance,
                Rows = Rows + furtherRows,
                Seed = (int)seeds.NextBits(),
            };
            if (Simulator.Run(options) is { Coefficients.Length: > 0 } system)
            {
                return system;
            }
        }
    }
}

/// <summary>The design of the paper's simulations (5 variables, edge probability 0.3), and the options that scale it.</summary>
internal sealed class PaperDesign
{
    private readonly Option<bool> quick = new("--quick") { Description = "5 runs at 500 and 1,000 rows." };
    private readonly Option<int?> runs = new("--runs") { Description = "Runs for each setting. [default: 50]" };
    private readonly Option<int> seed = new("--seed") { DefaultValueFactory = _ => 1 };
    private readonly Option<int?> threads = new("--threads") { Description = "Runs at a time. [default: all cores]" };

    public Option[] Options => [quick, runs, seed, threads];

    /// <summary>Measures every run of each setting, one run to a thread.</summary>
    public IEnumerable<(Setting Setting, T[] Results)> Measure<T>(
        ParseResult parsed,
        int furtherRows,
        Func<Setting, Simulated, T> measure
    )
    {
        bool isQuick = parsed.GetValue(quick);
        int count = parsed.GetValue(runs) ?? (isQuick ? 5 : 50);
        var workers = Workers.Of(parsed.GetValue(threads), CancellationToken.None);
        foreach (int rows in isQuick ? [500, 1000] : (int[])[500, 1000, 1500, 2000])
        {
            foreach (var setting in (Setting[])[new(false, rows), new(true, rows)])
            {
                yield return (
                    setting,
                    workers.Map(count, run => measure(setting, setting.Draw(parsed.GetValue(seed), run, furtherRows)))
                );
                Console.Error.WriteLine($"Done: {setting.Process} change, {rows} rows.");
            }
        }
    }
}
