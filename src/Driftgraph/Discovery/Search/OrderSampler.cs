using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>The posterior of <see cref="SubsetSums"/> by Monte Carlo, for systems with too many subsets.</summary>
internal static class OrderSampler
{
    private const int Chains = 4,
        CoolingSweeps = 150,
        SamplingSweeps = 150;

    // The first chain starts cold, so the best graph so far is never lost. The others cool from ever higher temperatures.
    private const double TemperatureRatio = 4;

    // A chain whose best graph is this many nats behind has settled in a minor mode, and is left out.
    private const double Stranded = 4;

    /// <summary>Returns the posterior, and an order that permits its best graph.</summary>
    public static (GraphPosterior Posterior, int[] Order) Sample(
        Family[][] families,
        int[] start,
        int seed,
        int round,
        Workers workers
    )
    {
        var tables = Array.ConvertAll(families, own => new FamilyTable(own, families.Length));
        families = Array.ConvertAll(tables, table => table.Families);
        var runs = workers.Map(Chains, chain =>
            Run(
                families,
                new OrderChain(tables, start, new RandomStream(seed, RandomPurpose.Orders, (round * Chains) + chain)),
                Math.Pow(TemperatureRatio, chain),
                workers.Cancellation
            )
        );

        var best = runs.MaxBy(run => run.LogWeight)!;
        var kept = Array.FindAll(runs, run => run.LogWeight > best.LogWeight - Stranded);
        double[][] probabilities =
        [
            .. families.Select((own, v) => own.Select((_, f) => kept.Average(run => run.Probabilities[v][f])).ToArray()),
        ];
        return (new GraphPosterior(families, probabilities, best.Graph), best.Order);
    }

    private static ChainRun Run(Family[][] families, OrderChain chain, double firstTemperature, CancellationToken cancellation)
    {
        // Ending below one finds the mode itself, which is rarely visited when many edges are each a little uncertain.
        const double LastTemperature = 0.1;
        double[][] probabilities = [.. families.Select(own => new double[own.Length])];
        var best = new ChainRun(chain.BestGraph(), chain.Order, probabilities);
        for (int sweep = 0; sweep < CoolingSweeps + SamplingSweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool cooling = sweep < CoolingSweeps;
            chain.Sweep(
                cooling ? firstTemperature * Math.Pow(LastTemperature / firstTemperature, (double)sweep / CoolingSweeps) : 1
            );
            if (!cooling)
            {
                chain.Accumulate(probabilities, 1.0 / SamplingSweeps);
            }

            var current = new ChainRun(chain.BestGraph(), chain.Order, probabilities);
            best = current.LogWeight > best.LogWeight ? current : best;
        }

        return best;
    }

    private sealed record ChainRun(Family[] Graph, int[] Order, double[][] Probabilities)
    {
        public double LogWeight { get; } = Graph.Sum(family => family.LogWeight);
    }
}
