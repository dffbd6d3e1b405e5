using Driftgraph.Discovery.Accounts;
using Driftgraph.Discovery.Search;
using Driftgraph.Discovery.Weighing;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery;

/// <summary>
/// The default estimator, from options to a described graph and its mechanisms. It searches the rows <see cref="AsRecorded"/>, then
/// each rival <see cref="Account"/> of which that graph shows a trace, and comes to a <see cref="Verdict"/>.
/// </summary>
internal sealed class SearchEstimator(
    StandardisedData recorded,
    SearchRules rules,
    FitOptions options,
    Workers workers,
    IProgress<WorkProgress>? progress
)
{
    private const string Unsettled =
        "So much depends on so much that the search stopped before its graph had settled. Directions and "
        + "weak edges are less sure than their probabilities say. Choose fewer variables with --columns, or fix --lags.";

    // A rival that wins by this many nats has found what was amiss, and the rest are not tried.
    private const double Decisive = 20,
        DecisivePerRow = 0.05;

    private readonly Searcher searcher = new(options.Seed, workers, progress);

    public Discovered Run()
    {
        var periods = MixedFrequencies.In(recorded, rules, searcher);
        var (data, own) = (periods?.Drawn.Data ?? recorded, periods?.Rules ?? rules);
        var (verdict, graph, final) =
            options.Spreads && Oversampling.In(data, workers) is { } coarse ? InMeans(coarse, own) : InRows(data, own);
        var found = Describe(verdict.Leading, periods?.Temper(verdict.Opinion) ?? verdict.Opinion, graph, final) with
        {
            Doubt = verdict.Doubt,
        };

        var hidden = verdict.Leading.Drawn?.Bands.Where(band => band.Key >= data.Observed) ?? [];
        var latent = hidden.Concat(periods?.Drawn.Bands.AsEnumerable() ?? []).ToDictionary();
        double[]? Drawn(int v) => latent.ContainsKey(v) ? found.Seen.Values(v).ToArray() : null;
        return latent.Count == 0
            ? found
            : found with
            {
                Latent = latent,
                Completed = (recorded with { NoiseScales = null }).Completed([
                    .. Enumerable.Range(0, found.Seen.Variables).Select(Drawn),
                ]),
            };
    }

    /// <returns>The verdict, its graph, and the account of the ordinary rows that has that graph's mechanisms.</returns>
    private (Verdict, ScoredStructure[], Account) InRows(StandardisedData data, SearchRules own)
    {
        var first = AsRecorded.Of(data, own, searcher);
        List<Account> accounts = [first];
        foreach (var rival in (Func<Account, Searcher, Account?>[])[HiddenCauses.Of, NoisySensors.Of, Blur.Of])
        {
            bool isDecided = accounts[^1].LogWeight > first.LogWeight + Decisive + (DecisivePerRow * data.Rows);
            if (!isDecided && rival(first, searcher) is { } account)
            {
                accounts.Add(account);
            }
        }

        var verdict = Verdict.Among([.. accounts], searcher);
        var (leading, graph) = (verdict.Leading, verdict.Graph());
        if (leading.IsIndirect || data.NoiseScales is not null)
        {
            var rows = leading.IsIndirect ? first : leading;
            var restated = Restate(
                rows.Seen,
                Restatement.Rules(rows.Rules, [.. graph.Select(structure => structure.Terms)], leavesLagsOpen: false),
                rows.Result
            );
            return (verdict, restated.Result.Chosen, restated);
        }

        var chosen = leading.Result.Chosen;
        return (
            verdict,
            workers.Map(graph.Length, v =>
                graph[v] == chosen[v].Structure
                    ? chosen[v]
                    : new MechanismScorer(leading.Seen, v, workers.Width).Score(graph[v], chosen[v])
            ),
            leading
        );
    }

    /// <inheritdoc cref="InRows"/>
    private (Verdict, ScoredStructure[], Account) InMeans(Oversampling coarse, SearchRules own)
    {
        var means = AsRecorded.AcrossGaps(coarse.Means, coarse.Translate(own, options, workers), searcher);
        var verdict = Verdict.Among([means with { Warnings = [.. means.Warnings, coarse.Warning] }], searcher);
        var restated = Restate(
            coarse.Rows,
            Restatement.Rules(own.Sketch(), coarse.InRows(verdict.Graph()), leavesLagsOpen: true)
        );
        return (verdict with { Opinion = coarse.InRows(verdict.Opinion) }, restated.Result.Chosen, restated);
    }

    /// <summary>Forecasts do not know the scales of coming rows, so each mechanism finds its own volatility.</summary>
    private Account Restate(StandardisedData rows, SearchRules restating, SearchResult? earlier = null) =>
        searcher.Search("Restating the graph", rows with { NoiseScales = null }, restating, earlier);

    private Discovered Describe(Account leading, Opinion opinion, ScoredStructure[] chosen, Account final)
    {
        // The search compares first-order drift. Higher orders are fitted to the structures that it chose.
        var seen = final.Seen;
        Mechanism[] mechanisms = workers.Map(seen.Variables, effect =>
            options.Orders == new DriftOrders()
                ? chosen[effect].Mechanism
                : new MechanismScorer(seen, effect, workers.Width)
                    .Score(chosen[effect].Structure, chosen[effect], options.Orders)
                    .Mechanism
        );
        var probabilities = new EdgeProbabilities(seen, opinion, final.Result.Opinion())
        {
            IsRestated = final.Result != leading.Result,
        };
        var graph = probabilities.Annotate(GraphDescription.Of(seen, mechanisms, rules.Lags.Reach));
        graph = new Directions(seen, chosen, rules.Mask, opinion, workers) { IsSettled = !leading.Result.Unsettled }.Annotate(
            graph
        ) with
        {
            Variables =
            [
                .. graph.Variables.Select(variable =>
                    variable with
                    {
                        SensorNoise = leading.SensorNoise.GetValueOrDefault(Array.IndexOf(seen.Names, variable.Name)),
                    }
                ),
            ],
            Probabilities = leading.Result.Exact ? ProbabilityKind.Exact : ProbabilityKind.Approximate,
            Warnings = leading.Result.Unsettled ? [.. leading.Warnings, Unsettled] : leading.Warnings,
        };
        return new Discovered(graph, Rivals.Beside(mechanisms, final.Result with { Chosen = chosen }), seen);
    }
}
