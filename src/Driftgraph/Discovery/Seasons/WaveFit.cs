using System.Numerics;
using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Seasons;

/// <summary>A variable's surprises given its last row, less the waves that have been fitted so far. Missing rows are zero.</summary>
/// <remarks>Without the last row, a trend would leak into every frequency.</remarks>
internal sealed class WaveFit
{
    private readonly StandardisedData data;
    private readonly bool[] seen;
    private readonly double[] rest;
    private readonly int count;

    public WaveFit(StandardisedData data, int variable)
    {
        double[] response = data.Response(variable),
            last = FeatureColumn.Of(new Lagged(variable, 1), data).Values;
        var fit = LeastSquares.Fit(response, [last]);
        (this.data, rest, seen) = (data, fit.Residuals, Array.ConvertAll(response, double.IsFinite));
        count = Math.Max(1, seen.AsSpan().Count(true));
    }

    private WaveFit(WaveFit other) => (data, seen, rest, count) = (other.data, other.seen, [.. other.rest], other.count);

    public WaveFit Copy() => new(this);

    public Periodogram Spectrum() => new(rest, data.Recordings);

    /// <summary>The power at one frequency, in the units of <see cref="Spectrum"/>. Recordings add up in phase.</summary>
    public double Power(double frequency) => Math.Pow(Project(frequency, Complex.Zero).Magnitude, 2) / rest.Length;

    /// <summary>Takes out the wave of one frequency, and returns its <see cref="Power"/>.</summary>
    public double Remove(double frequency)
    {
        var sum = Project(frequency, Complex.Zero);
        Project(frequency, sum * (frequency == 0.5 ? 1 : 2) / count);
        return Math.Pow(sum.Magnitude, 2) / rest.Length;
    }

    /// <summary>The Fourier sum at a frequency, after subtracting a wave of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Project(double frequency, Complex wave)
    {
        Complex Turn(double steps) => Complex.FromPolarCoordinates(1, Math.Tau * (steps * frequency % 1));
        Complex sum = 0,
            phase = 0,
            step = Turn(1);
        double[] clock = data.Clock;
        for (int row = 0; row < rest.Length; row++)
        {
            phase = row > 0 && clock[row] == clock[row - 1] + 1 ? phase * step : Turn(clock[row]);
            rest[row] -= seen[row] ? (wave.Real * phase.Real) + (wave.Imaginary * phase.Imaginary) : 0;
            sum += phase * rest[row];
        }

        return sum;
    }
}
