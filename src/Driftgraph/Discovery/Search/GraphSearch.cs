using Driftgraph.Discovery.Moves;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// An acyclic graph has det(I − B) = 1, so its evidence is a product over variables. Rounds alternate
/// between scoring each variable's structures and weighing the graphs that they make, until a round changes nothing.
/// </summary>
internal sealed class GraphSearch
{
    /// <summary>Up to this many observed variables, every set of lag-0 causes is scored and every graph is summed over.</summary>
    public const int MostExactVariables = 6;

    // The prior needs two rounds of learning, even if the graph stands still.
    private const int FewestRounds = 3,
        MostRounds = 10,
        CandidatesPerRound = 3;

    // A family whose log probability is above minus this is searched thoroughly. Others may catch up by so many changes.
    private const double InContention = 8,
        ChangesToCatchUp = 8;

    // In budgets of work on average: no round begins after the first, and a search that passes the second was hard.
    private const double MostEffort = 1.3,
        HardEffort = 0.9;

    // Sampled graphs of a dense system never stand quite still. They have settled once a round adds less than this share of the work.
    private const double LeastNews = 0.15;

    private readonly StandardisedData data;
    private readonly Workers workers;
    private readonly LagLimit lags;
    private readonly int seed;
    private readonly bool isWarm,
        isSketch;
    private readonly MechanismSearch[] searches;
    private StructurePrior prior;
    private CandidatePanel panel;
    private int[] order;

    // The longest lag at which the panel offers single rows.
    private int nearLags;

    public GraphSearch(StandardisedData data, SearchRules rules, int seed, Workers workers)
    {
        (this.data, lags, this.seed, this.workers) = (data, rules.Lags, seed, workers);
        prior = new StructurePrior(data.Observed, edgePenalty: rules.EdgePenalty);
        panel = CandidatePanel.OfRows(data, nearLags = lags.First, workers);
        var candidates = new LinkCandidates(data, rules.Kinds, lags.Reach, workers);
        var columns = new ColumnStore(data);
        searches = workers.Map(data.Variables, effect => new MechanismSearch(
            rules.For(columns, effect, workers),
            candidates,
            panel,
            prior,
            rules
        ));
        (isWarm, isSketch) = (rules.Start is not null, rules.IsSketch);
        int[][] parents = workers.Map(data.Variables, effect =>
            rules.Start?[effect] is var (structure, near)
                ? searches[effect].Adopt(structure, near)
                : searches[effect].RequiredParents
        );
        order = Acyclic.Order(data.Variables, effect => parents[effect])
            ?? Acyclic.Order(data.Variables, effect => searches[effect].RequiredParents)!;
    }

    private bool Exact => data.Observed <= MostExactVariables;

    /// <summary>What a change must promise in a first look. A long series has many small real effects, which can wait.</summary>
    private double ClearGain => 1 + (data.Rows / 1000.0);

    /// <summary>The mean of the budgets spent.</summary>
    private double Effort => searches.Average(search => search.Budget.Spent);

    private IEnumerable<int> Variables => Enumerable.Range(0, data.Variables);

    /// <summary>A first look for the best structure of data that have one variable.</summary>
    public static ScoredStructure Alone(StandardisedData data, SearchRules rules, Workers workers)
    {
        var search = new GraphSearch(data, rules.Sketch(), seed: 0, workers);
        return search.searches[0].Explore([], search.ClearGain);
    }

