using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Report.Content;

/// <summary>
/// Each value's rank in the distribution that was predicted for it, on the normal scale. If the model is right these are
/// independent standard normals, whatever its noise and volatility. The filter's own innovations would not do: they discount
/// outliers, and outliers are what a reader is looking for. A value that stands for a cell has a range of ranks, and one is drawn
/// from it (Dunn and Smyth, 1996).
/// </summary>
internal static class QuantileResiduals
{
    // Holds a residual within about eight standard deviations, beyond which a rank rounds to one.
    private const double LeastTail = 1e-15;

    /// <summary>By row; NaN where there is no response.</summary>
    public static double[] Of(Design design, Mechanism mechanism)
    {
        var filter = new MechanismFilter<Lanes1>(mechanism);
        var random = new RandomStream(seed: 0, RandomPurpose.Residuals, mechanism.Effect);
        double[] residuals = new double[design.Rows];
        for (int row = 0; row < design.Rows; row++)
        {
            var (cell, beliefs) = (design[row].Cell, filter.State);
            double RankOf(double value) => Rank(design[row], value, beliefs, mechanism.Noise);
            double rank = cell.IsPoint ? RankOf(cell.Low) : random.NextUniform(RankOf(cell.Low), RankOf(cell.High));
            residuals[row] = double.IsNaN(design[row].Response)
                ? double.NaN
                : Normal.InvCDF(0, 1, Math.Clamp(rank, LeastTail, 1 - LeastTail));
            filter.Step(design, row);
        }

        return residuals;
    }

    private static double Rank(DesignRow row, double value, FilterState beliefs, Noise noise)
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
                    * Normal.CDF(prediction + mean, Math.Sqrt(uncertainty + variance), value);
            }
        }

        return rank;
    }
}
