using Driftgraph.Features;

namespace Driftgraph.Fitted.Members;

/// <summary>The harmonics of some seasons, and their values at each reading of a clock.</summary>
internal sealed class Waves
{
    private const int MostOrders = 24,
        OrdersPerCycleSeen = 3;

    private readonly double[][] values;

    /// <param name="periods">The periods of the seasons, shortest first.</param>
    /// <param name="clock">The <see cref="TimeAxis.Clock"/> of each row, and of all further rows that will be forecast.</param>
    /// <param name="training">How many rows estimates may rest on.</param>
    public Waves(double[] periods, double[] clock, int training)
    {
        IEnumerable<Harmonic> HarmonicsOf(double period) =>
            Enumerable
                .Range(1, (int)Math.Min(Math.Min(period / 2, MostOrders), OrdersPerCycleSeen * training / period))
                .SelectMany(order => Harmonic.Pair(period, order));
        (Periods, Training) = (periods, training);
        Harmonics =
        [
            .. periods.SelectMany(HarmonicsOf).DistinctBy(wave => (Math.Round(wave.Order / wave.Period, 9), wave.IsSine)),
        ];
        values = Array.ConvertAll(clock, time => Array.ConvertAll(Harmonics, wave => wave.Value([], time)));
    }

    public double[] Periods { get; }

    public int Training { get; }

    public Harmonic[] Harmonics { get; }

    /// <summary>The value of each harmonic in a row.</summary>
    public double[] this[int row] => values[row];

    /// <summary>The user's periods, or else the calendar's, of which the training rows hold two cycles.</summary>
    public static double[] Plausible(IEnumerable<double>? asked, TimeAxis time, int training) =>
        [.. (asked ?? time.Frequency.Cycles.Select(cycle => cycle.Rows)).Where(period => 2 * period <= training).Order()];
}
