using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Report.Content;

/// <summary>
/// Each value's rank in the distribution that was predicted for it, on the normal scale. If the model is right these are
/// independent standard normals, whatever its noise and volatility. The filter's own innovations would not do: they discount
/// outliers, and outliers are what a reader is looking for.
/// </summary>
internal static class QuantileResiduals
{
    // Holds a residual within about eight standard deviations, beyond which a rank rounds to one.
    private const double LeastTail = 1e-15;

    /// <summary>By row; NaN where there is no response.</summary>
    public static double[] Of(Design design, Mechanism mechanism)
    {
        var filter = new MechanismFilter<Lanes1>(mechanism);
        double[] residuals = new double[design.Rows];
        for (int row = 0; row < design.Rows; row++)
        {
            residuals[row] = double.IsNaN(design[row].Response)
                ? double.NaN
                : Normal.InvCDF(0, 1, Math.Clamp(Rank(design[row], filter.State, mechanism.Noise), LeastTail, 1 - LeastTail));
            filter.Step(design, row);
        }

        return residuals;
    }

    private static double Rank(DesignRow row, FilterState beliefs, Noise noise)
    {
        var (prediction, uncertainty) = beliefs.Coefficients.Project(row.Loadings, row.Doubts);
        var volatility = beliefs.Volatility.First;
        double rank = 0;
        for (int node = 0; node < Quadrature.Nodes.Length; node++)
        {
            double deviation = noise.Deviation(volatility.Mean + (Math.Sqrt(volatility.Variance) * Quadrature.Nodes[node]));
            foreach (var component in noise.Shape)
            {
                var (mean, variance) = noise.Moments(deviation, component);
                rank +=
                    Quadrature.Weights[node]
                    * component.Weight
                    * Normal.CDF(prediction + mean, Math.Sqrt(uncertainty + variance), row.Response);
            }
        }

        return rank;
    }
}
