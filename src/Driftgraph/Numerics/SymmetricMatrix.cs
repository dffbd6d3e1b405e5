using System.Runtime.CompilerServices;

namespace Driftgraph.Numerics;

/// <summary>
/// A small symmetric matrix, stored as its lower triangle row by row. It exists beside Math.NET's matrices for the inner
/// loops, and because covariances here are often singular, which Math.NET's Cholesky factorisation refuses.
/// </summary>
internal sealed class SymmetricMatrix(int size, double[] packed)
{
    public SymmetricMatrix(int size)
        : this(size, new double[PackedLength(size)]) { }

    public int Size => size;

    public double[] Packed => packed;

    public ref double this[int row, int column] => ref packed[Index(row, column)];

    public static int PackedLength(int size) => size * (size + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Index(int row, int column) => row >= column ? PackedLength(row) + column : PackedLength(column) + row;

    public SymmetricMatrix Copy() => new(size, [.. packed]);

    /// <summary>Adds weight × v vᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddOuter(ReadOnlySpan<double> v, double weight)
    {
        for (int i = 0, at = 0; i < size; i++)
        {
            double scaled = weight * v[i];
            for (int j = 0; j <= i; j++)
            {
                packed[at++] += scaled * v[j];
            }
        }
    }

    public double[] Times(ReadOnlySpan<double> v)
    {
        double[] product = new double[size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                product[i] += this[i, j] * v[j];
            }
        }

        return product;
    }

    public Cholesky Factor() => new(this);
}
