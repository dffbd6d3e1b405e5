using Driftgraph.Completion;
using Driftgraph.Features;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>
/// The account in which persistent variables are read with an error. Unseen, that error lets a cause's past, its causes and even
/// its effects say something more of its true value, and each of them earns an edge.
/// </summary>
internal static class NoisySensors
{
    // A variable that remembers less than this cannot be told from its error.
    private const double LeastPersistence = 0.3;

    // Rows times the square of the sensors: what the joint density of the draws costs.
    private const double MostWork = 2e6;

    /// <summary>Null if the first graph shows no trace of such errors.</summary>
    public static Account? Of(Account first, Searcher searcher)
    {
        var (data, graph) = (first.Seen, first.Structures);
        int[] all = [.. Enumerable.Range(0, data.Variables)],
            linked = Array.FindAll(all, a => all.Any(b => a != b && Between(graph, a, b) > 0)),
            noisy = Array.FindAll(linked, v =>
                data.Persistence(v) > LeastPersistence && data.ReadingOf(v).IsExact && data.PeriodsOf(v) is null
            );

        // An error makes a memory outlast a row, and spreads a link over several.
        bool Lingers(int v) =>
            graph[v].Terms[0].Drifts
            || graph[v].FeaturesOf(v).Any(feature => feature.LastLag > 1)
            || linked.Any(other => other != v && Between(graph, v, other) > 1);
        if (
            first.Rules.Lags.Reach == 0
            || noisy.Count(Lingers) < Math.Max(2, noisy.Length / 2.0)
            || (double)data.Rows * noisy.Length * noisy.Length > MostWork
        )
        {
            return null;
        }

        var sensors = Array.ConvertAll(noisy, v => new NoisySensor(data, v));

        // Only single near rows follow the draws. Any other feature of those rows would carry an old draw, which has seen the future.
        bool IsSound(Feature feature) => feature is Lagged || !noisy.Contains(feature.Variable) || feature.Lag > Regressors.Reach;
        var offers = all.Select(v => LinearOffers.To(v, linked, first))
            .Select(offer => offer with { Optional = Array.FindAll(offer.Optional, IsSound) });
        var task = new Incomplete(data, [.. offers], sensors);
        return LatentAccount.Of("noisy sensors", task, first, searcher) is { } account
            ? account with
            {
                SensorNoise = sensors.ToDictionary(
                    sensor => sensor.Variable,
                    sensor => Math.Round(Math.Min(1, sensor.Variance(account.Seen.Values(sensor.Variable))), 2)
                ),
            }
            : null;
    }

    /// <summary>The number of terms by which two variables act on each other.</summary>
    private static int Between(Structure[] graph, int a, int b) => graph[a].FeaturesOf(b).Length + graph[b].FeaturesOf(a).Length;
}
