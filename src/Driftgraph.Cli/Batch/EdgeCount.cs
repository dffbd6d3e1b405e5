namespace Driftgraph.Cli.Batch;

/// <summary>How often an edge was found.</summary>
/// <param name="Edge">The edge.</param>
/// <param name="Found">The graphs that have it.</param>
/// <param name="Of">The graphs that have both its variables.</param>
/// <param name="Drifting">The graphs in which its strength drifts.</param>
/// <param name="DirectionUncertain">The graphs that have it but cannot tell it from its reverse.</param>
/// <param name="MeanProbability">Its mean probability where it was found; null if the method gives none.</param>
internal sealed record EdgeCount(Edge Edge, int Found, int Of, int Drifting, int DirectionUncertain, double? MeanProbability)
{
    public double Share => (double)Found / Of;

    /// <summary>Edges between variables come before own lags; then the commonest first.</summary>
    public static EdgeCount[] Over(IReadOnlyList<CausalGraph> graphs)
    {
        HashSet<string>[] names = [.. graphs.Select(graph => graph.Variables.Select(variable => variable.Name).ToHashSet())];
        return
        [
            .. graphs
                .SelectMany(graph => graph.Edges)
                .GroupBy(estimate => estimate.Edge)
                .Select(same => new EdgeCount(
                    same.Key,
                    same.Count(),
                    names.Count(own => own.Contains(same.Key.Cause) && own.Contains(same.Key.Effect)),
                    same.Count(estimate => estimate.Drifting),
                    same.Count(estimate => estimate.DirectionUncertain),
                    same.Select(estimate => estimate.Probability).Order().Average()
                ))
                .OrderBy(count => count.Edge.Cause == count.Edge.Effect)
                .ThenByDescending(count => count.Found)
                .ThenBy(count => count.Edge.Cause, StringComparer.Ordinal)
                .ThenBy(count => count.Edge.Effect, StringComparer.Ordinal)
                .ThenBy(count => count.Edge.Lag),
        ];
    }
}
