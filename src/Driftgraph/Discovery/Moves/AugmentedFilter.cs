using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Moves;

/// <summary>What the residuals say of a further constant coefficient: the slope and curvature of the log likelihood at zero.</summary>
internal readonly record struct ScoreTest(double Score, double Information)
{
    /// <summary>The log Bayes factor for adding it, under a normal prior with mean zero.</summary>
    public double Gain(double priorVariance) => Fit(priorVariance) - (0.5 * Math.Log(1 + (priorVariance * Information)));

    /// <summary>The same before Occam's factor.</summary>
    public double Fit(double priorVariance) => 0.5 * Score * Score / (Information + (1 / priorVariance));
}

/// <summary>
/// De Jong's augmented filter: a mechanism's own gains are run over a candidate in each lane, and the residuals are regressed on
/// the part that they cannot predict. With Gaussian noise of constant variance, this is exact.
/// </summary>
internal sealed class AugmentedFilter<T>(Residuals residuals, Mechanism mechanism)
    where T : unmanaged, ILanes<T>
{
    private readonly StateSpace space = StateSpace.OfCoefficients(mechanism);
    private readonly LaneBuffer<T> states = new(residuals.Design.States),
        sums = new(2);

    /// <summary>The outcome of the last run in one lane.</summary>
    public ScoreTest this[int lane] => new(sums[0, lane], sums[1, lane]);

    /// <param name="candidates">The candidates by row.</param>
    /// <param name="surprises">Receives their unpredicted parts, unless it is empty. It may be the same memory.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<T> candidates, Span<T> surprises)
    {
        var drifts = CollectionsMarshal.AsSpan(space.Drifts);
        Span<T> shadow = states.Span;
        T products = 0,
            squares = 0;
        shadow.Clear();
        for (int row = 0; row < candidates.Length; row++)
        {
            if (residuals.Design.Restarts(row))
            {
                foreach (var block in space.Blocks)
                {
                    shadow.Slice(block.Start, block.Part == Part.Mean ? 0 : block.Order).Clear();
                }
            }

            var innovation = residuals.Innovations[row];
            T surprise = candidates[row] - LaneMath.Combine<T>(shadow, residuals.Design.Loadings(row)),
                weighted = surprise * innovation.Precision;
            products = T.MultiplyAdd(surprise, innovation.Slope, products);
            squares = T.MultiplyAdd(surprise, weighted, squares);
            ref T state = ref MemoryMarshal.GetReference(shadow);
            foreach (double gain in residuals.Gain(row))
            {
                state = T.MultiplyAdd(weighted, gain, state);
                state = ref Unsafe.Add(ref state, 1);
            }

            foreach (var block in drifts)
            {
                Advance(shadow.Slice(block.Start, block.Order), block.Process.Coefficients);
            }

            if (!surprises.IsEmpty)
            {
                surprises[row] = surprise;
            }
        }

        sums.Span[0] = products;
        sums.Span[1] = squares;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Advance(Span<T> recent, double[] coefficients)
    {
        T next = recent[0] * coefficients[0];
        for (int p = recent.Length - 1; p > 0; p--)
        {
            next = T.MultiplyAdd(recent[p], coefficients[p], next);
            recent[p] = recent[p - 1];
        }

        recent[0] = next;
    }
}
