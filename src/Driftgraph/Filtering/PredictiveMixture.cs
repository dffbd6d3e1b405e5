using System.Runtime.CompilerServices;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>How a response compared with its prediction. Each field is a posterior mean over the mixture's nodes.</summary>
/// <param name="Slope">The derivative of the log density by the predicted mean: error / variance for Gaussian noise.</param>
/// <param name="Precision">One over the predictive variance.</param>
/// <param name="Skew">The third Hermite polynomial of the standardised error. Its mean is 0 and its variance at most 6.</param>
/// <param name="Tails">The fourth, with mean 0 and variance at most 24.</param>
internal readonly record struct Innovation(double Slope, double Precision, double Skew, double Tails)
{
    /// <summary>The error in units of its standard deviation.</summary>
    public double Standardised => Precision > 0 ? Slope / Math.Sqrt(Precision) : 0;
}

/// <summary>The Gaussian mixture that predicts one response, and what the response says about its nodes.</summary>
internal sealed class PredictiveMixture<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int components,
        plainNodes;

    // Nodes run over components, then volatility points, then doubt factors. The last apply only if a missing cause has heavy tails.
    private readonly LaneBuffer<T> componentMean,
        componentVariance,
        plainWeight,
        doubtfulWeight,
        position;
    private readonly LaneBuffer<T> reciprocalDeviation,
        standardError,
        posteriorWeight;
    private int nodes;

    public PredictiveMixture(Noise[] noises, int volatilityPoints)
    {
        components = noises[0].Shape.Length;
        plainNodes = components * volatilityPoints;
        int most = plainNodes * Quadrature.DoubtFactors.Length;
        (componentMean, componentVariance, plainWeight) = (new(components), new(components), new(plainNodes));
        (doubtfulWeight, position) = (new(most), new(most));
        (reciprocalDeviation, standardError, posteriorWeight) = (new(most), new(most), new(most));
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int node = 0; node < most; node++)
            {
                var (factor, plain) = Math.DivRem(node, plainNodes);
                var (point, index) = Math.DivRem(plain, components);
                var component = noises[lane].Shape[index];
                (componentMean[index, lane], componentVariance[index, lane]) = (component.Mean, component.Variance);
                plainWeight[plain, lane] = component.Weight * (volatilityPoints > 1 ? Quadrature.Weights[point] : 1);
                doubtfulWeight[node, lane] = plainWeight[plain, lane] * Quadrature.DoubtWeights[factor];
                position[node, lane] = Quadrature.Nodes[point];
            }
        }
    }

    /// <summary>Weighs the nodes by how well each explains an error.</summary>
    /// <param name="error">The response less its predicted mean.</param>
    /// <param name="uncertainty">The variance of the predicted mean, and of rounding.</param>
    /// <param name="doubt">The variance that missing causes add.</param>
    /// <param name="doubtful">Whether that variance comes with heavy tails.</param>
    /// <param name="deviations">The noise's standard deviation at each volatility point.</param>
    /// <param name="posterior">The outcome.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(
        in T error,
        in T uncertainty,
        in T doubt,
        bool doubtful,
        ReadOnlySpan<T> deviations,
        out Posterior posterior
    )
    {
        Span<T> r = reciprocalDeviation.Span,
            u = standardError.Span,
            means = componentMean.Span,
            variances = componentVariance.Span;
        T nearest = double.MaxValue;
        int node = 0;
        foreach (double factor in doubtful ? Quadrature.DoubtFactors : [1])
        {
            T shared = T.MultiplyAdd(doubt, factor, uncertainty);
            foreach (T deviation in deviations)
            {
                for (int k = 0; k < means.Length; k++, node++)
                {
                    T reciprocal = T.ReciprocalSqrt(T.MultiplyAdd(deviation * deviation, variances[k], shared));
                    T standard = (error - (deviation * means[k])) * reciprocal;
                    r[node] = reciprocal;
                    u[node] = standard;
                    nearest = T.Min(nearest, standard * standard);
                }
            }
        }

        nodes = node;
        Collapse(doubtful ? doubtfulWeight.Span : plainWeight.Span, 0.5 * nearest, out posterior);
    }

    public Innovation Describe(double slope)
    {
        double total = 0,
            precision = 0,
            skew = 0,
            tails = 0;
        for (int node = 0; node < nodes; node++)
        {
            double weight = posteriorWeight[node, 0],
                r = reciprocalDeviation[node, 0],
                u = standardError[node, 0];
            total += weight;
            precision += weight * r * r;
            skew += weight * u * ((u * u) - 3);
            tails += weight * ((u * u * ((u * u) - 6)) + 3);
        }

        return new Innovation(slope, precision / total, skew / total, tails / total);
    }

    /// <summary>
    /// Weights are taken relative to exp(−offset), that of the nearest node, so that an outlier underflows none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collapse(ReadOnlySpan<T> prior, in T offset, out Posterior posterior)
    {
        Span<T> r = reciprocalDeviation.Span,
            u = standardError.Span,
            w = posteriorWeight.Span,
            z = position.Span;
        T total = 0,
            slope = 0,
            bend = 0,
            first = 0,
            second = 0;
        for (int node = 0; node < prior.Length; node++)
        {
            T reciprocal = r[node],
                standard = u[node],
                square = standard * standard;
            T weight = prior[node] * reciprocal;
            if (prior.Length > 1)
            {
                weight *= LaneMath.Exp(T.MultiplyAdd(square, -0.5, offset));
            }

            T scaled = weight * reciprocal,
                placed = weight * z[node];
            w[node] = weight;
            total += weight;
            slope = T.MultiplyAdd(scaled, standard, slope);
            bend = T.MultiplyAdd(scaled * reciprocal, square - 1, bend);
            first += placed;
            second = T.MultiplyAdd(placed, z[node], second);
        }

        T normaliser = 1 / total;
        slope *= normaliser;
        first *= normaliser;
        posterior.Slope = slope;
        posterior.Curvature = (slope * slope) - (bend * normaliser);
        posterior.NodeMean = first;
        posterior.NodeVariance = (second * normaliser) - (first * first);
        posterior.LogDensity = LaneMath.Log(total) - offset + LogSpace.NormalPeak;
    }

    /// <summary>
    /// The response's log density, its first and negated second derivative by the predicted mean, and the posterior moments
    /// of the log variance in units in which its prior is standard normal.
    /// </summary>
    public struct Posterior
    {
        public T LogDensity,
            Slope,
            Curvature,
            NodeMean,
            NodeVariance;
    }
}
