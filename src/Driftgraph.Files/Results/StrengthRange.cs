namespace Driftgraph.Files.Results;

/// <summary>A path's posterior mean over all its rows, in a few numbers.</summary>
/// <param name="Typical">The median.</param>
/// <param name="Least">The least.</param>
/// <param name="Greatest">The greatest.</param>
/// <param name="Size">The mean absolute value, which is large for a path that swings around zero too.</param>
internal readonly record struct StrengthRange(double Typical, double Least, double Greatest, double Size)
{
    public static StrengthRange Of(IEnumerable<double> means)
    {
        double[] sorted = [.. means];
        Array.Sort(sorted);
        return new StrengthRange(sorted[sorted.Length / 2], sorted[0], sorted[^1], sorted.Average(Math.Abs));
    }

    /// <summary>Each chosen edge's strength, over all recordings.</summary>
    public static Dictionary<Edge, StrengthRange> OfEdges(CausalModel model) => OfEach(model.Coefficients(), path => path.Edge);

    /// <summary>Each chosen link's net effect, over all recordings.</summary>
    public static Dictionary<LinkEstimate, StrengthRange> OfLinks(CausalModel model) =>
        OfEach(model.NetEffects(), path => path.Link);

    private static Dictionary<TKey, StrengthRange> OfEach<TKey, TPath>(IEnumerable<TPath> paths, Func<TPath, TKey> keyOf)
        where TKey : notnull
        where TPath : TimePath =>
        paths
            .GroupBy(keyOf)
            .ToDictionary(
                own => own.Key,
                own => Of(own.SelectMany(path => Enumerable.Range(0, path.Time.Count).Select(row => path[row].Mean)))
            );
}
