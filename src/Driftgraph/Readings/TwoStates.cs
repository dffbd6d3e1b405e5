namespace Driftgraph.Readings;

/// <summary>
/// A signal that is on or off, and read with a little noise, as a pump's flow is. Taken as continuous it gets two narrow spikes
/// for its noise, and then any trace of another variable in that noise counts for more than the state itself.
/// </summary>
internal static class TwoStates
{
    // The empty stretch between the states, as a share of the range.
    private const double LeastGap = 0.8;

    // Fewer switches could be outliers, or a shift in level.
    private const int FewestSwitches = 10;

    private const double LeastShare = 0.1;

    /// <summary>A binary reading with each state at its median; null if the values do not fall into two such states.</summary>
    public static Reading? In(ReadOnlySpan<double> series, double[] sorted)
    {
        int lower = Enumerable.Range(1, sorted.Length - 1).MaxBy(above => sorted[above] - sorted[above - 1]),
            switches = 0;
        for (int row = 1; row < series.Length; row++)
        {
            switches += Math.Abs(series[row] - series[row - 1]) >= sorted[lower] - sorted[lower - 1] ? 1 : 0;
        }

        var states = new Interval(sorted[lower / 2], sorted[(lower + sorted.Length) / 2]);
        return
            sorted[lower] - sorted[lower - 1] >= LeastGap * (sorted[^1] - sorted[0])
            && Math.Min(lower, sorted.Length - lower) >= LeastShare * sorted.Length
            && switches >= FewestSwitches
            ? new Reading(ReadingKind.Binary, Scale.Linear, new EvenGrid(states.Low, states.Width), states)
            : null;
    }
}
