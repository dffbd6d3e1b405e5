namespace Driftgraph.Numerics;

/// <summary>
/// A small symmetric matrix, stored as its lower triangle row by row. It exists beside Math.NET's matrices for the inner
/// loops, and because covariances here are often singular, which Math.NET's Cholesky factorisation refuses.
/// </summary>
internal sealed class SymmetricMatrix(int size, double[] packed)
{
    public SymmetricMatrix(int size)
        : this(size, new double[PackedLength(size)])
    {
    }

    public int Size => size;

    public double[] Packed => packed;

    public ref double this[int row, int column] => ref packed[Index(row, column)];

    public static int PackedLength(int size) => size * (size + 1) / 2;

    public static int Index(int row, int column) => row >= column ? PackedLength(row) + column : PackedLength(column) + row;

    public SymmetricMatrix Copy() => new(size, [.. packed]);

    /// <summary>Adds weight × v vᵀ.</summary>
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
                double rest = lower[i, j];
                for (int k = 0; k < j; k++)
                {
                    rest -= lower[i, k] * lower[j, k];
                }

                lower[i, j] = j < i ? Over(rest, j) : rest > RelativeRounding * matrix[i, i] ? Math.Sqrt(rest) : 0;
            }
        }
    }

    public double LogDeterminant => Enumerable.Range(0, lower.Size).Sum(i => 2 * Math.Log(lower[i, i]));

    /// <summary>The standard deviation of a variable given those before it.</summary>
    public double Pivot(int index) => lower[index, index];

    /// <summary>Replaces v by L v, which turns independent standard normals into a draw with this covariance.</summary>
    public void Colour(Span<double> v)
    {
        for (int i = lower.Size - 1; i >= 0; i--)
        {
            v[i] = Vectors.Dot(lower.Packed.AsSpan(SymmetricMatrix.PackedLength(i), i + 1), v);
        }
    }

    /// <summary>L⁻¹ v, the inverse of <see cref="Colour"/>.</summary>
    public double[] Whiten(ReadOnlySpan<double> v)
    {
        double[] x = [.. v];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = Over(x[i] - Vectors.Dot(lower.Packed.AsSpan(SymmetricMatrix.PackedLength(i), i), x), i);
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

    /// <summary>One diagonal entry of the matrix's inverse.</summary>
    public double InverseDiagonal(int index)
    {
        double[] unit = new double[lower.Size];
        unit[index] = 1;
        return Solve(unit)[index];
    }

    private double Over(double value, int pivot) => lower[pivot, pivot] > 0 ? value / lower[pivot, pivot] : 0;
}
