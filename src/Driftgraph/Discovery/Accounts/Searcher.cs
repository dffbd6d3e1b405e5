using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>The means of making an <see cref="Account"/>.</summary>
internal sealed record Searcher(int Seed, Workers Workers, IProgress<WorkProgress>? Progress)
{
    /// <param name="stage">What a user is told of it.</param>
    /// <param name="seen">The data.</param>
    /// <param name="rules">What it may find.</param>
    /// <param name="earlier">A search of much the same data; see <see cref="SearchRules.After"/>.</param>
    /// <param name="guess">A better place to go on from than that search's graph.</param>
    public Account Search(string stage, StandardisedData seen, SearchRules rules, SearchResult? earlier = null, Structure[]? guess = null) =>
        new(
            seen,
            rules,
            new GraphSearch(seen, earlier is null ? rules : rules.After(earlier, guess), Seed, Workers).Run(done => Progress?.Report(new WorkProgress(stage, done)))
        );

    /// <summary>A short chain, and if that looks promising, full ones until every hidden cause that remains has held its place.</summary>
    public Completed? Complete(string stage, Incomplete task, Predicate<Completed> isPromising)
    {
        // Imputation's streams count up from zero.
        var random = new RandomStream(Seed, RandomPurpose.ImputedValues, -1 - task.Hidden);
        Progress?.Report(new WorkProgress(stage, 0));
        var drawn = task.Complete(Sweeps(task) / 4, random, Workers.Cancellation);
        if (drawn is null || !isPromising(drawn))
        {
            return null;
        }

        Progress?.Report(new WorkProgress(stage, 0.25));
        do
        {
            task = drawn.Next;
            drawn = task.Complete(Sweeps(task), random, Workers.Cancellation);
        } while (drawn?.Next.Hidden < task.Hidden);
        return drawn;
    }

    /// <summary>A chain is shorter where a sweep is much work.</summary>
    private static int Sweeps(Incomplete task)
    {
        const double Budget = 2e7,
            Fewest = 300,
            Most = 640;
        double perRow = (task.Hidden * (task.Start.Observed + (task.Hidden * task.Hidden))) + (10.0 * task.Sensors.Length);
        return (int)Math.Clamp(Budget / (task.Start.Rows * perRow), Fewest, Most);
    }
}
