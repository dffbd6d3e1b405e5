using Driftgraph.Data;

namespace Driftgraph.Discovery.Search;

/// <summary>What a search's posterior says of each edge.</summary>
internal sealed class EdgeProbabilities
{
    private const double WorthMentioning = 0.05;

    // A direction is uncertain when the reverse edge holds this share of the two directions' probability, or more.
    private const double ReverseShare = 0.2;

    private readonly StandardisedData data;
    private readonly bool exact;
    private readonly HashSet<Edge> chosen = [];
    private readonly Dictionary<Edge, Total> totals = [];

    public EdgeProbabilities(StandardisedData data, SearchResult result)
    {
        (this.data, exact) = (data, result.Exact);
        for (int effect = 0; effect < data.Variables; effect++)
        {
            chosen.UnionWith(result.Chosen[effect].Structure.Terms.Skip(1).Select(term => data.EdgeOf(term.Regressor, effect)));
            foreach (var (scored, probability) in result.Posterior.Structures(effect))
            {
                foreach (var term in scored.Structure.Terms.AsSpan(1))
                {
                    var edge = data.EdgeOf(term.Regressor, effect);
                    var (present, drifting) = totals.GetValueOrDefault(edge);
                    totals[edge] = new Total(present + probability, drifting + (term.Drifts ? probability : 0));
                }
            }
        }
    }

    /// <summary>
    /// Takes in a search under <see cref="Blur.Restating"/>, which settles own lags and what drifts. A lag that it adds to
    /// a lag-0 edge is there if that edge is, and then with the probability that it gives.
    /// </summary>
    public void Restate(SearchResult restated)
    {
        Array.ForEach([.. totals.Keys.Where(edge => edge.Cause == edge.Effect)], edge => totals.Remove(edge));
        foreach (var (edge, given) in new EdgeProbabilities(data, restated).totals)
        {
            double scale =
                edge.Cause == edge.Effect ? 1
                : chosen.Contains(edge) ? Present(edge)
                : Present(new Edge(edge.Cause, edge.Effect));
            totals[edge] = new Total(scale * given.Present, scale * given.Drifting);
        }
    }

    public CausalGraph Annotate(CausalGraph graph)
    {
        var others = totals
            .Keys.Where(edge => Present(edge) >= WorthMentioning)
            .Except(graph.Edges.Select(estimate => estimate.Edge));
        return graph with
        {
            Edges = [.. graph.Edges.Select(estimate => Describe(estimate.Edge) with { Drifting = estimate.Drifting })],
            OtherEdges = GraphDescription.Sorted(data, others.Select(Describe)),
            Probabilities = exact ? ProbabilityKind.Exact : ProbabilityKind.Approximate,
        };
    }

    private double Present(Edge edge) => totals.GetValueOrDefault(edge).Present;

    private EdgeEstimate Describe(Edge edge)
    {
        var total = totals[edge];
        double reverse = edge.Lag == 0 ? Present(new Edge(edge.Effect, edge.Cause)) : 0;
        double drifting = total.Present > 0 ? total.Drifting / total.Present : 0;
        return new EdgeEstimate(edge)
        {
            Probability = Math.Round(total.Present, 4),
            DriftProbability = Math.Round(drifting, 4),
            Drifting = drifting > 0.5,
            DirectionUncertain = reverse > ReverseShare * (reverse + total.Present),
        };
    }

    private readonly record struct Total(double Present, double Drifting);
}
