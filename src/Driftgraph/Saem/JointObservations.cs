using System.Runtime.CompilerServices;
using Driftgraph.Numerics;
using Driftgraph.Particles;

namespace Driftgraph.Saem;

/// <summary>The density of a whole row given all hidden values: the paper's p(X | Z).</summary>
/// <param name="layout">Where each equation's values lie.</param>
/// <param name="equations">The equations' own densities.</param>
/// <param name="matrix">Null if no cycle is possible, so that the determinant is one.</param>
internal sealed class JointObservations<T>(
    DenseLayout layout,
    EquationObservations<T>[] equations,
    InstantaneousMatrix<T>? matrix
) : IObservations<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LogLink<T>?[] links = [.. equations.Select(equation => equation.Link)];

    public LogLink<T>? Link => links[0] is null ? null : SumOfLinks;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T LogWeight(int row, ReadOnlySpan<T> values)
    {
        T log = matrix is null ? 0 : matrix.LogDeterminant(row, values);
        for (int e = 0; e < equations.Length; e++)
        {
            log += equations[e].LogWeight(row, values[layout.Equations[e].Values]);
        }

        return log;
    }

    private T SumOfLinks(ReadOnlySpan<T> values, ReadOnlySpan<T> previous)
    {
        T log = 0;
        for (int e = 0; e < links.Length; e++)
        {
            log += links[e]!(values[layout.Equations[e].Values], previous[layout.Equations[e].Values]);
        }

        return log;
    }
}
