using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Seasons;

/// <summary>The periods worth trying: the calendar's, and any that show as a line in some variable's spectrum.</summary>
internal sealed class SeasonPeriods(StandardisedData data)
{
    /// <summary>The log Bayes factor that a season needs.</summary>
    public const double LeastEvidence = 3;

    private const double FalseAlarms = 0.005;
    private const int FewestCycles = 2,
        MostLines = 3,
        HighestLineOrder = 6;

    // What a whole number of rows is worth as a period, and what it costs for a line to be a higher harmonic, in nats.
    private const double WholeBonus = 3,
        OrderCost = 1.5;

    /// <summary>The rows in the longest recording.</summary>
    public int Rows { get; } = data.Recordings.Max(recording => recording.Rows);

    /// <summary>Shortest first. A season that is clear in one variable is offered to all.</summary>
    public double[] Find(Workers workers)
    {
        List<double> periods = [.. data.Recordings[0].Time.Frequency.Cycles.Select(cycle => cycle.Rows).Where(Repeats)];
        var lines = workers.Map(data.Variables, variable => Lines(variable, periods));
        foreach (var line in lines.SelectMany(own => own).OrderByDescending(line => line.LogBayesFactor))
        {
            if (periods.TrueForAll(period => Math.Abs((1 / period) - (1 / line.Period)) > 1.0 / Rows))
            {
                periods.Add(line.Period);
            }
        }

        return [.. periods.Order()];
    }

    private bool Repeats(double period) => period >= 2 && FewestCycles * period <= Rows;

    private List<SeasonEvidence> Lines(int variable, List<double> calendar)
    {
        var (series, found) = (new WaveFit(data, variable), new List<SeasonEvidence>());
        calendar.ForEach(period => SeasonEvidence.Of(series, period, Rows).RemoveFrom(series));
        while (found.Count < MostLines && series.Spectrum().TallestLine(FalseAlarms / data.Variables) is { } line)
        {
            if (Explain(series, Refine(series, line)) is not { LogBayesFactor: > LeastEvidence } season)
            {
                break;
            }

            found.Add(season);
            season.RemoveFrom(series);
        }

        return found;
    }

    /// <summary>The frequency of greatest power within one cycle a record of a line, by ever finer grids.</summary>
    private double Refine(WaveFit series, double line)
    {
        for (double step = 0.25 / Rows; step > 1e-3 / Rows; step /= 4)
        {
            line = Enumerable.Range(-3, 7).Select(k => Math.Min(0.5, line + (k * step))).MaxBy(series.Power);
        }

        return line;
    }

    /// <summary>The season of which a line is most likely a harmonic.</summary>
    private SeasonEvidence? Explain(WaveFit series, double line) =>
        Enumerable
            .Range(1, HighestLineOrder)
            .SelectMany(order =>
                new (double Period, double LogPrior)[]
                {
                    (Math.Round(order / line), WholeBonus - (OrderCost * order)),
                    (order / line, -OrderCost * order),
                }
                    .Where(candidate => Repeats(candidate.Period) && Math.Abs((order / candidate.Period) - line) < 0.5 / Rows)
                    .Select(candidate => (Season: SeasonEvidence.Of(series, candidate.Period, Rows), candidate.LogPrior))
            )
            .OrderByDescending(candidate => candidate.Season.LogBayesFactor + candidate.LogPrior)
            .FirstOrDefault()
            .Season;
}
