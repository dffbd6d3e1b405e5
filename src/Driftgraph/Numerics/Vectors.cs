using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Driftgraph.Numerics;

/// <summary>Arithmetic on vectors that are mostly too short to repay a call into a library.</summary>
internal static class Vectors
{
    private const int WorthVectors = 32;

    /// <summary>The inner product over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.Length >= WorthVectors)
        {
            return LongDot(a, b[..a.Length]);
        }

        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double Sum(ReadOnlySpan<double> v)
    {
        double sum = 0;
        foreach (double value in v)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Adds weight × v to <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> sum, ReadOnlySpan<double> v, double weight)
    {
        for (int i = sum.Length >= WorthVectors ? AddScaledVectors(sum, v, weight) : 0; i < sum.Length; i++)
        {
            sum[i] += weight * v[i];
        }
    }

    /// <summary>The sum of some vectors of one length, each times its weight.</summary>
    public static double[] Combine(double[] weights, double[][] vectors, int length)
    {
        double[] sum = new double[length];
        for (int k = 0; k < vectors.Length; k++)
        {
            AddScaled(sum, vectors[k], weights[k]);
        }

        return sum;
    }

    public static double[] Difference(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double[] difference = [.. a];
        AddScaled(difference, b, -1);
        return difference;
    }

    /// <summary>Does as many elements as fill whole vectors, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AddScaledVectors(Span<double> sum, ReadOnlySpan<double> v, double weight)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var terms = MemoryMarshal.Cast<double, Vector<double>>(v);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += weight * terms[i];
        }

        return sums.Length * Vector<double>.Count;
    }

    /// <summary>The library's own runs unoptimised for most of a short fit. Two sums hide the latency of each addition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LongDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(a),
            right = MemoryMarshal.Cast<double, Vector<double>>(b);
        Vector<double> even = default,
            odd = default;
        int pair = 0;
        for (; pair + 1 < left.Length; pair += 2)
        {
            even += left[pair] * right[pair];
            odd += left[pair + 1] * right[pair + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = pair * Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
