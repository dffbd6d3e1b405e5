namespace Driftgraph.Benchmarks;

/// <summary>Graphs as sets of directed links, with lags collapsed and own lags left out.</summary>
internal static class GraphScores
{
    /// <summary>The links that the defaults choose, on one thread.</summary>
    public static (string Cause, string Effect)[] Found(SeriesTable table) =>
        LinksOf(Causal.FindGraph(table, new FitOptions { Threads = 1 }));

    public static (string Cause, string Effect)[] LinksOf(CausalGraph graph) =>
        [.. graph.Links.Where(link => link.Chosen).Select(link => (link.Cause, link.Effect))];

    public static double F1(this (string, string)[] found, (string, string)[] truth) =>
        2.0 * found.Intersect(truth).Count() / (found.Length + truth.Length);
}
