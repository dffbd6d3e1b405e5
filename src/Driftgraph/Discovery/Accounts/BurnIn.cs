using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>
/// In a recording's first rows, a far link reads values from before it began. If the link is strong, what it adds there is large
/// and persistent, and own lags or drift are chosen merely to follow it. So those rows are left unexplained in a second search.
/// </summary>
internal static class BurnIn
{
    // Fewer rows than this pay for no term.
    private const int FewestRows = 12;

    // The unknown part of a term that matters, in standard deviations of the noise.
    private const double LeastDoubt = 0.5;

    /// <summary>The data without the rows that a graph's far links cannot explain; null if there are none.</summary>
    public static StandardisedData? LeftOut(ScoredStructure[] graph, StandardisedData data, Workers workers)
    {
        int[] lengths = workers.Map(graph.Length, effect => Rows(graph[effect].Mechanism, data));
        if (lengths.Max() == 0)
        {
            return null;
        }

        var substitutes = data.CopyOfSubstitutes();
        foreach (var (substitute, rows) in substitutes.Zip(lengths))
        {
            foreach (var recording in data.Recordings)
            {
                substitute.AsEffect.AsSpan(recording.Start, Math.Min(rows, recording.Rows / 3)).Fill(double.NaN);
            }
        }

        return data with
        {
            Substitutes = substitutes,
        };
    }

    private static int Rows(Mechanism mechanism, StandardisedData data)
    {
        bool IsFar(Feature feature) => feature.Variable != mechanism.Effect && feature.LastLag >= FewestRows;
        if (!mechanism.Terms.Any(term => IsFar(term.Feature)))
        {
            return 0;
        }

        var far = FilterRun.LastCoefficients(data, mechanism).Where(term => IsFar(term.Key));
        double doubt = Math.Sqrt(far.Sum(term => Math.Pow(term.Value * FeatureColumn.Of(term.Key, data).Doubts[0], 2)));
        return doubt > LeastDoubt * mechanism.Noise.Deviation(0) ? far.Max(term => term.Key.LastLag) : 0;
    }
}
