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
    public Account Search(
        string stage,
        StandardisedData seen,
        SearchRules rules,
        SearchResult? earlier = null,
        Structure[]? guess = null
    )
    {
        // A hard search is usually followed by as much again, in rival accounts and votes.
        var own = earlier is null ? rules : rules.After(earlier, guess);
        void Report(double done, double hardness) =>
            Progress?.Report(
                new WorkProgress(stage, done)
                {
                    Size = double.Lerp(1, Math.Sqrt(own.Budget / WorkBudget.Usual), hardness),
                    Foreseen =
                        earlier is not null ? 0
                        : rules.IsSketch ? 2.2 + (0.4 * hardness)
                        : 1 + (1.1 * hardness),
                }
            );
        return new(seen, rules, new GraphSearch(seen, own, Seed, Workers).Run(Report));
    }

    /// <summary>Reports on a stage that draws what was not seen.</summary>
    public void ReportDrawing(string stage, double done) => Progress?.Report(new WorkProgress(stage, done) { Size = 0.6 });

    /// <summary>A short chain, and if that looks promising, full ones until every hidden cause that remains has held its place.</summary>
    public Completed? Complete(string stage, Incomplete task, Predicate<Completed> isPromising)
    {
        // Imputation's streams count up from zero.
        var random = new RandomStream(Seed, RandomPurpose.ImputedValues, -1 - task.Hidden);
        ReportDrawing(stage, 0);
        var drawn = task.Complete(Sweeps(task) / 4, random, Workers.Cancellation);
        ReportDrawing(stage, 0.3);
        if (drawn is null || !isPromising(drawn))
        {
            return null;
        }

        double left = 0.7;
        do
        {
            task = drawn.Next;
            drawn = task.Complete(Sweeps(task), random, Workers.Cancellation);
            ReportDrawing(stage, 1 - (left /= 3));
        } while (drawn?.Next.Hidden < task.Hidden);
        return drawn;
    }

    /// <summary>A chain is shorter where a sweep is much work. It may overspend threefold to have enough of them.</summary>
    private static int Sweeps(Incomplete task)
    {
        const double Budget = 2e7,
            Fewest = 120,
            Enough = 300,
            Most = 640;
        double perRow = (task.Hidden * (task.Start.Observed + (task.Hidden * task.Hidden))) + (10.0 * task.Sensors.Length),
            affordable = Budget / (task.Start.Rows * perRow);
        return (int)Math.Clamp(Math.Max(affordable, Math.Min(3 * affordable, Enough)), Fewest, Most);
    }
}
