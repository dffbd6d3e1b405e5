using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>
/// A column as the classical forecasters see it: in standard deviations on its recorded scale, with the waves of its seasons.
/// Whatever is estimated here rests on the training rows alone.
/// </summary>
internal sealed class SeasonalSeries
{
    private const int MostOrders = 24,
        OrdersPerCycleSeen = 3;

    // In standard deviations.
    private const double LeastNoise = 1e-3;

    private readonly Scaling scaling;

    /// <param name="raw">The values in their own units, NaN where missing.</param>
    /// <param name="clock">The <see cref="TimeAxis.Clock"/> of each row, and of all further rows that will be forecast.</param>
    /// <param name="periods">The periods of its seasons.</param>
    /// <param name="training">How many rows estimates may rest on.</param>
    public SeasonalSeries(double[] raw, double[] clock, double[] periods, int training)
    {
        (Clock, Periods, Training) = (clock, periods, training);
        scaling = Scaling.Of(raw.AsSpan(0, training), aroundMean: true);
        Values = Array.ConvertAll(raw, scaling.Standardise);
        double last = Array.Find(Values[..training], double.IsFinite);
        Carried = Array.ConvertAll(Values, value => last = double.IsNaN(value) ? last : value);

        Harmonics =
        [
            .. periods.SelectMany(HarmonicsOf).DistinctBy(wave => (Math.Round(wave.Order / wave.Period, 9), wave.IsSine)),
        ];
        Waves = Array.ConvertAll(clock, time => Array.ConvertAll(Harmonics, wave => wave.Value([], time)));
        Noise = FitNoise();
    }

    public int Training { get; }

    public double[] Clock { get; }

    public double[] Periods { get; }

    /// <summary>NaN where missing.</summary>
    public double[] Values { get; }

    /// <summary>The values, with the last one seen in the place of each that is missing.</summary>
    public double[] Carried { get; }

    public Harmonic[] Harmonics { get; }

    /// <summary>By reading of the clock, the value of each harmonic.</summary>
    public double[][] Waves { get; }

    /// <summary>The standard deviation of what the season and two lags leave unexplained.</summary>
    public double Noise { get; }

    public double Restore(double value) => scaling.Restore(value);

    private IEnumerable<Harmonic> HarmonicsOf(double period) =>
        Enumerable
            .Range(1, (int)Math.Min(Math.Min(period / 2, MostOrders), OrdersPerCycleSeen * Training / period))
            .SelectMany(order => Harmonic.Pair(period, order));

    private double FitNoise()
    {
        double[] response = Values[2..Training];
        double[][] columns =
        [
            Carried[1..],
            Carried,
            .. Harmonics.Select((_, k) => Array.ConvertAll(Waves[2..Training], waves => waves[k])),
        ];
        int freedom = response.Count(double.IsFinite) - columns.Length - 1;
        return Math.Max(Math.Sqrt(LeastSquares.Fit(response, columns).SumOfSquares / Math.Max(freedom, 4)), LeastNoise);
    }
}