    /// <param name="report">Hears the share of the work that is done, and how hard it is turning out, both from 0 to 1.</param>
    public SearchResult Run(Action<double, double> report)
    {
        GraphPosterior? posterior = null;
        for (int round = 0; ; round++)
        {
            var previous = posterior;
            double before = Effort;
            int done = 0;

            // The dearest go first, so that no thread is left to finish one alone.
            int[] turns = [.. Variables.OrderByDescending(v => searches[v].Budget.Spent)];
            var families = new Family[data.Variables][];
            workers.For(turns.Length, turn =>
            {
                Explore(turns[turn], previous);
                families[turns[turn]] = searches[turns[turn]].Families();
                double completed = Completed(round, (double)Interlocked.Increment(ref done) / data.Variables);
                report(Math.Clamp(Effort / WorkBudget.Overdraft, completed, 1), Math.Min(1, Effort / completed / HardEffort));
            });

            posterior = Weigh(families, round);
            int wanted =
                Effort > HardEffort
                    ? nearLags
                    : lags.Extend(
                        nearLags,
                        data.Variables,
                        posterior.Best.SelectMany(family => family.Representative().Structure.Terms).Select(term => term.Feature)
                    );
            bool settled =
                previous is not null
                && round >= FewestRounds - 1
                && wanted == nearLags
                && (
                    Variables.All(v => posterior.Best[v].Parents.SequenceEqual(previous.Best[v].Parents))
                    || (!Exact && Effort - before < LeastNews * Effort)
                );
            bool spent = Effort > (isSketch ? 1 : MostEffort),
                exhausted = searches.Any(search => search.Budget.IsExhausted);
            if (settled || spent || round == MostRounds)
            {
                report(1, Math.Min(1, Effort / HardEffort));
                var chosen = Weigh(posterior.WeightedForChoice(), round + 1).Best;
                var tested = workers.Map(data.Variables, effect =>
                    isSketch && exhausted
                        ? (Chosen: chosen[effect].Representative(), Tested: [])
                        : searches[effect].WithMeanEffects(chosen[effect].Representative())
                );
                return new SearchResult(posterior, [.. tested.Select(own => own.Chosen)], nearLags, Exact)
                {
                    MeanEffects = [.. tested.SelectMany(own => own.Tested)],
                    WasHard = isWarm || Effort > HardEffort,
                    Unsettled = spent && !settled,
                    BudgetExhausted = exhausted,
                };
            }

            prior = prior.After(posterior);
            panel = wanted > nearLags ? CandidatePanel.OfRows(data, nearLags = wanted, workers) : panel;
            workers.For(data.Variables, effect => searches[effect].Use(prior, panel));
        }
    }

    /// <summary>The number of rounds is not known beforehand, but after the first each has under half the work of the last.</summary>
    private double Completed(int round, double share)
    {
        double first =
            Exact ? 0.45
            : isWarm ? 0.05
            : 0.22;
        return round == 0 ? first * share : 1 - ((1 - first) * Math.Pow(0.4, round - 1) * double.Lerp(1, 0.4, share));
    }

    private void Explore(int effect, GraphPosterior? posterior)
    {
        if (!Exact && isWarm && posterior is null)
        {
            return;
        }

        if (!Exact)
        {
            ExploreAroundOrder(effect, posterior?.Best);
        }
        else if (posterior is null)
        {
            // Hidden causes have no causes, and their effects are fixed.
            int[] hidden = Array.FindAll(searches[effect].RequiredParents, parent => parent >= data.Observed);
            var sets = Enumerable.Range(0, effect < data.Observed ? 1 << data.Observed : 1);
            foreach (int set in sets.Where(set => (set >> effect & 1) == 0).OrderBy(int.PopCount))
            {
                searches[effect].Cover([.. SubsetSums.Members(set), .. hidden], ClearGain);
            }
        }

        // Care goes where the posterior is. A family that is far behind is improved only by changes that could close the gap.
        foreach (
            var (family, probability) in posterior
                ?.Families[effect]
                .Zip(posterior.Probabilities[effect])
                .OrderByDescending(f => f.Second)
                .ToArray()
                ?? []
        )
        {
            double behind = Math.Min(-Math.Log(probability), 700);
            if (Exact || behind < InContention)
            {
                searches[effect]
                    .Explore(family.Parents, behind < InContention ? MechanismSearch.Thorough : behind / ChangesToCatchUp);
            }
        }
    }

    /// <summary>Scores what the current order permits, and what it would permit after each change that might pay.</summary>
    private void ExploreAroundOrder(int effect, Family[]? graph)
    {
        var search = searches[effect];
        int[] before = graph is null ? [] : order[..Array.IndexOf(order, effect)];
        var best = search.Explore(before, graph is null ? ClearGain : MechanismSearch.Thorough);
        var children = Variables.Where(child => graph?[child].Parents.Contains(effect) ?? false);
        foreach (int later in children.Union(search.PromisingParents(best).Except(before).Take(CandidatesPerRound)))
        {
            search.Glance([.. before, later, .. graph?[later].Parents ?? []], ClearGain);
            search.Include(best, later);
        }

        foreach (int parent in best.Parents)
        {
            search.Glance(before.Where(variable => variable != parent), ClearGain);
        }
    }

    private GraphPosterior Weigh(Family[][] families, int round)
    {
        if (Exact)
        {
            return SubsetSums.Solve(families);
        }

        (var posterior, order) = OrderSampler.Sample(families, order, seed, round, workers);
        return posterior;
    }
}
