using Driftgraph.Models;
using Driftgraph.Saem;

namespace Driftgraph.Discovery;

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
        bool Required(EdgeSize edge) => mask.Requires(edge.Cause, edge.Effect);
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
