using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Report.Content;

/// <summary>A season as a series shows it: at each phase, the mean distance of its values from their mean over a period.</summary>
internal static class SeasonProfile
{
    /// <summary>
    /// An estimate for each of some evenly spaced phases, with a band that takes each cycle as one observation. It is null for
    /// a phase that was seen in fewer than two.
    /// </summary>
    /// <param name="values">The series, with NaN for a gap.</param>
    /// <param name="cycles">Each row's time, in periods since the first phase.</param>
    /// <param name="period">The period in rows.</param>
    /// <param name="phases">The number of phases.</param>
    /// <param name="level">The probability that a band covers.</param>
    public static Estimate?[] Of(double[] values, Func<int, double> cycles, double period, int phases, double level)
    {
        double[] around = MovingMeans(values, Math.Min((int)Math.Round(period), values.Length));
        var byPhase = Enumerable
            .Range(0, values.Length)
            .Where(row => !double.IsNaN(values[row]))
            .GroupBy(row => (long)Math.Round(cycles(row) * phases), row => values[row] - around[row])
            .ToLookup(visit => ((visit.Key % phases) + phases) % phases, visit => visit.Average());
        return [.. Enumerable.Range(0, phases).Select(phase => MeanOf([.. byPhase[phase]], level))];
    }

    /// <summary>The mean of the window around each row. Near an end the window stops, so that it always holds a whole period.</summary>
    private static double[] MovingMeans(double[] values, int width)
    {
        var totals = new (double Sum, int Count)[values.Length + 1];
        foreach (var (row, value) in values.Index())
        {
            totals[row + 1] = double.IsNaN(value) ? totals[row] : (totals[row].Sum + value, totals[row].Count + 1);
        }

        return
        [
            .. values
                .Select((_, row) => Math.Clamp(row - (width / 2), 0, values.Length - width))
                .Select(start =>
                    (totals[start + width].Sum - totals[start].Sum) / (totals[start + width].Count - totals[start].Count)
                ),
        ];
    }

    private static Estimate? MeanOf(double[] visits, double level)
    {
        if (visits.Length < 2)
        {
            return null;
        }

        // Squares are taken in units of the largest, where they neither overflow nor vanish.
        double mean = visits.Average(),
            unit = Math.Max(visits.Max(Math.Abs), double.Epsilon),
            error = unit * visits.Select(visit => visit / unit).StandardDeviation() / Math.Sqrt(visits.Length),
            margin = error * StudentT.InvCDF(0, 1, visits.Length - 1, (1 + level) / 2);
        return new Estimate(mean, mean - margin, mean + margin);
    }
}
