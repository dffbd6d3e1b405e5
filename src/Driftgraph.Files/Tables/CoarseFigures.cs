using Driftgraph.Data;

namespace Driftgraph.Files.Tables;

/// <summary>One recording's figures of a series that is recorded less often than the rows, by period.</summary>
internal sealed class CoarseFigures
{
    private readonly Aggregation aggregation;
    private readonly Frequency frequency;
    private readonly Dictionary<long, double> figures = [];

    /// <param name="series">A series with an aggregation.</param>
    /// <param name="parts">Its value at each time of its timelines. A figure may be repeated within its period.</param>
    /// <param name="frequency">That of the rows.</param>
    /// <exception cref="InputException">A period has two different figures, or is not made of whole rows.</exception>
    public CoarseFigures(Series series, IEnumerable<(Timeline Timeline, double[] Values)> parts, Frequency frequency)
    {
        (aggregation, this.frequency) = (series.Aggregation!, frequency);
        Require.That(
            aggregation.Suits(frequency),
            $"'{series.Name}' is {aggregation.Frequency}, and its periods are not made of whole rows, which are {frequency}. "
                + "Bring the files to one frequency first, or name a finer one with --frequency."
        );
        foreach (var (timeline, values) in parts)
        {
            if (aggregation.SecondFigure(timeline.Times, values) is { } second)
            {
                throw new InputException(
                    $"{timeline.Name}, {timeline.Place(second)}: '{series.Name}' is {aggregation.Frequency}, but this is a "
                        + "second figure for its period. Give one for each period, and leave the other rows empty."
                );
            }

            foreach (var (time, value) in timeline.Times.Zip(values).Where(entry => !double.IsNaN(entry.Second)))
            {
                figures[aggregation.PeriodOf(time)] = value;
            }
        }
    }

    /// <summary>The increasing <paramref name="times"/>, continued both ways to the last row of every figure's period.</summary>
    public long[] Reach(long[] times)
    {
        if (figures.Count == 0)
        {
            return times;
        }

        var (first, last) = (figures.Keys.Min(), figures.Keys.Max());
        int before = 0,
            after = 0;
        while (before <= Limits.Rows && aggregation.PeriodOf(frequency.Advance(times[0], -before)) > first)
        {
            before++;
        }

        while (after <= Limits.Rows && aggregation.PeriodOf(frequency.Advance(times[^1], after + 1)) <= last)
        {
            after++;
        }

        return
        [
            .. Enumerable.Range(-before, before).Select(steps => frequency.Advance(times[0], steps)),
            .. times,
            .. Enumerable.Range(1, after).Select(steps => frequency.Advance(times[^1], steps)),
        ];
    }

    /// <summary>A column with each figure in the last row of its period.</summary>
    public double[] On(TimeAxis axis) =>
        [
            .. Enumerable
                .Range(0, axis.Count)
                .Select(row =>
                    aggregation.EndsAt(axis, row)
                        ? figures.GetValueOrDefault(aggregation.PeriodOf(axis.TimeOf(row)), double.NaN)
                        : double.NaN
                ),
        ];
}
