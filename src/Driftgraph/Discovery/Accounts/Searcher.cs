using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Accounts;

/// <summary>The means of making an <see cref="Account"/>.</summary>
internal sealed record Searcher(int Seed, Workers Workers, IProgress<WorkProgress>? Progress)
{
    public Account Search(string stage, StandardisedData seen, SearchRules rules) =>
        new(
            seen,
            rules,
            new GraphSearch(seen, rules, Seed, Workers).Run(done => Progress?.Report(new WorkProgress(stage, done)))
        );

    /// <summary>See <see cref="Completed.By"/>. The chain is shorter where a sweep is much work.</summary>
    public Completed? Complete(string stage, StandardisedData start, Offer[] offers, Sensor[] sensors)
    {
        const int FewestSweeps = 200,
            MostSweeps = 1000;
        const double Budget = 3e7;
        int hidden = start.Variables - start.Observed;
        double work = (double)start.Rows * ((hidden * (start.Observed + (hidden * hidden))) + (10 * sensors.Length));
        Progress?.Report(new WorkProgress(stage, 0));

        // Imputation's streams count up from zero.
        var random = new RandomStream(Seed, RandomPurpose.ImputedValues, -1 - hidden);
        return Completed.By(
            start,
            offers,
            sensors,
            (int)Math.Clamp(Budget / work, FewestSweeps, MostSweeps),
            random,
            Workers.Cancellation
        );
    }
}
