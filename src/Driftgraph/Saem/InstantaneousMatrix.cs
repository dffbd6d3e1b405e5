using System.Runtime.CompilerServices;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Saem;

/// <summary>
/// The matrix I − B of lag-0 coefficients. A row's density has the factor |det(I − B)|, which the paper leaves unsaid;
/// without it both directions of an edge would be rewarded. A variable that is missing in a row has no equation there.
/// </summary>
internal sealed class InstantaneousMatrix<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int size,
        rows;
    private readonly (int Index, int Cause, int Effect)[] cells;
    private readonly double[][] present;
    private readonly LaneBuffer<T> matrix;

    public InstantaneousMatrix(StandardisedData data, DenseLayout layout)
    {
        (size, rows, matrix) = (data.Variables, data.Rows, new(data.Variables * data.Variables));
        cells =
        [
            .. layout.Coefficients.Where(c => c.Feature.IsInstantaneous).Select(c => (c.Index, c.Feature.Variable, c.Effect)),
        ];
        present =
        [
            .. Enumerable.Range(0, size).Select(v => Array.ConvertAll(data.Response(v), value => double.IsNaN(value) ? 0.0 : 1)),
        ];
    }

    /// <summary>log |det(I − B)| at one row, for the hidden values of a particle in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T LogDeterminant(int row, ReadOnlySpan<T> values)
    {
        Span<T> all = Identity();
        foreach (var (index, cause, effect) in cells)
        {
            all[(effect * size) + cause] = values[index] * -present[effect][row];
        }

        Eliminate(all);
        T determinant = 1;
        for (int i = 0; i < size; i++)
        {
            determinant *= all[i * (size + 1)];
        }

        return LaneMath.Log(LaneMath.Abs(determinant));
    }

    /// <summary>Works out <see cref="EquationObservations{T}.Feedback"/> along a path, with a row in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Feedback(Equation equation, double[][] path, Span<double> feedback)
    {
        // The equation's own variable changes places with the last, and the others are solved for a unit of it.
        int last = size - 1,
            own = equation.Effect,
            terms = equation.Features.Length;
        int Place(int variable) =>
            variable == own ? last
            : variable == last ? own
            : variable;
        for (int start = 0; start < rows; start += T.Count)
        {
            int first = Math.Min(start, rows - T.Count);
            Span<T> all = Identity();
            foreach (var (index, cause, effect) in cells)
            {
                all[(Place(effect) * size) + Place(cause)] =
                    0 - (LaneMath.Load<T>(path[index], first) * LaneMath.Load<T>(present[effect], first));
            }

            Eliminate(all);
            for (int i = last - 1; i >= 0; i--)
            {
                T effect = 0 - all[(i * size) + last];
                for (int j = i + 1; j < last; j++)
                {
                    effect -= all[(i * size) + j] * all[(j * size) + last];
                }

                all[(i * size) + last] = effect / all[i * (size + 1)];
            }

            for (int k = 0; k < terms; k++)
            {
                for (int lane = 0; lane < T.Count && equation.Features[k].IsInstantaneous; lane++)
                {
                    feedback[((first + lane) * terms) + k] = matrix[(Place(equation.Features[k].Variable) * size) + last, lane];
                }
            }
        }
    }

    private Span<T> Identity()
    {
        Span<T> all = matrix.Span;
        all.Clear();
        for (int i = 0; i < size; i++)
        {
            all[i * (size + 1)] = 1;
        }

        return all;
    }

    /// <summary>
    /// Makes the upper triangle that of Gaussian elimination. Lanes cannot pivot apart, but a pivot that is all but zero has
    /// all but zero probability.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(Span<T> all)
    {
        for (int p = 0; p < size - 1; p++)
        {
            ReadOnlySpan<T> pivotRow = all.Slice(p * size, size);
            T reciprocal = -1 / pivotRow[p];
            for (int i = p + 1; i < size; i++)
            {
                Span<T> other = all.Slice(i * size, size);
                T factor = other[p] * reciprocal;
                for (int j = p + 1; j < other.Length; j++)
                {
                    other[j] = T.MultiplyAdd(factor, pivotRow[j], other[j]);
                }
            }
        }
    }
}
