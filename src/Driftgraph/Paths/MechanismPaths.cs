using Driftgraph.Numerics;

namespace Driftgraph.Paths;

/// <summary>The posterior mean and standard deviation of one hidden value at each row.</summary>
internal sealed record Band(double[] Means, double[] Deviations)
{
    public Band this[Range rows] => new(Means[rows], Deviations[rows]);

    public Band Then(Band later) => new([.. Means, .. later.Means], [.. Deviations, .. later.Deviations]);
}

/// <summary>How a mechanism moved, in standardised units.</summary>
/// <param name="Coefficients">One band for each term.</param>
/// <param name="LogVariance">The band of the noise's log variance.</param>
/// <param name="Correlation">The posterior correlation between the terms' coefficients, averaged over rows.</param>
internal sealed record MechanismPaths(Band[] Coefficients, Band LogVariance, SymmetricMatrix Correlation)
{
    public MechanismPaths this[Range rows] => new([.. Coefficients.Select(band => band[rows])], LogVariance[rows], Correlation);
}

/// <summary>The running mean and variance of a path over sweeps, in memory that does not grow with them.</summary>
internal sealed class BandAverage(int rows)
{
    private readonly double[] means = new double[rows], squares = new double[rows];
    private readonly int[] counts = new int[rows];

    /// <summary>Counts a draw, or a conditional mean with its variance, by Welford's update.</summary>
    public void Add(int row, double mean, double variance = 0)
    {
        double change = mean - means[row];
        means[row] += change / ++counts[row];
        squares[row] += (change * (mean - means[row])) + Math.Max(variance, 0);
    }

    public Band ToBand() => new([.. means], [.. squares.Select((square, row) => Math.Sqrt(square / counts[row]))]);
}
