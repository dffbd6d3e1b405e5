using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Particles;

/// <summary>A xoshiro256+ generator for each particle, run in lanes. A particle draws the same numbers at every width.</summary>
internal sealed class LaneRandom<T>
    where T : unmanaged, ILanes<T>
{
    private const int Words = 4;
    private readonly LaneBuffer<T> states;

    public LaneRandom(int vectors, RandomStream seeds)
    {
        states = new(vectors * Words);
        var own = new RandomStream((int)seeds.NextBits(), RandomPurpose.Particles);
        for (int particle = 0; particle < vectors * T.Count; particle++)
        {
            var (vector, lane) = Math.DivRem(particle, T.Count);
            for (int word = 0; word < Words; word++)
            {
                states[(vector * Words) + word, lane] = BitConverter.UInt64BitsToDouble(own.NextBits());
            }
        }
    }

    /// <summary>Uniform draws from [0, 1) for one vector of particles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T NextUniform(int vector) => Fraction(NextBits(states.Span.Slice(vector * Words, Words)));

    /// <summary>Fills an even number of vectors with standard normal draws, by the Box-Muller transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(int vector, Span<T> normals)
    {
        // Each half of 64 bits makes one uniform, which cuts the tails at 6.7 standard deviations.
        const double HalfStep = 1.0 / (1L << 33);
        Span<T> state = states.Span.Slice(vector * Words, Words);
        for (int i = 0; i < normals.Length; i += 2)
        {
            T bits = NextBits(state);
            normals[i] = Fraction((bits >>> 32) << 32) + HalfStep;
            normals[i + 1] = Fraction(bits << 32);
        }

        // Short loops let the processor overlap many iterations, where one long loop would wait on its own results.
        for (int i = 0; i < normals.Length; i += 2)
        {
            normals[i] = -2 * LaneMath.Log(normals[i]);
        }

        for (int i = 0; i < normals.Length; i += 2)
        {
            T square = normals[i],
                radius = square * T.ReciprocalSqrt(square);
            var (sine, cosine) = HalfTurn(T.MultiplyAdd(normals[i + 1], Math.PI, -Math.PI / 2));
            normals[i] = radius * (cosine - sine) * (cosine + sine);
            normals[i + 1] = (radius + radius) * sine * cosine;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T NextBits(Span<T> state)
    {
        T a = state[0],
            b = state[1],
            c = state[2] ^ a,
            d = state[3] ^ b,
            bits = T.AddBits(a, state[3]);
        state[0] = a ^ d;
        state[1] = b ^ c;
        state[2] = c ^ (b << 17);
        state[3] = (d << 45) | (d >>> 19);
        return bits;
    }

    /// <summary>The top 52 bits as a number in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Fraction(T bits) => ((bits >>> 12) | 1.0) - 1;

    /// <summary>Sine and cosine within ±π/2, by Taylor's series, to six digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Sine, T Cosine) HalfTurn(T angle)
    {
        T x = angle * angle;
        T sine = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(x, -1.0 / 39916800, 1.0 / 362880), x, -1.0 / 5040), x, 1.0 / 120);
        T cosine = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(x, -1.0 / 3628800, 1.0 / 40320), x, -1.0 / 720), x, 1.0 / 24);
        return (
            angle * T.MultiplyAdd(T.MultiplyAdd(sine, x, -1.0 / 6), x, 1),
            T.MultiplyAdd(T.MultiplyAdd(cosine, x, -0.5), x, 1)
        );
    }
}
