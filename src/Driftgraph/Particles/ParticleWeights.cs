using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Particles;

/// <summary>The particles' log weights, and draws in proportion to them. Lanes past the last particle weigh nothing.</summary>
internal sealed class ParticleWeights<T>
    where T : unmanaged, ILanes<T>
{
    private const double Impossible = -1e300;
    private readonly int particles;
    private readonly LaneBuffer<T> logs,
        cumulative,
        ceilings;

    public ParticleWeights(int particles, int vectors)
    {
        (this.particles, logs, cumulative, ceilings) = (particles, new(vectors), new(vectors), new(vectors));
        ceilings.Doubles.Fill(Impossible);
        ceilings.Doubles[..particles].Fill(double.MaxValue);
    }

    public Span<T> Logs => logs.Span;

    /// <summary>Call after setting <see cref="Logs"/>, and before anything else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normalise()
    {
        Span<T> all = logs.Span,
            sums = cumulative.Span,
            most = ceilings.Span;
        T top = Impossible,
            total = 0;
        for (int v = 0; v < all.Length; v++)
        {
            // A singular matrix or an overflow can give NaN, which rules the particle out.
            T log = all[v] = T.Min(LaneMath.Select(T.LessThan(Impossible, all[v]), all[v], Impossible), most[v]);
            top = T.Max(top, log);
        }

        top = T.MaxAcross(top);
        for (int v = 0; v < all.Length; v++)
        {
            sums[v] = total + T.RunningSum(LaneMath.Exp(all[v] - top));
            total = cumulative[v, T.Count - 1];
        }
    }

    public double Share(int particle) =>
        (cumulative.Doubles[particle] - (particle > 0 ? cumulative.Doubles[particle - 1] : 0))
        / cumulative.Doubles[particles - 1];

    /// <summary>The particle that each lane's uniform number selects, as an integer in the lane's bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Draw(T uniform)
    {
        ReadOnlySpan<double> bounds = cumulative.Doubles[..particles];
        T target = uniform * bounds[^1],
            index = BitConverter.Int64BitsToDouble(particles - 1);
        foreach (double bound in bounds[..^1])
        {
            // A true comparison is the integer −1.
            index = T.AddBits(index, T.LessThan(target, bound));
        }

        return index;
    }
}
