using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Driftgraph.Discovery.Seasons;

/// <summary>A series' power by frequency, in cycles a row, averaged over its recordings. White noise has its variance everywhere.</summary>
internal sealed class Periodogram
{
    /// <summary>The independent frequencies on each side of a line from which its background is judged.</summary>
    public const int Neighbours = 12;

    private const int LineWidth = 2,
        FewestCycles = 5;

    // The lowest nine of twelve exponential variables have this mean.
    private const int Untrimmed = 9;
    private const double TrimmedMean = 0.5767;

    private readonly double[] power;
    private readonly int rows;

    /// <param name="series">The values, zero where they are missing.</param>
    /// <param name="recordings">The recordings.</param>
    public Periodogram(double[] series, IReadOnlyList<Recording> recordings)
    {
        rows = recordings.Max(recording => recording.Rows);
        power = new double[BitOperations.RoundUpToPowerOf2((uint)rows)];
        foreach (var recording in recordings)
        {
            var padded = new Complex[power.Length];
            for (int row = 0; row < recording.Rows; row++)
            {
                padded[row] = series[recording.Start + row];
            }

            Fourier.Forward(padded, FourierOptions.NoScaling);
            for (int k = 0; k < power.Length; k++)
            {
                power[k] += ((padded[k].Real * padded[k].Real) + (padded[k].Imaginary * padded[k].Imaginary)) / series.Length;
            }
        }
    }

    /// <summary>The mean power around a frequency.</summary>
    public double Background(double frequency)
    {
        int centre = (int)Math.Round(frequency * power.Length),
            reach = Step(Neighbours);
        return power[Math.Max(1, centre - reach)..(Math.Min(power.Length / 2, centre + reach) + 1)].Average();
    }

    /// <summary>The frequency that towers most over those around it; null if none does so beyond chance.</summary>
    public double? TallestLine(double falseAlarms)
    {
        // Under a smooth spectrum the ratio is about F-distributed, with 2 and 2 × Neighbours degrees of freedom.
        double tallest = Neighbours * (Math.Pow(rows / falseAlarms, 1.0 / Neighbours) - 1);
        double? line = null;
        Span<double> side = stackalloc double[Neighbours];
        for (int k = Step(FewestCycles); k <= power.Length / 2; k++)
        {
            double height = power[k] > power[k - 1] ? power[k] / Side(k, -1, side) : 0;
            if (height > tallest && (height = Math.Min(height, power[k] / Side(k, 1, side))) > tallest)
            {
                (tallest, line) = (height, (double)k / power.Length);
            }
        }

        return line;
    }

    /// <summary>The background on one side of a line. The highest few are left out, since they may be its harmonics.</summary>
    private double Side(int line, int direction, Span<double> side)
    {
        for (int j = 0; j < side.Length; j++)
        {
            side[j] = power[Math.Abs(line + (direction * Step(LineWidth + 1 + j))) % power.Length];
        }

        side.Sort();
        double sum = 0;
        foreach (double value in side[..Untrimmed])
        {
            sum += value;
        }

        return sum / (Untrimmed * TrimmedMean);
    }

    /// <summary>Padding puts more than one point between independent frequencies.</summary>
    private int Step(int frequencies) => (int)((long)frequencies * power.Length / rows);
}
