using System.Runtime.CompilerServices;
using Driftgraph.Models;

namespace Driftgraph.Paths;

/// <summary>The running mean and variance of a path over sweeps, in memory that does not grow with them.</summary>
internal sealed class BandAverage(int rows)
{
    private readonly double[] means = new double[rows],
        squares = new double[rows];
    private readonly int[] counts = new int[rows];

    /// <summary>Counts a draw, or a conditional mean with its variance, by Welford's update.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int row, double mean, double variance = 0)
    {
        double change = mean - means[row];
        means[row] += change / ++counts[row];
        squares[row] += (change * (mean - means[row])) + Math.Max(variance, 0);
    }

    public Band ToBand() =>
        new([.. means.Select(mean => (float)mean)], [.. squares.Select((square, row) => (float)Math.Sqrt(square / counts[row]))]);
}
