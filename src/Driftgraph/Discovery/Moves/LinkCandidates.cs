using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>The features that each cause has to offer, and their values. One serves the searches of all variables.</summary>
internal sealed class LinkCandidates
{
    // A column that is asked for twice is kept for the next variable's search, until they take this many bytes.
    private const long MostKeptBytes = 64 << 20;

    private readonly StandardisedData data;
    private readonly FeatureKind[] kinds;
    private readonly int reach;
    private readonly double[][] deciles,
        surprises;
    private readonly ConcurrentDictionary<Feature, double[]?> kept = [];
    private long keptBytes;

    public LinkCandidates(StandardisedData data, FeatureKind[] kinds, int reach, Workers workers)
    {
        (this.data, this.kinds, this.reach) = (data, kinds, reach);
        deciles = workers.Map(data.Variables, DecilesOf);
        surprises = workers.Map(data.Variables, SurprisesOf);
    }

    /// <summary>The sets of features to weigh together as additions to a structure.</summary>
    /// <param name="cause">The cause.</param>
    /// <param name="effect">The structure's variable.</param>
    /// <param name="structure">The structure.</param>
    /// <param name="scores">By row, the slope of the log density of its residuals.</param>
    public IEnumerable<Feature[]> For(int cause, int effect, Structure structure, double[] scores)
    {
        double[] covariances = new double[reach + 1];
        foreach (var recording in data.Recordings)
        {
            for (int lag = 1; lag <= Math.Min(reach, recording.Rows - 1); lag++)
            {
                covariances[lag] += Vectors.Dot(
                    scores.AsSpan((recording.Start + lag)..recording.End),
                    surprises[cause].AsSpan(recording.Start)
                );
            }
        }

        var outline = new LinkOutline(
            cause,
            cause == effect,
            structure.HasMemory(effect),
            reach,
            structure.FeaturesOf(cause),
            deciles[cause],
            covariances
        );
        return kinds.SelectMany(kind => kind.Candidates(outline));
    }

    public double[] Values(Feature feature)
    {
        if (kept.TryAdd(feature, null))
        {
            return FeatureColumn.Of(feature, data).Values;
        }

        if (kept[feature] is not { } values)
        {
            values = FeatureColumn.Of(feature, data).Values;
            kept[feature] = Interlocked.Add(ref keptBytes, sizeof(double) * values.Length) <= MostKeptBytes ? values : null;
        }

        return values;
    }

    private double[] DecilesOf(int variable)
    {
        double[] sorted = [.. FeatureColumn.Of(new Lagged(variable, 0), data).Values];
        Array.Sort(sorted);
        return [.. Enumerable.Range(0, 11).Select(decile => sorted[(int)((sorted.Length - 1L) * decile / 10)])];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SurprisesOf(int variable)
    {
        var (rows, persistence) = (data.Fillers[variable], data.Persistence(variable));
        double[] own = new double[rows.Length];
        foreach (var recording in data.Recordings)
        {
            for (int row = recording.Start + 1; row < recording.End; row++)
            {
                own[row] = rows[row].Value - (persistence * rows[row - 1].Value);
            }
        }

        return own;
    }
}
