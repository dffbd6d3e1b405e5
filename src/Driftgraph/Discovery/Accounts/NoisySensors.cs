using Driftgraph.Completion;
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

    // A draw pins down each sensor's error, noise and memory more tightly than the figures do, for which Chib's identity would
    // charge about a nat each.
    private const double Pinned = 3;

    /// <summary>Null if the first graph shows no trace of such errors.</summary>
    public static Account? Of(Account first, Searcher searcher)
    {
        var (data, graph) = (first.Seen, first.Structures);
        int[] all = [.. Enumerable.Range(0, data.Variables)],
            linked = Array.FindAll(all, a => all.Any(b => a != b && Between(graph, a, b) > 0)),
            noisy = Array.FindAll(linked, v =>
                data.Persistence(v) > LeastPersistence
                && data.ReadingOf(v).IsExact
                && data.Table.AggregationOf(data.TableColumns[v]) is null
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
        var drawn = searcher.Complete(
            "Looking for noisy sensors",
            data,
            Array.ConvertAll(all, v => LinearOffers.To(v, linked, first)),
            sensors
        )!;
        return searcher.Search("Allowing for noisy sensors", drawn.Data, first.Rules) with
        {
            Drawn = drawn,
            LogCorrection = drawn.LogCorrection() + (Pinned * sensors.Length),
            IsIndirect = true,
            Warnings = first.Warnings,
            SensorNoise = sensors.ToDictionary(
                sensor => sensor.Variable,
                sensor => Math.Round(Math.Min(1, sensor.Variance(drawn.Data.Values(sensor.Variable))), 2)
            ),
        };
    }

    /// <summary>The number of terms by which two variables act on each other.</summary>
    private static int Between(Structure[] graph, int a, int b) => graph[a].FeaturesOf(b).Length + graph[b].FeaturesOf(a).Length;
}
