using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Weighing;

/// <summary>The probability of each link and each edge.</summary>
/// <param name="data">The data.</param>
/// <param name="links">What all the accounts together say of the links between different variables.</param>
/// <param name="mechanisms">The posterior of the search that gave the mechanisms. It settles own lags, and what drifts.</param>
internal sealed class EdgeProbabilities(StandardisedData data, Opinion links, Opinion mechanisms)
{
    private const double EdgeWorthMentioning = 0.05,
        LinkWorthMentioning = 1e-4;

    // Enough to rank links that are all but sure. A link is as probable as any of its edges, so both are rounded alike.
    private const int Digits = 10;

    // A direction is uncertain when the reverse edge holds this share of the two directions' probability, or more.
    private const double ReverseShare = 0.2;

    private readonly Dictionary<string, int> variables = data
        .Names.Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index);

    /// <summary>Whether that search was given its links. A later lag that it finds for one is there if the link is.</summary>
    public bool IsRestated { get; init; }

    public CausalGraph Annotate(CausalGraph graph)
    {
        var chosen = graph.Edges.ToLookup(estimate => (estimate.Edge.Cause, estimate.Edge.Effect));
        bool IsNew(EdgeEstimate other) =>
            !chosen[(other.Edge.Cause, other.Edge.Effect)].Any(edge => Overlaps(edge, other.Edge.Lag, other.LastLag));
        var others = Candidates(links)
            .Concat(Candidates(mechanisms))
            .DistinctBy(estimate => estimate.Edge)
            .Where(IsNew)
            .Select(Describe)
            .Where(estimate => estimate.Probability >= EdgeWorthMentioning);
        return graph with
        {
            Edges = [.. graph.Edges.Select(estimate => Describe(estimate) with { Drifting = estimate.Drifting })],
            OtherEdges = GraphDescription.Sorted(data, others),
            LinkProbabilities = links
                .Forms.Select(link =>
                    (
                        Names: (data.Names[link.Key.Cause], data.Names[link.Key.Effect]),
                        Probability: Math.Round(links.Link(link.Key.Cause, link.Key.Effect), Digits)
                    )
                )
                .Where(link => link.Probability >= LinkWorthMentioning)
                .ToDictionary(),
        };
    }

    private static bool Overlaps(EdgeEstimate estimate, int first, int last) =>
        first <= estimate.LastLag && last >= estimate.Edge.Lag;

    /// <summary>Each edge that is likely enough to begin at its very lag, in its likeliest form.</summary>
    private IEnumerable<EdgeEstimate> Candidates(Opinion opinion) =>
        from link in opinion.Forms
        where
            Math.Max(link.Key.Cause, link.Key.Effect) < data.Observed && link.Sum(form => form.Probability) >= EdgeWorthMentioning
        from form in link
        from edge in form.Terms.GroupBy(term => term.Feature.Lag, term => term.Feature)
        group (Features: edge, form.Probability) by Edge.Of(edge.First(), form.Effect, data.Names) into alike
        where alike.Sum(each => each.Probability) >= EdgeWorthMentioning
        select EdgeEstimate.Of(alike.Key, alike.MaxBy(each => each.Probability).Features);

    /// <summary>The probability of such a term at any of an edge's lags. Spreads that differ by a row or two are the same finding.</summary>
    private double Probability(Opinion opinion, EdgeEstimate estimate, bool drifting = false) =>
        opinion
            .Forms[(variables[estimate.Edge.Cause], variables[estimate.Edge.Effect])]
            .Where(form =>
                form.Terms.Any(term => (term.Drifts || !drifting) && Overlaps(estimate, term.Feature.Lag, term.Feature.LastLag))
            )
            .Sum(form => form.Probability);

    private EdgeEstimate Describe(EdgeEstimate estimate)
    {
        var (cause, effect, lag) = (variables[estimate.Edge.Cause], variables[estimate.Edge.Effect], estimate.Edge.Lag);
        double given = Probability(mechanisms, estimate),
            present = cause == effect
                ? given
                : Math.Max(Probability(links, estimate), IsRestated && lag > 0 ? given * links.Link(cause, effect) : 0),
            drifting = given > 0 ? Probability(mechanisms, estimate, drifting: true) / given : 0,
            reverse = lag == 0 ? links.SameRow(cause: effect, effect: cause) : 0;
        return estimate with
        {
            Probability = Math.Min(1, Math.Round(present, Digits)),
            DriftProbability = Math.Round(drifting, 4),
            Drifting = drifting > 0.5,
            DirectionUncertain = reverse > ReverseShare * (reverse + present),
        };
    }
}
