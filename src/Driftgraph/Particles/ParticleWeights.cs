using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Particles;

/// <summary>The particles' log weights, and draws in proportion to them. Lanes past the last particle are ignored.</summary>
internal sealed class ParticleWeights<T>(int particles, int vectors)
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer<T> logs = new(vectors), cumulative = new(vectors);

    public Span<T> Logs => logs.Span;

    /// <summary>Call after setting <see cref="Logs"/>, and before anything else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normalise()
    {
        const double Impossible = -1e300;
        double top = Impossible, total = 0;
        foreach (ref double log in logs.Doubles[..particles])
        {
            // A singular matrix or an overflow can give NaN, which rules the particle out.
            log = log > Impossible ? log : Impossible;
            top = double.MaxNative(top, log);
        }

        Span<T> weights = cumulative.Span;
        for (int v = 0; v < weights.Length; v++)
        {
            weights[v] = LaneMath.Exp(Logs[v] - top);
        }

        foreach (ref double weight in cumulative.Doubles[..particles])
        {
            weight = total += weight;
        }
    }

    public double Share(int particle) =>
        (cumulative.Doubles[particle] - (particle > 0 ? cumulative.Doubles[particle - 1] : 0)) / cumulative.Doubles[particles - 1];

    /// <summary>The particle that each lane's uniform number selects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Draw(T uniform)
    {
        ReadOnlySpan<double> bounds = cumulative.Doubles[..particles];
        T target = uniform * bounds[^1], index = 0;
        foreach (double bound in bounds[..^1])
        {
            index += T.LessThan(bound, target) & 1.0;
        }

        return index;
    }
}
