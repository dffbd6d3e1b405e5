using System.Numerics.Tensors;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Particles;

/// <summary>
/// The running sufficient statistics of one latent process, and its M step (the paper's S3). Processes are independent,
/// so the step is one weighted least-squares regression of a value on a constant and its own lags.
/// </summary>
internal sealed class AutoregressionStatistics(int order)
{
    // Estimates are held just inside the stationary region, where the first rows have a law, and away from zero variance.
    private const double MostCorrelation = 0.9995,
        LeastVariance = 1e-10;

    // Sums of products of (1, lag 1, ..., lag `order`, value): over all sweeps, and over the current one.
    private readonly SymmetricMatrix average = new(order + 2),
        sweep = new(order + 2);

    /// <summary>Counts each value of a path after the first <c>order</c>, with the weight of its particle.</summary>
    public void Add(ReadOnlySpan<double> path, double weight = 1)
    {
        int count = path.Length - order;
        if (count <= 0)
        {
            return;
        }

        sweep[0, 0] += weight * count;
        for (int i = 1; i <= order + 1; i++)
        {
            var column = path.Slice(Offset(i), count);
            sweep[i, 0] += weight * TensorPrimitives.Sum(column);
            for (int j = 1; j <= i; j++)
            {
                sweep[i, j] += weight * TensorPrimitives.Dot(column, path.Slice(Offset(j), count));
            }
        }
    }

    /// <summary>
    /// The stochastic approximation of equation (E′): moves the average toward this sweep's sums, then clears them.
    /// </summary>
    public void Blend(double step)
    {
        bool first = average[0, 0] == 0;
        for (int i = 0; i < sweep.Packed.Length; i++)
        {
            average.Packed[i] = double.Lerp(average.Packed[i], sweep.Packed[i], first ? 1 : step);
        }

        Array.Clear(sweep.Packed);
    }

    /// <summary>
    /// The process that best explains the averaged statistics; with a mean of zero unless <paramref name="withMean"/>.
    /// </summary>
    /// <returns>Null if the paths were too short to say.</returns>
    public LatentProcess? Maximise(bool withMean)
    {
        int value = order + 1;
        double count = average[0, 0];
        if (count < 2 * value)
        {
            return null;
        }

        double Moment(int i, int j) => average[i, j] - (withMean ? average[i, 0] * average[j, 0] / count : 0);

        var lags = new SymmetricMatrix(order);
        double[] cross = new double[order];
        for (int i = 0; i < order; i++)
        {
            cross[i] = Moment(value, i + 1);
            for (int j = 0; j <= i; j++)
            {
                lags[i, j] = Moment(i + 1, j + 1);
            }
        }

        double[] partial = new Autoregression(lags.Factor().Solve(cross), 0).PartialCorrelations();
        var law = Autoregression.FromPartialCorrelations(
            partial.Select(r => Math.Clamp(r, -MostCorrelation, MostCorrelation)),
            0
        );
        double[] a = law.Coefficients;
        double variance = (Moment(value, value) - (2 * Vectors.Dot(a, cross)) + Vectors.Dot(a, lags.Times(a))) / count;

        // The intercept over (1 − persistence) is wild near a unit root, and the path's own average estimates the same mean.
        return new LatentProcess(
            withMean ? average[value, 0] / count : 0,
            law with
            {
                InnovationVariance = Math.Max(variance, LeastVariance),
            }
        );
    }

    private int Offset(int column) => column > order ? order : order - column;
}
