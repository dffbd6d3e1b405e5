using Driftgraph.Features;

namespace Driftgraph.Models;

/// <summary>What is known about an edge before the data are seen.</summary>
internal enum EdgeRule
{
    Free,
    Forbidden,
    Required,
}

/// <summary>
/// Prior knowledge resolved against a table's columns: the rule for <paramref name="cause"/>
/// as a term of <paramref name="effect"/>.
/// </summary>
internal delegate EdgeRule EdgeMask(Lagged cause, int effect);

internal static class EdgeMasks
{
    /// <summary>Whether a feature reads no row that is forbidden to an effect, which its own present row always is.</summary>
    public static bool Permits(this EdgeMask mask, Feature feature, int effect)
    {
        for (int lag = feature.Lag; lag < feature.Lag + feature.Width; lag++)
        {
            if ((feature.Variable, lag) == (effect, 0) || mask(new Lagged(feature.Variable, lag), effect) == EdgeRule.Forbidden)
            {
                return false;
            }
        }

        return true;
    }

    public static bool Requires(this EdgeMask mask, Feature feature, int effect) =>
        feature is Lagged row && mask(row, effect) == EdgeRule.Required;
}
