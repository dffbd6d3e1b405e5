using System.Runtime.CompilerServices;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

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

    // By node: one over the standard deviation, and the fields of TruncatedNormal.Moments for the standardised error.
    private readonly LaneBuffer<T> reciprocalDeviation,
        square,
        mass,
        firstMoment,
        secondMoment,
        thirdMoment,
        fourthMoment;
    private int nodes;
    private bool exact;

    public PredictiveMixture(Noise[] noises, int volatilityPoints)
    {
        components = noises[0].Shape.Length;
        plainNodes = components * volatilityPoints;
        int most = plainNodes * Quadrature.DoubtFactors.Length;
        (componentMean, componentVariance, plainWeight) = (new(components), new(components), new(plainNodes));
        (doubtfulWeight, position) = (new(most), new(most));
        (reciprocalDeviation, square, mass) = (new(most), new(most), new(most));
        (firstMoment, secondMoment, thirdMoment, fourthMoment) = (new(most), new(most), new(most), new(most));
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

    /// <summary>Weighs the nodes by how well each explains a response.</summary>
    /// <param name="row">The row that holds it.</param>
    /// <param name="prediction">Its predicted mean.</param>
    /// <param name="uncertainty">The variance of the predicted mean, and of rounding.</param>
    /// <param name="doubt">The variance that missing causes add.</param>
    /// <param name="deviations">The noise's standard deviation at each volatility point, before the row's own scale.</param>
    /// <param name="posterior">The outcome.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(
        in DesignRow row,
        in T prediction,
        in T uncertainty,
        in T doubt,
        ReadOnlySpan<T> deviations,
        out Posterior posterior
    )
    {
        Span<T> r = reciprocalDeviation.Span,
            u = firstMoment.Span,
            means = componentMean.Span,
            variances = componentVariance.Span;
        int node = 0;
        foreach (double factor in row.Wild ? Quadrature.DoubtFactors : [1])
        {
            T shared = T.MultiplyAdd(doubt, factor, uncertainty);
            foreach (T usual in deviations)
            {
                T deviation = usual * row.NoiseScale;
                for (int k = 0; k < means.Length; k++, node++)
                {
                    r[node] = T.ReciprocalSqrt(T.MultiplyAdd(deviation * deviation, variances[k], shared));
                    u[node] = T.MultiplyAdd(deviation, means[k], prediction);
                }
            }
        }

        (nodes, exact) = (node, row.Cell.IsPoint);
        T nearest = exact ? AtPoint(row.Cell.Low) : OverInterval(row.Cell);
        Collapse(row.Wild ? doubtfulWeight.Span : plainWeight.Span, nearest, out posterior);
    }

    public Innovation Describe(double slope)
    {
        double total = 0,
            precision = 0,
            skew = 0,
            tails = 0;
        for (int node = 0; node < nodes; node++)
        {
            double weight = mass[node, 0],
                r = reciprocalDeviation[node, 0],
                u = firstMoment[node, 0];
            total += weight;

            // An interval tells less than a point, by the share of the variance that is left within it.
            precision += weight * r * r * (exact ? 1 : Math.Clamp((u * u) - secondMoment[node, 0], 1e-12, 1));
            skew += weight * (exact ? u * ((u * u) - 3) : thirdMoment[node, 0]);
            tails += weight * (exact ? (u * u * ((u * u) - 6)) + 3 : fourthMoment[node, 0]);
        }

        return new Innovation(slope, precision / total, skew / total, tails / total);
    }

    /// <summary>Replaces each node's mean, which <see cref="Weigh"/> left as its first moment, and gives the least square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T AtPoint(double response)
    {
        Span<T> r = reciprocalDeviation.Span,
            u = firstMoment.Span;
        T nearest = double.MaxValue;
        for (int node = 0; node < nodes; node++)
        {
            T standard = (response - u[node]) * r[node],
                squared = standard * standard;
            u[node] = standard;
            square.Span[node] = squared;
            mass.Span[node] = r[node];
            secondMoment.Span[node] = squared - 1;
            nearest = T.Min(nearest, squared);
        }

        return nearest;
    }

    /// <inheritdoc cref="AtPoint"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T OverInterval(Interval response)
    {
        Span<T> r = reciprocalDeviation.Span,
            u = firstMoment.Span;
        T nearest = double.MaxValue;
        for (int node = 0; node < nodes; node++)
        {
            TruncatedNormal.Between((response.Low - u[node]) * r[node], (response.High - u[node]) * r[node], out var moments);
            u[node] = moments.First;
            square.Span[node] = moments.Square;
            mass.Span[node] = moments.Mass;
            secondMoment.Span[node] = moments.Second;
            thirdMoment.Span[node] = moments.Third;
            fourthMoment.Span[node] = moments.Fourth;
            nearest = T.Min(nearest, moments.Square);
        }

        return nearest;
    }

    /// <summary>
    /// Turns each node's mass into its posterior weight, relative to the nearest node's so that an outlier underflows none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collapse(ReadOnlySpan<T> prior, in T nearest, out Posterior posterior)
    {
        Span<T> r = reciprocalDeviation.Span,
            w = mass.Span,
            z = position.Span;
        T total = 0,
            slope = 0,
            bend = 0,
            first = 0,
            second = 0;
        for (int node = 0; node < prior.Length; node++)
        {
            T reciprocal = r[node],
                weight = prior[node] * w[node];
            if (prior.Length > 1)
            {
                weight *= LaneMath.Exp(0.5 * (nearest - square.Span[node]));
            }

            T scaled = weight * reciprocal,
                placed = weight * z[node];
            w[node] = weight;
            total += weight;
            slope = T.MultiplyAdd(scaled, firstMoment.Span[node], slope);
            bend = T.MultiplyAdd(scaled * reciprocal, secondMoment.Span[node], bend);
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
        posterior.LogDensity = LaneMath.Log(total) - (0.5 * nearest) + LogSpace.NormalPeak;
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
