using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Numerics;

namespace Driftgraph.Particles;

/// <summary>
/// The conditional particle filter with ancestor sampling, CPF-AS (the paper's Algorithm S1), for independent
/// autoregressions of any order. A sweep replaces a reference path by another, and leaves the posterior of paths invariant.
/// Particles lie in lanes, and the last one follows the reference. Paths are indexed by process, then row.
/// </summary>
internal sealed class ConditionalParticleFilter<T>
    where T : unmanaged, ILanes<T>
{
    // Normal draws are much cheaper in bulk.
    private const int RowsPerBatch = 8;

    private readonly int vectors,
        order;
    private readonly LaneRandom<T> laneRandom;
    private readonly RandomStream random;
    private readonly ParticleWeights<T> weights,
        ancestorWeights;
    private readonly LaneBuffer<T> history,
        ancestors,
        normals,
        linked,
        referenceLane;
    private readonly double[] unexplained;

    // By vector, what each particle carries; see TransitionTable.
    private LaneBuffer<T> carried,
        nextCarried;
    private TransitionTable[] tables = [];
    private int dimensions,
        window,
        firstRow,
        rows;

    public ConditionalParticleFilter(int mostProcesses, int order, int particles, int mostRows, RandomStream random)
    {
        (this.order, Particles, this.random) = (order, particles, random);
        (vectors, dimensions, window) = ((particles + T.Count - 1) / T.Count, mostProcesses, order * mostProcesses);
        (laneRandom, weights, ancestorWeights) = (new(vectors, random), new(particles, vectors), new(particles, vectors));
        (history, ancestors) = (new(mostRows * vectors * dimensions), new(mostRows * vectors));
        (carried, nextCarried, normals) = (
            new(vectors * window),
            new(vectors * window),
            new(vectors * RowsPerBatch * dimensions)
        );
        (linked, unexplained, referenceLane) = (new(dimensions), new double[window], new(vectors));
        referenceLane.Doubles[particles - 1] = BitConverter.Int64BitsToDouble(-1);
    }

    public int Particles { get; }

    /// <summary>A particle's normalised weight at the end of the last sweep.</summary>
    public double Weight(int particle) => weights.Share(particle);

    public void SetProcesses(IReadOnlyList<LatentProcess> processes)
    {
        (dimensions, window) = (processes.Count, order * processes.Count);
        tables = [.. Enumerable.Range(0, order + 1).Select(known => new TransitionTable(processes, order, known))];
    }

    /// <summary>Replaces the reference's values in the rows of one recording.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(IObservations<T> observations, double[][] reference, int start, int count)
    {
        (firstRow, rows) = (start, count);
        var link = observations.Link;
        carried.Span.Clear();
        for (int t = 0; t < rows; t++)
        {
            var table = tables[Math.Min(t, order)];
            if (t > 0)
            {
                WeighAncestorsOfReference(t, table, reference, link);
                Resample(t);
            }

            Propagate(t, table, reference);
            Span<T> logs = weights.Logs;
            for (int v = 0; v < logs.Length; v++)
            {
                logs[v] = observations.LogWeight(firstRow + t, Values(t, v));
                if (link is not null && t > 0)
                {
                    logs[v] += link(Values(t, v), AncestorsValues(t, v));
                }
            }

            weights.Normalise();
        }

        Trace((int)BitConverter.DoubleToInt64Bits(LaneMath.First(weights.Draw(random.NextDouble()))), 0, reference);
    }

    /// <summary>The first row of the last sweep at which the final particles' paths differ.</summary>
    public int FirstUnsharedRow()
    {
        int[] lineages = [.. Enumerable.Range(0, Particles)];
        int t = rows - 1;
        for (; t >= 0 && lineages.AsSpan().ContainsAnyExcept(lineages[0]); t--)
        {
            for (int i = 0; i < lineages.Length; i++)
            {
                lineages[i] = Ancestor(t, lineages[i]);
            }
        }

        return firstRow + t + 1;
    }

    /// <summary>Writes a final particle's path, from a row on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(int particle, int fromRow, double[][] path)
    {
        for (int t = rows - 1; t >= Math.Max(0, fromRow - firstRow); particle = Ancestor(t--, particle))
        {
            var (vector, lane) = Math.DivRem(particle, T.Count);
            for (int d = 0, at = ((t * vectors) + vector) * dimensions; d < path.Length; d++)
            {
                path[d][firstRow + t] = history[at + d, lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Ancestor(int t, int particle) =>
        (int)MemoryMarshal.Cast<double, long>(ancestors.Doubles)[(t * vectors * T.Count) + particle];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Values(int t, int vector) => history.Span.Slice(((t * vectors) + vector) * dimensions, dimensions);

    private Span<T> AncestorsValues(int t, int vector)
    {
        var before = history.Span.Slice((t - 1) * vectors * dimensions, vectors * dimensions);
        LaneGather.Rows(before, ancestors.Span[(t * vectors) + vector], linked.Span[..dimensions]);
        return linked.Span[..dimensions];
    }

    /// <summary>
    /// The paper gives these weights for order 1. At order p an ancestor bears on the reference's next p values, and each
    /// adds its transition density.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighAncestorsOfReference(int t, TransitionTable table, double[][] reference, LogLink<T>? link)
    {
        Span<double> targets = unexplained.AsSpan(0, Math.Min(order, rows - t) * dimensions);
        table.Unexplained(reference, firstRow + t, targets);
        Span<T> logs = ancestorWeights.Logs,
            own = weights.Logs,
            past = carried.Span;
        for (int v = 0; v < logs.Length; v++)
        {
            logs[v] = own[v] + table.LogDensity(targets, past[(v * window)..]);
        }

        if (link is not null)
        {
            for (int d = 0; d < dimensions; d++)
            {
                linked.Span[d] = reference[d][firstRow + t];
            }

            for (int v = 0; v < logs.Length; v++)
            {
                logs[v] += link(linked.Span[..dimensions], Values(t - 1, v));
            }
        }

        ancestorWeights.Normalise();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample(int t)
    {
        Span<T> chosen = ancestors.Span.Slice(t * vectors, vectors);
        T ofReference = ancestorWeights.Draw(random.NextDouble());
        for (int v = 0; v < chosen.Length; v++)
        {
            chosen[v] = LaneMath.Select(referenceLane.Span[v], ofReference, weights.Draw(laneRandom.NextUniform(v)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propagate(int t, TransitionTable table, double[][] reference)
    {
        Span<double> referenceRow = unexplained.AsSpan(0, reference.Length);
        for (int d = 0; d < reference.Length; d++)
        {
            referenceRow[d] = reference[d][firstRow + t];
        }

        for (int v = 0, batchLength = RowsPerBatch * dimensions; v < vectors; v++)
        {
            Span<T> batch = normals.Span.Slice(v * batchLength, batchLength),
                own = nextCarried.Span.Slice(v * window, window);
            if (t % RowsPerBatch == 0)
            {
                laneRandom.FillNormal(v, batch);
            }

            LaneGather.Rows(carried.Span[..(vectors * window)], ancestors.Span[(t * vectors) + v], own);
            table.Draw(own, batch[(t % RowsPerBatch * dimensions)..], referenceLane.Span[v], referenceRow, Values(t, v));
        }

        (carried, nextCarried) = (nextCarried, carried);
    }
}
