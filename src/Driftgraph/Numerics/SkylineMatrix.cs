using System.Runtime.CompilerServices;

namespace Driftgraph.Numerics;

/// <summary>
/// A positive definite matrix whose rows are zero until shortly before the diagonal, as the precision of a time series is. Its
/// Cholesky factor L has the same shape and takes its place, at a cost of the size times the square of the bandwidth.
/// </summary>
internal sealed class SkylineMatrix
{
    private readonly int[] firsts,
        offsets;
    private readonly double[] entries;

    /// <param name="firsts">For each row, its first column that may not be zero. These must not decrease.</param>
    public SkylineMatrix(int[] firsts)
    {
        (this.firsts, offsets) = (firsts, new int[firsts.Length]);
        int length = 0;
        for (int row = 0; row < firsts.Length; row++)
        {
            (offsets[row], length) = (length - firsts[row], length + row - firsts[row] + 1);
        }

        entries = new double[length];
    }

    /// <summary>Of the matrix that was factored.</summary>
    public double LogDeterminant => -2 * Enumerable.Range(0, firsts.Length).Sum(row => Math.Log(this[row, row]));

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref entries[offsets[row] + column];

    public void Clear() => Array.Clear(entries);

    /// <summary>Replaces the matrix by L, with the reciprocals of its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor()
    {
        for (int i = 0; i < firsts.Length; i++)
        {
            int first = firsts[i];
            var row = entries.AsSpan(offsets[i] + first, i - first + 1);
            for (int j = 0; j < row.Length - 1; j++)
            {
                var above = entries.AsSpan(offsets[first + j] + first, j + 1);
                row[j] = (row[j] - Vectors.Dot(row[..j], above)) * above[j];
            }

            // Rounding can leave less than nothing of a value that those before it all but determine.
            row[^1] = 1 / Math.Sqrt(Math.Max(row[^1] - Vectors.Dot(row[..^1], row), 1e-14 * row[^1]));
        }
    }

    /// <summary>Replaces v by L⁻¹ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLower(Span<double> v)
    {
        for (int i = 0; i < v.Length; i++)
        {
            v[i] = (v[i] - Vectors.Dot(BeforeDiagonal(i), v[firsts[i]..])) * this[i, i];
        }
    }

    /// <summary>Replaces v by L⁻ᵀ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveUpper(Span<double> v)
    {
        for (int i = v.Length - 1; i >= 0; i--)
        {
            Vectors.AddScaled(v[firsts[i]..i], BeforeDiagonal(i), -(v[i] *= this[i, i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> BeforeDiagonal(int row) => entries.AsSpan(offsets[row] + firsts[row], row - firsts[row]);
}
