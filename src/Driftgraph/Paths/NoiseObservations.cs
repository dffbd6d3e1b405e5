using System.Runtime.CompilerServices;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;

namespace Driftgraph.Paths;

/// <summary>What a mechanism's residuals say about its volatility, with the noise's components summed out.</summary>
/// <param name="noise">The noise's law.</param>
/// <param name="residuals">Each row's response less its terms; NaN where the response is missing.</param>
/// <param name="doubts">The variance that missing causes add to each row.</param>
internal sealed class NoiseObservations<T>(Noise noise, double[] residuals, double[] doubts) : IObservations<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T LogWeight(int row, ReadOnlySpan<T> values)
    {
        if (double.IsNaN(residuals[row]))
        {
            return 0;
        }

        T deviation = LaneMath.Exp(0.5 * (values[0] + noise.LogVariance)),
            top = double.MinValue,
            total = 0;
        foreach (var component in noise.Shape)
        {
            // A running log-sum-exp: the total is kept relative to the largest exponent so far.
            T reciprocal = T.ReciprocalSqrt(
                T.MultiplyAdd(deviation * deviation, component.Variance, doubts[row] + noise.Rounding)
            );
            T standard = (residuals[row] - (deviation * component.Mean)) * reciprocal,
                exponent = -0.5 * standard * standard;
            T higher = T.Max(top, exponent),
                density = reciprocal * component.Weight;
            total = noise.IsGaussian
                ? density
                : (total * LaneMath.Exp(top - higher)) + (density * LaneMath.Exp(exponent - higher));
            top = higher;
        }

        return top + LaneMath.Log(total);
    }
}
