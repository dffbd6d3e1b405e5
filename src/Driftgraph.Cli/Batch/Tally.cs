using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Batch;

/// <summary>How often each finding recurs among some graphs, the commonest first. Variables are matched by name.</summary>
internal sealed class Tally
{
    private readonly HashSet<string>[] names;

    public Tally(IReadOnlyList<CausalGraph> graphs)
    {
        names = [.. graphs.Select(graph => graph.Variables.Select(variable => variable.Name).ToHashSet())];
        Links =
        [
            .. Commonest(graphs.SelectMany(graph => graph.DirectedLinks()), link => (link.Cause, link.Effect, 0))
                .Select(same => new LinkCount(
                    same.Key.From,
                    same.Key.To,
                    same.Count(),
                    Having(same.Key.From, same.Key.To),
                    same.Count(link => link.Drifting),
                    same.Count(link => link.DirectionUncertain),
                    same.Select(link => link.Probability).Order().Average()
                )),
        ];
        Pairs =
        [
            .. Commonest(graphs.SelectMany(graph => graph.Associations), pair =>
                    string.CompareOrdinal(pair.First, pair.Second) < 0
                        ? (pair.First, pair.Second, 0)
                        : (pair.Second, pair.First, 0)
                )
                .Select(same => new PairCount(
                    same.Key.From,
                    same.Key.To,
                    same.Count(),
                    Having(same.Key.From, same.Key.To),
                    same.Select(pair => pair.Probability).Order().Average()
                )),
        ];
        Edges =
        [
            .. Commonest(graphs.SelectMany(graph => graph.Edges), estimate =>
                    (estimate.Edge.Cause, estimate.Edge.Effect, estimate.Edge.Lag)
                )
                .Select(same => new EdgeCount(
                    same.First().Edge,
                    same.Count(),
                    Having(same.Key.From, same.Key.To),
                    same.Count(estimate => estimate.Drifting),
                    same.Count(estimate => estimate.DirectionUncertain),
                    same.Select(estimate => estimate.Probability).Order().Average()
                )),
        ];
    }

    public LinkCount[] Links { get; }

    public PairCount[] Pairs { get; }

    /// <summary>Own lags come last.</summary>
    public EdgeCount[] Edges { get; }

    private static IEnumerable<IGrouping<(string From, string To, int Lag), T>> Commonest<T>(
        IEnumerable<T> findings,
        Func<T, (string From, string To, int Lag)> keyOf
    ) =>
        findings
            .GroupBy(keyOf)
            .OrderBy(same => same.Key.From == same.Key.To)
            .ThenByDescending(same => same.Count())
            .ThenBy(same => same.Key.From, StringComparer.Ordinal)
            .ThenBy(same => same.Key.To, StringComparer.Ordinal)
            .ThenBy(same => same.Key.Lag);

    private int Having(string one, string other) => names.Count(own => own.Contains(one) && own.Contains(other));
}
