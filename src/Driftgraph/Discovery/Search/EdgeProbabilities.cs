using Driftgraph.Data;

namespace Driftgraph.Discovery.Search;

/// <summary>Adds to a graph what the posterior says of each edge.</summary>
internal static class EdgeProbabilities
{
    private const double WorthMentioning = 0.05;

    // A direction is uncertain when the reverse edge holds this share of the two directions' probability, or more.
    private const double ReverseShare = 0.2;

    public static CausalGraph Annotate(CausalGraph graph, StandardisedData data, SearchResult result)
    {
        var totals = Totals(data, result.Posterior);

        EdgeEstimate Describe(Edge edge)
        {
            var total = totals[edge];
            double reverse = edge.Lag == 0 ? totals.GetValueOrDefault(new Edge(edge.Effect, edge.Cause))?.Present ?? 0 : 0;
            double drifting = total.Present > 0 ? total.Drifting / total.Present : 0;
            return new EdgeEstimate(edge)
            {
                Probability = Math.Round(total.Present, 4),
                DriftProbability = Math.Round(drifting, 4),
                Drifting = drifting > 0.5,
                DirectionUncertain = reverse > ReverseShare * (reverse + total.Present),
            };
        }

        var others = totals
            .Keys.Where(edge => totals[edge].Present >= WorthMentioning)
            .Except(graph.Edges.Select(chosen => chosen.Edge));
        return graph with
        {
            Edges = [.. graph.Edges.Select(chosen => Describe(chosen.Edge) with { Drifting = chosen.Drifting })],
            OtherEdges = GraphDescription.Sorted(data, others.Select(Describe)),
            Probabilities = result.Exact ? ProbabilityKind.Exact : ProbabilityKind.Approximate,
        };
    }

    private static Dictionary<Edge, Total> Totals(StandardisedData data, GraphPosterior posterior)
    {
        var totals = new Dictionary<Edge, Total>();
        for (int effect = 0; effect < data.Variables; effect++)
        {
            foreach (var (scored, probability) in posterior.Structures(effect))
            {
                foreach (var term in scored.Structure.Terms.AsSpan(1))
                {
                    var edge = data.EdgeOf(term.Regressor, effect);
                    totals.TryAdd(edge, new Total());
                    totals[edge].Present += probability;
                    totals[edge].Drifting += term.Drifts ? probability : 0;
                }
            }
        }

        return totals;
    }

    private sealed class Total
    {
        public double Present { get; set; }

        public double Drifting { get; set; }
    }
}
