using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Scoring;

/// <summary>Estimated log Bayes factors for giving a regressor's coefficient a mean, and for giving it a drift.</summary>
internal readonly record struct Promise(Regressor Regressor, double Mean, double Drift);

/// <summary>
/// Estimates what each candidate would add to a fitted mechanism, from its residuals alone and at about a hundredth of the
/// cost of scoring it. A coefficient that drifts around zero leaves no correlation, so drift has a probe of its own.
/// </summary>
internal sealed class CandidateScreen(
    CandidatePanel panel,
    Residuals residuals,
    Mechanism mechanism,
    ParameterPriors priors,
    bool probeDrift
) : ILaneKernel<Promise[]>
{
    private readonly StateBlock[] blocks = [.. StateSpace.OfCoefficients(mechanism).Blocks];

    public Promise[] Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var promises = new Promise[panel.Regressors.Length];
        LaneBuffer<T> results = new(3),
            shadow = new(residuals.Design.States);
        for (int group = 0; group < panel.Groups; group++)
        {
            var candidates = MemoryMarshal.Cast<double, T>(panel.Group(group));
            RegressOnSurprises(candidates, shadow.Span, out results.Span[0], out results.Span[1]);
            results.Span[2] = probeDrift ? ProbeDrift(candidates) : double.MinValue;
            for (int lane = 0, at = group * T.Count; lane < T.Count && at < promises.Length; lane++, at++)
            {
                double score = results[0, lane],
                    information = results[1, lane],
                    variance = priors.MeanVariance(panel.Regressors[at]);
                double mean = 0.5 * ((score * score / (information + (1 / variance))) - Math.Log(1 + (variance * information)));
                promises[at] = new Promise(panel.Regressors[at], mean, results[2, lane]);
            }
        }

        return promises;
    }

    /// <summary>
    /// De Jong's augmented filter: the mechanism's own gains are run over the candidate, and the residuals are regressed on
    /// the part that they cannot predict. With Gaussian noise of constant variance, this is exact.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RegressOnSurprises<T>(ReadOnlySpan<T> candidates, Span<T> shadow, out T score, out T information)
        where T : unmanaged, ILanes<T>
    {
        var drifts = Array.FindAll(blocks, block => block.Part == Part.Drift);
        T products = 0,
            squares = 0;
        shadow.Clear();
        for (int row = 0; row < candidates.Length; row++)
        {
            if (residuals.Design.Restarts(row))
            {
                foreach (var block in blocks)
                {
                    shadow.Slice(block.Start, block.Part == Part.Mean ? 0 : block.Order).Clear();
                }
            }

            ReadOnlySpan<double> loadings = residuals.Design[row].Loadings,
                gain = residuals.Gain(row);
            T surprise = candidates[row];
            for (int j = 0; j < shadow.Length; j++)
            {
                surprise = T.MultiplyAdd(shadow[j], -loadings[j], surprise);
            }

            var innovation = residuals.Innovations[row];
            T weighted = surprise * innovation.Precision;
            products = T.MultiplyAdd(surprise, innovation.Slope, products);
            squares = T.MultiplyAdd(surprise, weighted, squares);
            for (int j = 0; j < shadow.Length; j++)
            {
                shadow[j] = T.MultiplyAdd(weighted, gain[j], shadow[j]);
            }

            foreach (var block in drifts)
            {
                Advance(shadow.Slice(block.Start, block.Order), block.Process.Coefficients);
            }
        }

        (score, information) = (products, squares);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Advance<T>(Span<T> recent, double[] coefficients)
        where T : unmanaged, ILanes<T>
    {
        T next = recent[0] * coefficients[0];
        for (int p = recent.Length - 1; p > 0; p--)
        {
            next = T.MultiplyAdd(recent[p], coefficients[p], next);
            recent[p] = recent[p - 1];
        }

        recent[0] = next;
    }

    /// <summary>The best of four one-state Kalman filters of the residuals, which span the prior's sizes and speeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T ProbeDrift<T>(ReadOnlySpan<T> candidates)
        where T : unmanaged, ILanes<T>
    {
        double typical = Math.Exp(priors.Timescale.Mean);
        T best = double.MinValue;
        foreach (var (small, large) in (ReadOnlySpan<(double, double)>)[(0.07, 0.7), (0.25, 0.25)])
        {
            // Two probes to a loop, because each waits on its own division.
            Probe<T> slow = new(Autoregression.FirstOrder(3 * typical, small)),
                fast = new(Autoregression.FirstOrder(typical / 3, large));
            for (int row = 0; row < candidates.Length; row++)
            {
                var innovation = residuals.Innovations[row];
                T x = candidates[row],
                    score = x * innovation.Slope,
                    information = x * x * innovation.Precision;
                slow.Step(score, information);
                fast.Step(score, information);
                if (row % Probe<T>.RowsPerLogarithm == 0 || row == candidates.Length - 1)
                {
                    slow.Settle();
                    fast.Settle();
                }
            }

            best = T.Max(best, T.Max(slow.LogBayesFactor, fast.LogBayesFactor));
        }

        return best;
    }

    private struct Probe<T>(Autoregression process)
        where T : unmanaged, ILanes<T>
    {
        public const int RowsPerLogarithm = 16;
        private readonly double persistence = process.Coefficients[0],
            innovation = process.InnovationVariance;
        private T mean = 0,
            variance = process.Variance,
            inflation = 1,
            doubled = 0;

        public readonly T LogBayesFactor => 0.5 * doubled;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step(T score, T information)
        {
            T growth = T.MultiplyAdd(variance, information, 1),
                posterior = variance / growth;
            T left = score - (information * mean),
                shift = posterior * left;
            doubled += T.MultiplyAdd(score + left, mean, shift * left);
            inflation *= growth;
            mean = (mean + shift) * persistence;
            variance = T.MultiplyAdd(posterior, persistence * persistence, innovation);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Settle()
        {
            doubled -= LaneMath.Log(inflation);
            inflation = 1;
        }
    }
}
