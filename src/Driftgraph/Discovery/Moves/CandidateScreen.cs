using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>Estimated log Bayes factors for giving a feature's coefficient a mean, in its best form, and for giving it a drift.</summary>
internal readonly record struct Promise(Feature Feature, TermKind Constant, double Mean, double Drift, double Information);

/// <summary>
/// Estimates what each candidate would add to a fitted mechanism, from its residuals alone and at about a hundredth of the
/// cost of scoring it. A coefficient that drifts around zero leaves no correlation, so drift has a probe of its own.
/// </summary>
internal sealed class CandidateScreen(CandidatePanel panel, FittedStructure fit, ParameterPriors priors, bool probeDrift)
    : ILaneKernel<Promise[]>
{
    private readonly Residuals residuals = fit.Residuals;

    public Promise[] Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var promises = new Promise[panel.Features.Length];
        var (filter, drifts) = (new AugmentedFilter<T>(residuals, fit.Mechanism), new LaneBuffer<T>(1));
        for (int group = 0; group < panel.Groups; group++)
        {
            var candidates = MemoryMarshal.Cast<double, T>(panel.Group(group));
            filter.Run(candidates, []);
            drifts.Span[0] = probeDrift ? ProbeDrift(candidates) : double.MinValue;
            for (int lane = 0, at = group * T.Count; lane < T.Count && at < promises.Length; lane++, at++)
            {
                promises[at] = new Promise(
                    panel.Features[at],
                    TermKind.Mean,
                    double.MinValue,
                    drifts[0, lane],
                    filter[lane].Information
                );
                foreach (var kind in priors.ConstantKinds(panel.Features[at]))
                {
                    double gain = filter[lane].Gain(priors.MeanVariance(new TermChoice(panel.Features[at], kind)));
                    promises[at] = gain > promises[at].Mean ? promises[at] with { Constant = kind, Mean = gain } : promises[at];
                }
            }
        }

        return promises;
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
