using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Particles;

/// <summary>
/// The latent processes' laws at one row and the next few. The first rows of a recording have shorter pasts, so each of them
/// needs a table of its own. A particle's past enters as what it <em>carries</em>: the sum that it adds to each of its coming
/// values, by step ahead and then process.
/// </summary>
internal sealed class TransitionTable
{
    private readonly Law[] laws;

    /// <param name="processes">The processes.</param>
    /// <param name="order">Their highest order.</param>
    /// <param name="known">The number of earlier rows.</param>
    public TransitionTable(IReadOnlyList<LatentProcess> processes, int order, int known) =>
        laws = [
            .. Enumerable
                .Range(0, order)
                .SelectMany(ahead =>
                    processes.Select(process =>
                    {
                        var (law, next) = (process.Given(known + ahead), process.Given(known + ahead + 1));
                        return new Law(
                            process.Mean * (1 - law.Persistence),
                            law.Coefficients,
                            Math.Sqrt(law.InnovationVariance),
                            0.5 / law.InnovationVariance,
                            ahead < next.Order ? next.Coefficients[ahead] : 0
                        );
                    })
                ),
        ];

    /// <summary>
    /// Draws this row's values, except in the lane that follows the reference, and moves what is carried one row on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw<T>(
        Span<T> carried,
        ReadOnlySpan<T> normals,
        in T referenceLane,
        ReadOnlySpan<double> reference,
        Span<T> values
    )
        where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<Law> all = laws;
        T isReference = referenceLane;
        for (int d = 0; d < values.Length; d++)
        {
            ref readonly var law = ref all[d];
            T value = values[d] = LaneMath.Select(
                isReference,
                reference[d],
                T.MultiplyAdd(normals[d], law.Deviation, law.Intercept) + carried[d]
            );
            carried[d] = value * law.Echo;
        }

        for (int at = values.Length; at < carried.Length; at++)
        {
            carried[at - values.Length] += carried[at];
            carried[at] = values[at % values.Length] * all[at].Echo;
        }
    }

    /// <summary>
    /// The part of a path's values, from a row on, that intercepts and its own later values leave for its past to explain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unexplained(double[][] path, int row, Span<double> parts)
    {
        ReadOnlySpan<Law> all = laws;
        for (int d = 0; d < path.Length; d++)
        {
            parts[d] = path[d][row] - all[d].Intercept;
        }

        for (int at = path.Length; at < parts.Length; at++)
        {
            var (ahead, d) = Math.DivRem(at, path.Length);
            parts[at] = path[d][row + ahead] - all[at].Intercept;
            for (int lag = 0; lag < Math.Min(ahead, all[at].Coefficients.Length); lag++)
            {
                parts[at] -= all[at].Coefficients[lag] * path[d][row + ahead - 1 - lag];
            }
        }
    }

    /// <summary>The log density, up to a constant, of a path's coming values after each lane's past.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T LogDensity<T>(ReadOnlySpan<double> unexplained, ReadOnlySpan<T> carried)
        where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<Law> all = laws;
        T log = 0;
        for (int at = 0; at < unexplained.Length; at++)
        {
            T error = carried[at] - unexplained[at];
            log = T.MultiplyAdd(error * -all[at].HalfPrecision, error, log);
        }

        return log;
    }

    /// <summary>A value's law. Its echo is the coefficient of this row's value in the value one step further on.</summary>
    private readonly record struct Law(
        double Intercept,
        double[] Coefficients,
        double Deviation,
        double HalfPrecision,
        double Echo
    );
}
