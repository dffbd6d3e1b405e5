namespace Driftgraph.Numerics;

/// <summary>
/// The factor L of a positive semidefinite matrix L Lᵀ. A variable that earlier ones determine to within rounding gets a
/// zero column, and <see cref="Solve"/> gives it a zero coefficient.
/// </summary>
internal sealed class Cholesky
{
    private const double RelativeRounding = 1e-13;
    private readonly SymmetricMatrix lower;

    public Cholesky(SymmetricMatrix matrix)
    {
        lower = matrix.Copy();
        for (int i = 0; i < lower.Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = lower[i, j] - Vectors.Dot(Row(j)[..j], Row(i));
                lower[i, j] =
                    j < i ? Over(rest, j)
                    : rest > RelativeRounding * matrix[i, i] ? Math.Sqrt(rest)
                    : 0;
            }
        }
    }

    public double LogDeterminant => Enumerable.Range(0, lower.Size).Sum(i => 2 * Math.Log(lower[i, i]));

    /// <summary>The standard deviation of a variable given those before it.</summary>
    public double Pivot(int index) => lower[index, index];

    /// <summary>A normal draw with mean zero and this covariance.</summary>
    public double[] Draw(RandomStream random)
    {
        double[] v = new double[lower.Size];
        for (int i = 0; i < v.Length; i++)
        {
            v[i] = random.NextNormal();
        }

        for (int i = v.Length - 1; i >= 0; i--)
        {
            v[i] = Vectors.Dot(Row(i), v);
        }

        return v;
    }

    /// <summary>L⁻¹ v.</summary>
    public double[] Whiten(ReadOnlySpan<double> v)
    {
        double[] x = [.. v];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = Over(x[i] - Vectors.Dot(Row(i)[..i], x), i);
        }

        return x;
    }

    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] x = Whiten(right);
        for (int i = x.Length - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < x.Length; k++)
            {
                x[i] -= lower[k, i] * x[k];
            }

            x[i] = Over(x[i], i);
        }

        return x;
    }

    private ReadOnlySpan<double> Row(int index) => lower.Packed.AsSpan(SymmetricMatrix.PackedLength(index), index + 1);

    private double Over(double value, int pivot) => lower[pivot, pivot] > 0 ? value / lower[pivot, pivot] : 0;
}
