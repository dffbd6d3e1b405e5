using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Readings;
using MathNet.Numerics.LinearAlgebra;

namespace Driftgraph.Tests.Support;

/// <summary>
/// A mechanism with Gaussian noise as one joint normal of all its coefficients and responses, built from the model's
/// definition and sharing no recursion with the code under test. Coefficients are indexed by term, then row.
/// </summary>
internal sealed class DenseGaussian
{
    private readonly int rows;

    public DenseGaussian(StandardisedData data, Mechanism mechanism, double[] noiseVariances = null)
    {
        rows = data.Rows;
        int size = mechanism.Terms.Length * rows;
        int RecordingOf(int row) => data.Recordings.Count(recording => recording.Start <= row);
        double[][] autocovariances =
        [
            .. mechanism.Terms.Select(term => term.Drift is null ? new double[rows] : Autocovariances(term.Drift, rows)),
        ];
        var priorMean = CreateVector.Dense(size, i => mechanism.Terms[i / rows].Mean);
        var prior = CreateMatrix.Dense(size, size, (i, j) =>
            i / rows != j / rows
                ? 0
                : mechanism.Terms[i / rows].MeanVariance
                    + (
                        RecordingOf(i % rows) != RecordingOf(j % rows)
                            ? 0
                            : mechanism.Terms[i / rows].RecordingVariance + autocovariances[i / rows][Math.Abs(i - j)]
                    )
        );

        double[] response = data.Response(mechanism.Effect);
        int[] seen = [.. Enumerable.Range(0, rows).Where(row => !double.IsNaN(response[row]))];
        double[][] columns = [.. mechanism.Terms.Select(term => FeatureColumn.Of(term.Feature, data).Values)];
        var loadings = CreateMatrix.Dense(seen.Length, size, (r, i) => i % rows == seen[r] ? columns[i / rows][seen[r]] : 0);
        var errors = CreateVector.Dense(seen.Length, r => response[seen[r]]) - (loadings * priorMean);
        var noise = CreateMatrix.DenseDiagonal(seen.Length, seen.Length, r =>
            noiseVariances?[seen[r]] ?? Math.Exp(mechanism.Noise.LogVariance)
        );
        var factor = ((loadings * prior * loadings.Transpose()) + noise).Cholesky();

        LogLikelihood = -0.5 * ((seen.Length * Math.Log(2 * Math.PI)) + factor.DeterminantLn + (errors * factor.Solve(errors)));
        var cross = prior * loadings.Transpose();
        (PosteriorMean, PosteriorCovariance) = (
            priorMean + (cross * factor.Solve(errors)),
            prior - (cross * factor.Solve(cross.Transpose()))
        );
    }

    public double LogLikelihood { get; }

    private Vector<double> PosteriorMean { get; }

    private Matrix<double> PosteriorCovariance { get; }

    /// <summary>By summing products of the process's response to one innovation.</summary>
    public static double[] Autocovariances(Autoregression process, int lags)
    {
        double[] response = [1, .. new double[2000]];
        for (int t = 1; t < response.Length; t++)
        {
            response[t] = process.Coefficients.Select((a, p) => t > p ? a * response[t - 1 - p] : 0).Sum();
        }

        return
        [
            .. Enumerable
                .Range(0, lags)
                .Select(lag => process.InnovationVariance * response.Zip(response.Skip(lag), (a, b) => a * b).Sum()),
        ];
    }

    public double Mean(int term, int row) => PosteriorMean[(term * rows) + row];

    public double Covariance(int term, int other, int row) => PosteriorCovariance[(term * rows) + row, (other * rows) + row];
}
