using Driftgraph.Features;

namespace Driftgraph.Completion;

/// <summary>What one equation of a <see cref="LinearSystem"/> is made of.</summary>
/// <param name="Kept">The features that it always has.</param>
/// <param name="Optional">Those that it may have.</param>
internal sealed record Offer(Feature[] Kept, Feature[] Optional)
{
    /// <summary>The features that it begins with.</summary>
    public Feature[] Start { get; init; } = [];

    /// <summary>By row, a known part of the variable that the equation need not explain; null for none.</summary>
    public double[]? Offset { get; init; }

    /// <summary>This offer in a system of only some variables, numbered in the order given.</summary>
    public Offer Among(int[] variables)
    {
        Feature[] Renumbered(Feature[] features) =>
            [
                .. features
                    .Where(feature => !feature.HasCause || variables.Contains(feature.Variable))
                    .Select(feature =>
                        feature.HasCause ? feature with { Variable = Array.IndexOf(variables, feature.Variable) } : feature
                    ),
            ];
        return this with { Kept = Renumbered(Kept), Optional = Renumbered(Optional), Start = Renumbered(Start) };
    }
}
