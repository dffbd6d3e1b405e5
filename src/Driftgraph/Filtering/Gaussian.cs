using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>A normal distribution over a <see cref="StateSpace"/>'s states. The covariance may be singular.</summary>
internal sealed record Gaussian(double[] Mean, SymmetricMatrix Covariance)
{
    /// <summary>The mean and variance of loadings · state.</summary>
    public (double Mean, double Variance) Project(ReadOnlySpan<double> loadings)
    {
        double variance = 0;
        for (int i = 0; i < Mean.Length; i++)
        {
            var row = Covariance.Packed.AsSpan(SymmetricMatrix.PackedLength(i), i + 1);
            variance += loadings[i] * ((2 * Vectors.Dot(row[..i], loadings)) + (row[i] * loadings[i]));
        }

        return (Vectors.Dot(Mean, loadings), Math.Max(variance, 0));
    }

    /// <summary>The same, with the variance that missing causes add.</summary>
    public (double Mean, double Variance) Project(ReadOnlySpan<double> loadings, ReadOnlySpan<Doubt> doubts)
    {
        var (mean, variance) = Project(loadings);
        double unsure = 0;
        foreach (var a in doubts)
        {
            foreach (var b in doubts)
            {
                unsure += a.Cause == b.Cause ? a.Size * b.Size * Covariance[a.State, b.State] : 0;
            }
        }

        return (mean, variance + Doubt.Variance(doubts, Mean) + Math.Max(unsure, 0));
    }

    /// <summary>The mean and variance of the first state; zeros if there is none.</summary>
    public (double Mean, double Variance) First => Mean.Length > 0 ? (Mean[0], Math.Max(Covariance[0, 0], 0)) : (0, 0);
}

/// <summary>All that a mechanism's past says about its next row.</summary>
internal sealed record FilterState(Gaussian Coefficients, Gaussian Volatility);
