using Driftgraph.Discovery.Events;
using Driftgraph.Discovery.Moves;
using Driftgraph.Features;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Panels;

/// <summary>
/// How all the units of a panel move together from wave to wave, as they age or meet the same year. It is read from their mean
/// changes, which hold no unit's level, so units may join and leave.
/// </summary>
internal sealed class WaveEffects
{
    // Each wave takes a state in every filter.
    private const int MostWaves = 24;

    // The log Bayes factor that one variable's effects need, and the prior variance of a mean change over that of a unit's.
    private const double LeastEvidence = 3,
        PriorShare = 0.1;

    private readonly StandardisedData data;

    // The clock of each wave that follows another in some unit.
    private readonly double[] waves;

    // By variable, the changes in each wave.
    private readonly ILookup<double, double>[] changes;

    private WaveEffects(StandardisedData data)
    {
        this.data = data;
        changes =
        [
            .. data.Names.Select(
                (_, variable) =>
                    data
                        .Clock.Zip(DenseFit.Changes(data, variable))
                        .Where(row => double.IsFinite(row.Second))
                        .ToLookup(row => row.First, row => row.Second)
            ),
        ];
        waves = [.. changes.SelectMany(own => own, (_, wave) => wave.Key).Distinct().Order()];
    }

    /// <summary>The steps that give a mechanism a level of its own in each wave.</summary>
    public Feature[] Steps => [.. waves.Skip(1).Select(wave => new LevelShift(wave))];

    /// <summary>Null unless some variable shows them.</summary>
    public static WaveEffects? In(StandardisedData data) =>
        new WaveEffects(data) is { waves.Length: <= MostWaves } effects
        && effects.changes.Any(own => Evidence(own) > LeastEvidence)
            ? effects
            : null;

    /// <summary>A variable's values less its wave effects, which are taken to have a mean of zero.</summary>
    public double[] Remove(int variable)
    {
        var sums = new Dictionary<double, double>();
        double sum = 0;
        foreach (double wave in waves)
        {
            sums[wave] = sum += changes[variable][wave].DefaultIfEmpty().Average();
        }

        double[] effects = Array.ConvertAll(data.Clock, clock =>
            sums.GetValueOrDefault(waves.LastOrDefault(wave => wave <= clock, double.NaN))
        );
        double mean = effects.Average();
        return [.. data.Values(variable).ToArray().Zip(effects, (value, effect) => value - (effect - mean))];
    }

    private static double Evidence(ILookup<double, double> changes)
    {
        double variance = changes.SelectMany(wave => wave).DefaultIfEmpty().Average(change => change * change) + NoiseFloor.Least;
        return changes.Sum(wave => new ScoreTest(wave.Sum() / Math.Sqrt(variance), wave.Count()).Gain(PriorShare));
    }
}
