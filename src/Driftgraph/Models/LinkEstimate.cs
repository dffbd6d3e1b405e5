namespace Driftgraph;

/// <summary>A direct effect of one variable on another, at all its lags together, and the evidence for it.</summary>
public sealed record LinkEstimate
{
    // A link that is less sure than this may owe its direction to an edge whose own is uncertain.
    private const double FirmProbability = 0.8;

    private LinkEstimate(string cause, string effect) => (Cause, Effect) = (cause, effect);

    /// <summary>The variable that acts.</summary>
    public string Cause { get; }

    /// <summary>The variable that responds.</summary>
    public string Effect { get; }

    /// <summary>The posterior probability of a direct effect at any lag; null where the method gives none.</summary>
    public double? Probability { get; private init; }

    /// <summary>Whether it is in the graph. The properties below describe only a link that is.</summary>
    public bool Chosen => Lags.Count > 0;

    /// <summary>The lag at which each of its edges begins, in increasing order.</summary>
    public IReadOnlyList<int> Lags { get; private init; } = [];

    /// <summary>The longest lag at which it still acts.</summary>
    public int? LastLag { get; private init; }

    /// <summary>Whether its strength changes over time.</summary>
    public bool Drifting { get; private init; }

    /// <summary>Whether its strength depends on the cause's value, as with a threshold or a saturation.</summary>
    public bool Bent { get; private init; }

    /// <summary>Whether the data cannot tell it from its reverse.</summary>
    public bool DirectionUncertain { get; private init; }

    /// <summary>What its direction chiefly rests on; null if that is uncertain, or the method does not say.</summary>
    public DirectionBasis? Basis { get; private init; }

    /// <summary>The link as in <c>rain -> flow</c>.</summary>
    public override string ToString() => $"{Cause} -> {Effect}";

    /// <summary>
    /// A graph's links: the chosen ones, and then the others, each likeliest first. No link is less probable than its edges.
    /// </summary>
    internal static LinkEstimate[] AllOf(CausalGraph graph)
    {
        static (string Cause, string Effect) Pair(EdgeEstimate estimate) => (estimate.Edge.Cause, estimate.Edge.Effect);
        var (chosen, others) = (graph.Edges.ToLookup(Pair), graph.OtherEdges.ToLookup(Pair));
        var places = graph.Variables.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        LinkEstimate Of((string Cause, string Effect) pair)
        {
            EdgeEstimate[] edges = [.. chosen[pair]];
            double? probability = edges
                .Concat(others[pair])
                .Select(estimate => estimate.Probability)
                .Append(graph.LinkProbabilities.TryGetValue(pair, out double whole) ? whole : null)
                .Max();
            int uncertain = edges.Count(estimate => estimate.DirectionUncertain);
            return new LinkEstimate(pair.Cause, pair.Effect)
            {
                Probability = probability,
                Lags = new ValueList<int>(edges.Select(estimate => estimate.Edge.Lag).Order()),
                LastLag = edges.Max(estimate => (int?)estimate.LastLag),
                Drifting = edges.Any(estimate => estimate.Drifting),
                Bent = edges.Any(estimate => estimate.Bent),
                Basis = graph.Bases.TryGetValue(pair, out var basis) ? basis : null,
                DirectionUncertain = uncertain > 0 && (uncertain == edges.Length || !(probability >= FirmProbability)),
            };
        }

        return
        [
            .. graph
                .Edges.Concat(graph.OtherEdges)
                .Select(Pair)
                .Union(graph.LinkProbabilities.Keys)
                .Where(pair => pair.Item1 != pair.Item2)
                .Select(Of)
                .OrderByDescending(link => (link.Chosen, link.Probability))
                .ThenBy(link => (places[link.Effect], places[link.Cause])),
        ];
    }
}
