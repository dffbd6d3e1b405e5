using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>
/// A column as the classical forecasters see it: in standard deviations of its values or their logarithms, with the waves of its
/// seasons. Whatever is estimated here rests on the training rows alone.
/// </summary>
internal sealed class SeasonalSeries
{
    // In standard deviations.
    private const double LeastNoise = 1e-3;

    // The most that a forecast in logarithms may be, over the greatest training value.
    private const double MostGrowth = 3;

    private readonly Scaling scaling;

    // Null unless the values are logarithms.
    private readonly double? ceiling;

    /// <param name="raw">The values in their own units, NaN where missing.</param>
    /// <param name="waves">Its seasons.</param>
    /// <param name="multiplicative">Whether to take logarithms, if all the values are positive.</param>
    public SeasonalSeries(double[] raw, Waves waves, bool multiplicative = false)
    {
        Waves = waves;
        if (multiplicative && !Array.Exists(raw, value => value <= 0))
        {
            ceiling = MostGrowth * raw[..Training].Where(double.IsFinite).DefaultIfEmpty().Max();
            raw = Array.ConvertAll(raw, Math.Log);
        }

        scaling = Scaling.Of(raw.AsSpan(0, Training), aroundMean: true);
        Values = Array.ConvertAll(raw, scaling.Standardise);
        double last = Array.Find(Values[..Training], double.IsFinite);
        Carried = Array.ConvertAll(Values, value => last = double.IsNaN(value) ? last : value);
        Noise = FitNoise();
    }

    public Waves Waves { get; }

    public int Training => Waves.Training;

    public Harmonic[] Harmonics => Waves.Harmonics;

    /// <summary>NaN where missing.</summary>
    public double[] Values { get; }

    /// <summary>The values, with the last one seen in the place of each that is missing.</summary>
    public double[] Carried { get; }

    /// <summary>The standard deviation of what the seasons and two lags leave unexplained.</summary>
    public double Noise { get; }

    public double Restore(double value) =>
        ceiling is { } most ? Math.Min(Math.Exp(scaling.Restore(value)), most) : scaling.Restore(value);

    private double FitNoise()
    {
        int[] rows = [.. Enumerable.Range(2, Training - 2)];
        double[] response = Values[2..Training];
        double[][] columns = [Carried[1..], Carried, .. Harmonics.Select((_, k) => Array.ConvertAll(rows, row => Waves[row][k]))];
        int freedom = response.Count(double.IsFinite) - columns.Length - 1;
        return Math.Max(Math.Sqrt(LeastSquares.Fit(response, columns).SumOfSquares / Math.Max(freedom, 4)), LeastNoise);
    }
}
