using Driftgraph.Data;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Scoring;

/// <summary>
/// The level and every variable at every lag up to a limit, interleaved so that each lane reads its own regressor.
/// </summary>
internal sealed class CandidatePanel
{
    private readonly double[][] groups;

    public CandidatePanel(StandardisedData data, int lags, Workers workers)
    {
        (Lags, Width) = (lags, workers.Width);
        Regressors =
        [
            Regressor.Level,
            .. Enumerable
                .Range(0, lags + 1)
                .SelectMany(lag => Enumerable.Range(0, data.Variables).Select(v => new Regressor(v, lag))),
        ];
        Regressor[][] chunks = [.. Regressors.Chunk((int)Width)];
        groups = workers.Map(chunks.Length, group => Interleave(data, chunks[group]));
    }

    public int Lags { get; }

    public LaneWidth Width { get; }

    public Regressor[] Regressors { get; }

    public int Groups => groups.Length;

    /// <summary>By row, then lane: the regressors from index × <see cref="Width"/> on.</summary>
    public ReadOnlySpan<double> Group(int index) => groups[index];

    private double[] Interleave(StandardisedData data, Regressor[] group)
    {
        double[] interleaved = new double[data.Rows * (int)Width];
        for (int lane = 0; lane < group.Length; lane++)
        {
            double[] values = data.Column(group[lane]).Values;
            for (int row = 0; row < values.Length; row++)
            {
                interleaved[(row * (int)Width) + lane] = values[row];
            }
        }

        return interleaved;
    }
}
