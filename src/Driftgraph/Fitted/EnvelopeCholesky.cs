using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Fitted;

/// <summary>One equation Σ Weights · x[Cells] = Target + noise, over a few of many unknowns.</summary>
internal sealed record SparseEquation(int[] Cells, double[] Weights, double Target, double Variance)
{
    public double LeftSide(double[] x)
    {
        double sum = 0;
        for (int k = 0; k < Cells.Length; k++)
        {
            sum += Weights[k] * x[Cells[k]];
        }

        return sum;
    }

    /// <summary>Adds its share of the normal equations' right side, were <paramref name="target"/> its target.</summary>
    public void Pull(double[] right, double target)
    {
        for (int k = 0; k < Cells.Length; k++)
        {
            right[Cells[k]] += Weights[k] * target / Variance;
        }
    }
}

/// <summary>
/// The factor L Lᵀ of the precision that some equations give their unknowns. Each row of L is kept from its first nonzero entry on,
/// so for unknowns in order of time the cost grows with the rows, and not with their cube.
/// </summary>
internal sealed class EnvelopeCholesky
{
    private readonly double[][] rows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EnvelopeCholesky(int size, IReadOnlyList<SparseEquation> equations)
    {
        // Rounding can leave no more than this share of a diagonal entry.
        const double Rounding = 1e-14;
        rows = Array.ConvertAll(Widths(size, equations), width => new double[width]);
        foreach (var (cells, weights, _, variance) in equations)
        {
            for (int k = 0; k < cells.Length; k++)
            {
                for (int l = 0; l < cells.Length; l++)
                {
                    if (cells[l] <= cells[k])
                    {
                        rows[cells[k]][^(1 + cells[k] - cells[l])] += weights[k] * weights[l] / variance;
                    }
                }
            }
        }

        for (int i = 0; i < size; i++)
        {
            double[] row = rows[i];
            for (int at = 0; at < row.Length; at++)
            {
                double[] other = rows[First(i) + at];
                int shared = Math.Min(at, other.Length - 1);
                double rest = row[at] - Vectors.Dot(row.AsSpan(at - shared, shared), other.AsSpan(^(shared + 1)));
                row[at] = at < row.Length - 1 ? rest / other[^1] : Math.Sqrt(Math.Max(rest, Rounding * row[at]));
            }
        }
    }

    /// <summary>The entries that each row of the factor would keep.</summary>
    public static int[] Widths(int size, IEnumerable<SparseEquation> equations)
    {
        int[] widths = new int[size];
        foreach (int[] cells in equations.Select(equation => equation.Cells))
        {
            int first = cells.Min();
            Array.ForEach(cells, cell => widths[cell] = Math.Max(widths[cell], cell - first + 1));
        }

        return widths;
    }

    public double[] Solve(double[] right) => Backward(Forward([.. right], 0));

    /// <summary>A normal draw with mean zero and this precision.</summary>
    public double[] Draw(RandomStream random) => Backward(Array.ConvertAll(rows, _ => random.NextNormal()));

    /// <summary>A diagonal entry of the inverse, which is cheap for a late unknown.</summary>
    public double Variance(int index)
    {
        double[] unit = new double[rows.Length];
        unit[index] = 1;
        return Vectors.Dot(Forward(unit, index), unit);
    }

    private int First(int row) => row + 1 - rows[row].Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Forward(double[] x, int firstNonzero)
    {
        for (int i = firstNonzero; i < x.Length; i++)
        {
            x[i] = (x[i] - Vectors.Dot(rows[i].AsSpan(..^1), x.AsSpan(First(i)))) / rows[i][^1];
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Backward(double[] x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= rows[i][^1];
            Vectors.AddScaled(x.AsSpan(First(i)..i), rows[i], -x[i]);
        }

        return x;
    }
}
