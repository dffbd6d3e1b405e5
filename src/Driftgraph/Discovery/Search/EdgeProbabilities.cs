using Driftgraph.Features;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>What a search's posterior says of each link and each edge.</summary>
internal sealed class EdgeProbabilities
{
    private const double EdgeWorthMentioning = 0.05,
        LinkWorthMentioning = 1e-6;

    // A direction is uncertain when the reverse edge holds this share of the two directions' probability, or more.
    private const double ReverseShare = 0.2;

    private readonly StandardisedData data;
    private readonly SearchResult result;
    private readonly Func<Feature, Feature> translate;

    // For each pair of cause and effect, the sets of terms that it may have.
    private readonly ILookup<(string Cause, string Effect), Form> forms;

    public EdgeProbabilities(Account account)
    {
        (data, result, translate) = (account.Seen, account.Result, account.Translation ?? (feature => feature));
        Form FormOf(int effect, IEnumerable<TermChoice> terms, double probability) =>
            new(
                (data.Names[terms.First().Feature.Variable], data.Names[effect]),
                [.. terms.Select(term => term with { Feature = translate(term.Feature) })],
                probability
            );
        Form[] weighed =
        [
            .. from effect in Enumerable.Range(0, data.Variables)
            from structure in result.Posterior.Structures(effect)
            where structure.Probability > 0
            from link in structure
                .Scored.Structure.Terms.Where(term => term.Feature.HasCause)
                .GroupBy(term => term.Feature.Variable)
            select FormOf(effect, link, structure.Probability),
        ];

        // A link is as probable as the likelier of its two tests makes it.
        var totals = weighed.ToLookup(form => form.Pair, form => form.Probability);
        var further = result
            .MeanEffects.Select(tested => FormOf(tested.Effect, tested.Terms, tested.Probability))
            .Select(form => form with { Probability = form.Probability - totals[form.Pair].Sum() })
            .Where(form => form.Probability > 0);
        forms = weighed.Concat(further).ToLookup(form => form.Pair);
    }

    /// <summary>
    /// Those of a search under <see cref="Account.Restating"/>, which settles own lags and what drifts. A lag that it adds to
    /// a link is there if that link is, and then with the probability that it gives.
    /// </summary>
    public EdgeProbabilities? Restated { get; init; }

    public CausalGraph Annotate(CausalGraph graph)
    {
        var chosen = graph.Edges.ToLookup(estimate => (estimate.Edge.Cause, estimate.Edge.Effect));
        bool IsNew(EdgeEstimate other) =>
            !chosen[(other.Edge.Cause, other.Edge.Effect)].Any(edge => Overlaps(edge, other.Edge.Lag, other.LastLag));
        var others = Candidates()
            .Concat(Restated?.Candidates() ?? [])
            .DistinctBy(estimate => estimate.Edge)
            .Where(IsNew)
            .Select(Describe)
            .Where(estimate => estimate.Probability >= EdgeWorthMentioning);
        return graph with
        {
            Edges = [.. graph.Edges.Select(estimate => Describe(estimate) with { Drifting = estimate.Drifting })],
            OtherEdges = GraphDescription.Sorted(Restated?.data ?? data, others),
            LinkProbabilities = forms
                .Select(link => (link.Key, Probability: Math.Min(1, Math.Round(link.Sum(form => form.Probability), 10))))
                .Where(link => link.Probability >= LinkWorthMentioning)
                .ToDictionary(),
            Probabilities = result.Exact ? ProbabilityKind.Exact : ProbabilityKind.Approximate,
        };
    }

    private static bool Overlaps(EdgeEstimate estimate, int first, int last) =>
        first <= estimate.LastLag && last >= estimate.Edge.Lag;

    /// <summary>Each edge that is likely enough to begin at its very lag, in its likeliest form.</summary>
    private IEnumerable<EdgeEstimate> Candidates() =>
        from link in forms
        from form in link
        from edge in form.Terms.GroupBy(term => term.Feature.Lag, term => term.Feature)
        group (Features: edge, form.Probability) by new Edge(link.Key.Cause, link.Key.Effect, edge.Key) into alike
        where alike.Sum(each => each.Probability) >= EdgeWorthMentioning
        select EdgeEstimate.Of(alike.Key, alike.MaxBy(each => each.Probability).Features);

    /// <summary>
    /// The probability of a term at any of an edge's lags, and that of one that drifts. Spreads that differ by a row or two
    /// are the same finding.
    /// </summary>
    private (double Present, double Drifting) Own(EdgeEstimate estimate)
    {
        (double Present, double Drifting) total = default;
        foreach (var (_, terms, probability) in forms[(estimate.Edge.Cause, estimate.Edge.Effect)])
        {
            var within = Array.FindAll(terms, term => Overlaps(estimate, term.Feature.Lag, term.Feature.LastLag));
            total.Present += within.Length > 0 ? probability : 0;
            total.Drifting += within.Any(term => term.Drifts) ? probability : 0;
        }

        return total;
    }

    private (double Present, double Drifting) Total(EdgeEstimate estimate)
    {
        var (cause, effect, lag) = estimate.Edge;
        if (Restated?.Own(estimate) is not { } given || (given.Present == 0 && cause != effect))
        {
            return Own(estimate);
        }

        bool wasChosen = result
            .Chosen[Array.IndexOf(data.Names, effect)]
            .Structure.FeaturesOf(Array.IndexOf(data.Names, cause))
            .Any(feature => translate(feature).Lag == lag);
        double scale =
            cause == effect || !forms.Contains((cause, effect)) ? 1
            : wasChosen ? Own(estimate).Present
            : forms[(cause, effect)].Sum(form => form.Probability);
        return (scale * given.Present, scale * given.Drifting);
    }

    private EdgeEstimate Describe(EdgeEstimate estimate)
    {
        var (edge, (present, drifts)) = (estimate.Edge, Total(estimate));
        double reverse = edge.Lag == 0 ? Own(new EdgeEstimate(new Edge(edge.Effect, edge.Cause))).Present : 0,
            drifting = present > 0 ? drifts / present : 0;
        return estimate with
        {
            Probability = Math.Round(present, 4),
            DriftProbability = Math.Round(drifting, 4),
            Drifting = drifting > 0.5,
            DirectionUncertain = reverse > ReverseShare * (reverse + present),
        };
    }

    /// <summary>A set of terms that a link may have.</summary>
    private sealed record Form((string Cause, string Effect) Pair, TermChoice[] Terms, double Probability);
}
