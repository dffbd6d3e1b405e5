using System.CommandLine;
using Driftgraph.Numerics;

namespace Driftgraph.Benchmarks;

/// <summary>The options that say how many systems an experiment draws, and from which seed.</summary>
internal sealed class Replicates(int usual)
{
    private readonly Option<int> systems = new("--systems") { DefaultValueFactory = _ => usual };
    private readonly Option<int> seed = new("--seed") { DefaultValueFactory = _ => 1 };

    public Command Command(string name, string description) => new(name, description) { systems, seed };

    /// <summary>Measures each system, one to a thread. A system has the same stream in every call.</summary>
    public T[] Measure<T>(ParseResult parsed, Func<RandomStream, T> measure)
    {
        Require.InRange("The number of systems", parsed.GetValue(systems), 1, 100_000);
        return Workers
            .Of(null, CancellationToken.None)
            .Map(parsed.GetValue(systems), k => measure(new RandomStream(parsed.GetValue(seed), RandomPurpose.Simulation, k)));
    }
}
