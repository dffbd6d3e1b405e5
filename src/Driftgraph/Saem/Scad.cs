using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Saem;

/// <summary>
/// The smoothly clipped absolute deviation penalty of the paper's S5: a lasso near zero, and flat beyond a × λ.
/// </summary>
internal static class Scad
{
    /// <summary>The a that Fan and Li (2001) recommend.</summary>
    private const double Reach = 3.7;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Penalty<T>(T value, double lambda)
        where T : unmanaged, ILanes<T>
    {
        // The paper's three cases in one expression.
        T size = T.Min(LaneMath.Abs(value), Reach * lambda),
            beyond = T.Max(size - lambda, 0);
        return (size * lambda) - (beyond * beyond * (0.5 / (Reach - 1)));
    }
}
