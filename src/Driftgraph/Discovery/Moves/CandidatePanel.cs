using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Moves;

/// <summary>The values of some features, interleaved so that each lane reads its own.</summary>
internal sealed class CandidatePanel
{
    private readonly double[][] groups;

    public CandidatePanel(Feature[] features, ColumnStore columns, Workers workers)
    {
        (Features, Width) = (features, workers.Width);
        Feature[][] chunks = [.. features.Chunk((int)Width)];
        groups = new double[chunks.Length][];
        workers.For(chunks.Length, group =>
        {
            groups[group] = new double[columns.Data.Rows * (int)Width];
            Interleave(Array.ConvertAll(chunks[group], feature => columns[feature].Values), Width, groups[group]);
        });
    }

    public LaneWidth Width { get; }

    public Feature[] Features { get; }

    public int Groups => groups.Length;

    /// <summary>The level, and every variable at every lag up to a limit.</summary>
    public static CandidatePanel OfRows(StandardisedData data, int lags, Workers workers) =>
        new(
            [
                Feature.Level,
                .. Enumerable
                    .Range(0, lags + 1)
                    .SelectMany(lag => Enumerable.Range(0, data.Variables).Select(v => new Lagged(v, lag))),
            ],
            new ColumnStore(data),
            workers
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interleave(ReadOnlySpan<double[]> columns, LaneWidth width, Span<double> interleaved)
    {
        for (int lane = 0; lane < columns.Length; lane++)
        {
            double[] values = columns[lane];
            for (int row = 0; row < values.Length; row++)
            {
                interleaved[(row * (int)width) + lane] = values[row];
            }
        }
    }

    /// <summary>By row, then lane: the features from index × <see cref="Width"/> on.</summary>
    public ReadOnlySpan<double> Group(int index) => groups[index];
}
