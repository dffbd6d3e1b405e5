using Driftgraph.Features;

namespace Driftgraph;

/// <summary>A direct influence of one variable on another, or on its own future.</summary>
/// <param name="Cause">The variable that acts.</param>
/// <param name="Effect">The variable that responds.</param>
/// <param name="Lag">How many rows later it responds; zero means within the same row.</param>
public sealed record Edge(string Cause, string Effect, int Lag = 0)
{
    /// <summary>The edge as in <c>rain -> flow (lag 1)</c>.</summary>
    public override string ToString() => Lag == 0 ? $"{Cause} -> {Effect}" : $"{Cause} -> {Effect} (lag {Lag})";

    /// <summary>The edge that a term belongs to. An edge is all the terms from one cause that begin at one lag.</summary>
    internal static Edge Of(Feature feature, int effect, string[] names) =>
        new(names[feature.Variable], names[effect], feature.Lag);
}
