using Driftgraph.Models;

namespace Driftgraph.Discovery.Saem;

/// <summary>A coefficient's mean and variance over time, each averaged over sampled paths.</summary>
internal sealed record EdgeSize(Regressor Cause, int Effect, double Mean, double Variance)
{
    public double MeanSquare => (Mean * Mean) + Variance;
}

/// <summary>The paper's graph determination (section 5.3), made acyclic.</summary>
internal static class ThresholdRule
{
    /// <summary>
    /// The edges that are required or whose absolute mean or variance reaches the threshold; and, apart, those of them that
    /// had to go because each was the weakest edge of a cycle.
    /// </summary>
    public static (List<EdgeSize> Kept, List<EdgeSize> Cut) Apply(
        IEnumerable<EdgeSize> sizes,
        double threshold,
        int variables,
        EdgeMask mask
    )
    {
        bool Required(EdgeSize edge) => mask(edge.Cause, edge.Effect) == EdgeRule.Required;
        List<EdgeSize> kept = [],
            cut = [];
        var strongestFirst = sizes
            .Where(edge => Required(edge) || Math.Abs(edge.Mean) >= threshold || edge.Variance >= threshold)
            .OrderByDescending(edge => Required(edge) ? double.PositiveInfinity : edge.MeanSquare);
        foreach (var edge in strongestFirst)
        {
            var causes = kept.Append(edge)
                .Where(other => other.Cause.IsInstantaneous)
                .ToLookup(other => other.Effect, other => other.Cause.Variable);
            (Acyclic.Order(variables, effect => causes[effect]) is null ? cut : kept).Add(edge);
        }

        return (kept, cut);
    }
}
