namespace Driftgraph.Files.Results;

/// <summary>An edge's path in three numbers: the median of its posterior mean over all rows, and that mean's extremes.</summary>
internal readonly record struct EdgeStrength(double Typical, double Least, double Greatest)
{
    public static Dictionary<Edge, EdgeStrength> OfEach(CausalModel model) =>
        model
            .Coefficients()
            .GroupBy(path => path.Edge)
            .ToDictionary(
                paths => paths.Key,
                paths =>
                {
                    double[] means =
                    [
                        .. paths.SelectMany(path => Enumerable.Range(0, path.Time.Count).Select(row => path[row].Mean)),
                    ];
                    Array.Sort(means);
                    return new EdgeStrength(means[means.Length / 2], means[0], means[^1]);
                }
            );
}
