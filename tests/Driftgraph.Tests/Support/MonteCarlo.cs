using MathNet.Numerics.Statistics;

namespace Driftgraph.Tests.Support;

internal static class MonteCarlo
{
    /// <summary>
    /// Asserts that a chain's mean is within 4.5 standard errors of a value, the errors coming from 40 batch means.
    /// </summary>
    public static void AssertMean(double expected, IEnumerable<double> chain, string what = "The mean")
    {
        double[] draws = [.. chain],
            batches = [.. draws.Chunk(draws.Length / 40).Take(40).Select(batch => batch.Average())];
        double error = batches.StandardDeviation() / Math.Sqrt(batches.Length);
        Assert.True(
            Math.Abs(batches.Mean() - expected) <= (4.5 * error) + 1e-9,
            $"{what} is {batches.Mean():G5} ± {error:G2}, not {expected:G5}."
        );
    }
}
