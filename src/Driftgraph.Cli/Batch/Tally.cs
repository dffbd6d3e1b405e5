using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Batch;

/// <summary>How often a link, an edge or a pair that moves together was found.</summary>
/// <param name="From">The cause. Of a pair, the name that sorts first, since files may order their columns differently.</param>
/// <param name="To">The other variable.</param>
/// <param name="Lag">An edge's lag; otherwise null.</param>
/// <param name="Found">The graphs that have it.</param>
/// <param name="Of">The graphs that have both its variables.</param>
/// <param name="Drifting">The graphs in which its strength drifts.</param>
/// <param name="DirectionUncertain">The graphs that have it but cannot tell it from its reverse.</param>
/// <param name="MeanProbability">Its mean probability where it was found; null if the method gives none.</param>
internal sealed record Count(
    string From,
    string To,
    int? Lag,
    int Found,
    int Of,
    int Drifting,
    int DirectionUncertain,
    double? MeanProbability
)
{
    public double Share => (double)Found / Of;
}

/// <summary>How often each finding recurs among some graphs, the commonest first. Variables are matched by name.</summary>
internal sealed class Tally(IReadOnlyList<CausalGraph> graphs)
{
    /// <summary>A link that a graph shows as a pair counts only as that.</summary>
    public Count[] Links { get; } = Over(graphs, graph => graph.DirectedLinks().Select(Finding.Of));

    public Count[] Pairs { get; } = Over(graphs, graph => graph.Associations.Select(Finding.Of));

    /// <summary>Own lags come last.</summary>
    public Count[] Edges { get; } = Over(graphs, graph => graph.Edges.Select(Finding.Of));

    private static Count[] Over(IReadOnlyList<CausalGraph> graphs, Func<CausalGraph, IEnumerable<Finding>> findingsOf)
    {
        HashSet<string>[] names = [.. graphs.Select(graph => graph.Variables.Select(variable => variable.Name).ToHashSet())];
        return
        [
            .. graphs
                .SelectMany(findingsOf)
                .GroupBy(finding => (finding.From, finding.To, finding.Lag))
                .Select(same => new Count(
                    same.Key.From,
                    same.Key.To,
                    same.Key.Lag,
                    same.Count(),
                    names.Count(own => own.Contains(same.Key.From) && own.Contains(same.Key.To)),
                    same.Count(finding => finding.Drifting),
                    same.Count(finding => finding.DirectionUncertain),
                    same.Select(finding => finding.Probability).Order().Average()
                ))
                .OrderBy(count => count.From == count.To)
                .ThenByDescending(count => count.Found)
                .ThenBy(count => count.From, StringComparer.Ordinal)
                .ThenBy(count => count.To, StringComparer.Ordinal)
                .ThenBy(count => count.Lag),
        ];
    }

    private sealed record Finding(string From, string To, int? Lag, bool Drifting, bool DirectionUncertain, double? Probability)
    {
        public static Finding Of(LinkEstimate link) =>
            new(link.Cause, link.Effect, Lag: null, link.Drifting, link.DirectionUncertain, link.Probability);

        public static Finding Of(EdgeEstimate one) =>
            new(one.Edge.Cause, one.Edge.Effect, one.Edge.Lag, one.Drifting, one.DirectionUncertain, one.Probability);

        public static Finding Of(Association pair)
        {
            string[] names = [.. new[] { pair.First, pair.Second }.Order(StringComparer.Ordinal)];
            return new(names[0], names[1], Lag: null, Drifting: false, DirectionUncertain: true, pair.Probability);
        }
    }
}
