using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Driftgraph.Discovery.Checks;

/// <summary>Finds a season: a line in a series' spectrum that towers over the frequencies around it.</summary>
internal static class Periodogram
{
    // The background at a frequency is the larger of the mean powers on either side, past the line's own width.
    private const int LineWidth = 2,
        Neighbours = 12,
        FewestCycles = 5;

    /// <summary>
    /// The period of the sharpest line in the longest recording, and its height over the background; null if there is none.
    /// </summary>
    public static (double Period, double Height)? SharpestPeak(
        ReadOnlySpan<double> values,
        IReadOnlyList<Recording> recordings,
        double falseAlarms
    )
    {
        var recording = recordings.MaxBy(recording => recording.Rows)!;
        double[] power = PowerOfChanges(values.Slice(recording.Start, recording.Rows));
        double resolution = (double)power.Length / recording.Rows;

        // Under a smooth spectrum the ratio is at most F-distributed with 2 and 2 × Neighbours degrees of freedom.
        double tallest = Neighbours * (Math.Pow(recording.Rows / falseAlarms, 1.0 / Neighbours) - 1);
        (double, double)? peak = null;
        for (int k = (int)(FewestCycles * resolution); k <= power.Length / 2; k++)
        {
            double below = 0,
                above = 0;
            for (int j = LineWidth + 1; j <= LineWidth + Neighbours; j++)
            {
                int step = (int)(j * resolution);
                below += power[Math.Abs(k - step) % power.Length];
                above += power[(k + step) % power.Length];
            }

            double height = power[k] * Neighbours / Math.Max(below, above);
            if (height > tallest)
            {
                (tallest, peak) = (height, ((double)power.Length / k, height));
            }
        }

        return peak;
    }

    /// <summary>Differencing keeps a trend from leaking into every frequency. Zeros pad the series to a power of two.</summary>
    private static double[] PowerOfChanges(ReadOnlySpan<double> series)
    {
        var changes = new Complex[BitOperations.RoundUpToPowerOf2((uint)series.Length)];
        for (int row = 1; row < series.Length; row++)
        {
            changes[row] = series[row] - series[row - 1] is var change && double.IsNaN(change) ? 0 : change;
        }

        Fourier.Forward(changes, FourierOptions.NoScaling);
        return Array.ConvertAll(changes, z => (z.Real * z.Real) + (z.Imaginary * z.Imaginary));
    }
}
