using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>An account in which something was not seen: a chain draws it, and the search is run again on that draw.</summary>
internal static class LatentAccount
{
    // The nats that a full chain and a search may yet gain over a short chain's graph.
    private const double Allowance = 30;

    // A draw pins some numbers down more tightly than the data do, and Chib's identity charges about a nat for each: a sensor's
    // error, noise and memory. The search also charges for a hidden cause's level and scale, which are only conventions.
    private const double NatsPerSensor = 3,
        NatsPerHiddenCause = 6.5;

    // The prior odds of each further hidden cause. Without them, one explains away any weak triangle of links.
    private const double OddsOfHiddenCause = 0.2;

    /// <summary>Null if nothing is left to draw, or if a first look falls far short of the first account.</summary>
    public static Account? Of(string what, Incomplete task, Account first, Searcher searcher)
    {
        double toBeat = first.Result.Chosen.Select(new StructurePrior(first.Seen.Observed).Weigh).Sum();
        bool IsPromising(Completed drawn) => FirstLook(drawn, first.Result, searcher.Workers) > toBeat - Allowance;
        return searcher.Complete($"Looking for {what}", task, IsPromising) is { } completed
            ? searcher.Search(
                $"Allowing for {what}",
                completed.Data,
                Rules(completed, first.Rules),
                first.Result,
                Guesses(completed, first.Result.Chosen)
            ) with
            {
                Drawn = completed,
                LogCorrection = LogCorrection(completed),
                IsIndirect = task.Sensors.Length > 0,
                Warnings = first.Warnings,
            }
            : null;
    }

    /// <summary>The log weight of a chain's own graph, without a search.</summary>
    /// <param name="drawn">The chain's draw.</param>
    /// <param name="earlier">The first search, if there is one.</param>
    /// <param name="workers">The means of computing.</param>
    public static double FirstLook(Completed drawn, SearchResult? earlier, Workers workers)
    {
        var first = earlier?.Chosen ?? [];
        var prior = new StructurePrior(drawn.Data.Observed);
        var guesses = Guesses(drawn, first);
        double Weigh(int v) =>
            prior.Weigh(
                new MechanismScorer(drawn.Data, v, workers.Width) { Slack = earlier?.Slack ?? 1 }.Score(
                    guesses[v],
                    first.ElementAtOrDefault(v)
                ),
                v
            );
        return workers.Map(guesses.Length, Weigh).Sum() + LogCorrection(drawn);
    }

    /// <summary>
    /// A search takes drawn values for seen ones, and is too sure of the graph that they were drawn under. So the chain has half the
    /// say on the links that they bear on, unless a link drifts or bends, which the chain cannot see.
    /// </summary>
    public static Opinion Temper(Opinion searched, Opinion chain, Func<int, int, bool> bearsOn)
    {
        bool IsPlain(LinkForm form) => form.Terms.All(term => !term.Drifts && term.Feature.IsLinear);
        double ChainsSay(LinkForm form) =>
            bearsOn(form.Cause, form.Effect)
                ? 0.5 * (1 - searched.Forms[(form.Cause, form.Effect)].Sum(other => IsPlain(other) ? 0 : other.Probability))
                : 0;
        return new Opinion([
            .. searched.AllForms.Select(form => form with { Probability = form.Probability * (1 - ChainsSay(form)) }),
            .. chain.AllForms.Select(form => form with { Probability = form.Probability * ChainsSay(form) }),
        ])
        {
            Shared = searched.Shared,
        };
    }

    private static double LogCorrection(Completed drawn) =>
        drawn.LogCorrection
        + (NatsPerSensor * drawn.Next.Sensors.Length)
        + ((NatsPerHiddenCause + Math.Log(OddsOfHiddenCause)) * drawn.Next.Hidden);

    private static Structure[] Guesses(Completed drawn, ScoredStructure[] first) =>
        [
            .. Enumerable
                .Range(0, drawn.Data.Variables)
                .Select(v => Guess(drawn.FeaturesOf(v), first.ElementAtOrDefault(v)?.Structure)),
        ];

    /// <summary>A chain's terms, with the noise that the first graph had, and the drift that the chain was told of.</summary>
    private static Structure Guess(Feature[] features, Structure? before)
    {
        var guess = ((before ?? Structure.Plain) with { Terms = Structure.Plain.Terms }).With(features, TermKind.Mean);
        var known = (before?.Terms ?? []).Where(term =>
            LinearOffers.IsKnownDrift(term) || features.Contains(term.Feature) && !term.Feature.IsLevel
        );
        return guess.With(known.Select(term => term with { Kind = term.Kind | guess.KindOf(term.Feature) }));
    }

    /// <summary>The search keeps what the hidden causes drive, and may let those strengths drift.</summary>
    private static SearchRules Rules(Completed drawn, SearchRules rules)
    {
        int observed = drawn.Data.Observed;
        Structure Kept(int v) =>
            (v < observed ? rules.Kept![v] : Structure.Plain).With(
                drawn.FeaturesOf(v).Where(feature => feature.Variable >= observed),
                TermKind.Mean
            );
        return rules with
        {
            Kept = [.. Enumerable.Range(0, drawn.Data.Variables).Select(Kept)],
            Mask = (cause, effect) =>
                cause.Variable < observed && effect < observed ? rules.Mask(cause, effect)
                : drawn.FeaturesOf(effect).Contains(cause) ? EdgeRule.Free
                : EdgeRule.Forbidden,
        };
    }
}
