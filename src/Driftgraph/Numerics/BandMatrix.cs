using System.Numerics;
using System.Runtime.CompilerServices;

namespace Driftgraph.Numerics;

/// <summary>
/// A positive definite matrix that is zero beyond a band around its diagonal, as the precision of a time series is. Its
/// Cholesky factor L has the same shape and takes its place, at a cost of the size times the square of the bandwidth.
/// </summary>
/// <param name="size">The number of rows.</param>
/// <param name="bandwidth">The most entries below the diagonal in one column.</param>
internal sealed class BandMatrix(int size, int bandwidth)
{
    // Columns are stored from the diagonal down. Zeros follow each, so that a whole vector can be read from any of its entries.
    private readonly int stride = bandwidth + Vector<double>.Count;
    private readonly double[] entries = new double[size * (bandwidth + Vector<double>.Count)];

    /// <summary>Of the matrix that was factored.</summary>
    public double LogDeterminant => -2 * Enumerable.Range(0, size).Sum(row => Math.Log(this[row, row]));

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref entries[(column * stride) + row - column];

    public void Clear() => Array.Clear(entries);

    /// <summary>Replaces the matrix by L, with the reciprocals of its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor()
    {
        for (int j = 0; j < size; j++)
        {
            ref double column = ref entries[j * stride];
            double scale = 0;
            for (int top = 0; top <= bandwidth; top += Vector<double>.Count)
            {
                var rest = Vector.LoadUnsafe(ref column, (nuint)top);
                for (int back = Math.Min(j, bandwidth - top); back > 0; back--)
                {
                    ref double earlier = ref Unsafe.Subtract(ref column, back * (stride - 1));
                    rest -= earlier * Vector.LoadUnsafe(ref earlier, (nuint)top);
                }

                // Rounding can leave less than nothing of a value that those before it all but determine.
                scale = top > 0 ? scale : 1 / Math.Sqrt(double.MaxNative(rest[0], 1e-14 * column));
                (rest * scale).StoreUnsafe(ref column, (nuint)top);
            }

            column = scale;
        }
    }

    /// <summary>Replaces v by L⁻¹ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLower(Span<double> v)
    {
        for (int j = 0; j < size; j++)
        {
            var below = BelowDiagonal(j);
            Vectors.AddScaled(v.Slice(j + 1, below.Length), below, -(v[j] *= this[j, j]));
        }
    }

    /// <summary>Replaces v by L⁻ᵀ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveUpper(Span<double> v)
    {
        for (int j = size - 1; j >= 0; j--)
        {
            v[j] = (v[j] - Vectors.Dot(BelowDiagonal(j), v[(j + 1)..])) * this[j, j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> BelowDiagonal(int column) =>
        entries.AsSpan((column * stride) + 1, Math.Min(bandwidth, size - column - 1));
}
