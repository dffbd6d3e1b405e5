using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Driftgraph.Numerics;

/// <summary>Arithmetic on vectors that are mostly too short to repay a call into a library.</summary>
internal static class Vectors
{
    private const int WorthALibraryCall = 32;

    /// <summary>The inner product over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.Length >= WorthALibraryCall)
        {
            return TensorPrimitives.Dot(a, b[..a.Length]);
        }

        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Adds weight × v to <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> sum, ReadOnlySpan<double> v, double weight)
    {
        for (int i = 0; i < sum.Length; i++)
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
}
