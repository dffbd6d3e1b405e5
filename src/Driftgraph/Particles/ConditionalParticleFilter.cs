using System.Runtime.CompilerServices;
using Driftgraph.Models;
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
    private readonly int particles, vectors, dimensions, order;
    private readonly LaneRandom<T> laneRandom;
    private readonly RandomStream random;
    private readonly ParticleWeights<T> weights, ancestorWeights;
    private readonly LaneBuffer<T> history, normals, referenceValues, drawn;
    private readonly int[] ancestors, sources;
    private readonly double[] means;

    // By rows known (0 to order), process, then lag. The law of the first few rows differs from the rest.
    private readonly double[] coefficients, deviations, halfPrecisions;

    // Each particle's last values, by vector, lag, then process. `inherited` holds those of each particle's ancestor.
    private readonly LaneBuffer<T> recent, inherited;
    private int firstRow, rows;

    public ConditionalParticleFilter(int dimensions, int order, int particles, int mostRows, RandomStream random)
    {
        (this.dimensions, this.order, this.particles, this.random) = (dimensions, order, particles, random);
        vectors = (particles + T.Count - 1) / T.Count;
        laneRandom = new LaneRandom<T>(vectors, random);
        (weights, ancestorWeights) = (new(particles, vectors), new(particles, vectors));
        (history, normals, referenceValues, drawn) = (new(mostRows * vectors * dimensions), new(dimensions + (dimensions % 2)), new(dimensions), new(vectors));
        (recent, inherited) = (new(vectors * Window), new(vectors * Window));
        (ancestors, sources, means) = (new int[mostRows * particles], new int[vectors * T.Count], new double[dimensions]);
        (deviations, halfPrecisions) = (new double[(order + 1) * dimensions], new double[(order + 1) * dimensions]);
        coefficients = new double[(order + 1) * Window];
    }

    public int Particles => particles;

    private int Window => order * dimensions;

    /// <summary>A particle's normalised weight at the end of the last sweep.</summary>
    public double Weight(int particle) => weights.Share(particle);

    public void SetProcesses(IReadOnlyList<LatentProcess> processes)
    {
        for (int d = 0; d < dimensions; d++)
        {
            means[d] = processes[d].Mean;
            for (int known = 0; known <= order; known++)
            {
                Autoregression law = processes[d].Given(known);
                deviations[(known * dimensions) + d] = Math.Sqrt(law.InnovationVariance);
                halfPrecisions[(known * dimensions) + d] = 0.5 / law.InnovationVariance;
                for (int lag = 0; lag < order; lag++)
                {
                    coefficients[(known * Window) + (lag * dimensions) + d] = lag < law.Order ? law.Coefficients[lag] : 0;
                }
            }
        }
    }

    /// <summary>Replaces the reference's values in some consecutive rows, which begin a recording and end it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(IObservations<T> observations, double[][] reference, int start, int count)
    {
        (firstRow, rows) = (start, count);
        var link = observations.Link;
        inherited.Span.Clear();
        for (int t = 0; t < rows; t++)
        {
            if (t > 0)
            {
                WeighAncestorsOfReference(t, reference, link);
                Resample(t);
            }

            Propagate(t, reference);
            Weigh(t, observations, t > 0 ? link : null);
        }

        Trace((int)LaneMath.First(weights.Draw(random.NextDouble())), 0, reference);
    }

    /// <summary>The first row of the last sweep at which the final particles' paths differ.</summary>
    public int FirstUnsharedRow()
    {
        int[] lineages = [.. Enumerable.Range(0, particles)];
        int t = rows - 1;
        for (; t >= 0 && lineages.AsSpan().ContainsAnyExcept(lineages[0]); t--)
        {
            for (int i = 0; i < lineages.Length; i++)
            {
                lineages[i] = ancestors[(t * particles) + lineages[i]];
            }
        }

        return firstRow + t + 1;
    }

    /// <summary>Writes a final particle's path, from a row on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(int particle, int fromRow, double[][] path)
    {
        for (int t = rows - 1; t >= Math.Max(0, fromRow - firstRow); t--)
        {
            var (vector, lane) = Math.DivRem(particle, T.Count);
            for (int d = 0, at = ((t * vectors) + vector) * dimensions; d < dimensions; d++)
            {
                path[d][firstRow + t] = history[at + d, lane];
            }

            particle = ancestors[(t * particles) + particle];
        }
    }

    /// <summary>
    /// A particle's weight as the reference's ancestor. The paper gives this for order 1; at order p the ancestor bears on
    /// the reference's next p values, and each adds its transition density.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighAncestorsOfReference(int t, double[][] reference, LogLink<T>? link)
    {
        Span<T> logs = ancestorWeights.Logs, targets = referenceValues.Span;
        weights.Logs.CopyTo(logs);
        for (int ahead = Math.Min(order, rows - t) - 1; ahead >= 0; ahead--)
        {
            int known = Math.Min(t + ahead, order), row = firstRow + t + ahead;
            ReadOnlySpan<double> a = coefficients.AsSpan(known * Window, Window), precisions = halfPrecisions.AsSpan(known * dimensions);
            for (int d = 0; d < targets.Length; d++)
            {
                // The part of the value that the reference's own later values leave for the ancestor to explain.
                double left = reference[d][row] - means[d];
                for (int lag = 0; lag < order; lag++)
                {
                    left += a[(lag * dimensions) + d] * (lag < ahead ? means[d] - reference[d][row - 1 - lag] : means[d]);
                }

                targets[d] = left;
            }

            for (int v = 0; v < logs.Length; v++)
            {
                ReadOnlySpan<T> past = recent.Span.Slice(v * Window, Window);
                T penalty = 0;
                for (int d = 0; d < targets.Length; d++)
                {
                    T error = targets[d];
                    for (int at = d, weight = (ahead * dimensions) + d; weight < a.Length; at += dimensions, weight += dimensions)
                    {
                        error -= a[weight] * past[at];
                    }

                    penalty = T.MultiplyAdd(error * precisions[d], error, penalty);
                }

                logs[v] -= penalty;
            }
        }

        if (link is not null)
        {
            for (int d = 0; d < targets.Length; d++)
            {
                targets[d] = reference[d][firstRow + t];
            }

            for (int v = 0; v < logs.Length; v++)
            {
                logs[v] += link(targets, recent.Span.Slice(v * Window, dimensions));
            }
        }

        ancestorWeights.Normalise();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample(int t)
    {
        for (int v = 0; v < vectors; v++)
        {
            drawn.Span[v] = weights.Draw(laneRandom.NextUniform(v));
        }

        Span<double> chosen = drawn.Doubles;
        chosen[particles - 1] = LaneMath.First(ancestorWeights.Draw(random.NextDouble()));
        for (int i = 0; i < particles; i++)
        {
            int ancestor = ancestors[(t * particles) + i] = (int)chosen[i];
            sources[i] = (ancestor / T.Count * Window * T.Count) + (ancestor % T.Count);
        }

        for (int v = 0; v < vectors; v++)
        {
            Span<T> target = inherited.Span.Slice(v * Window, Window);
            ReadOnlySpan<int> indices = sources.AsSpan(v * T.Count, T.Count);
            ReadOnlySpan<double> all = recent.Doubles;
            for (int slot = 0; slot < target.Length; slot++)
            {
                target[slot] = T.Gather(all[(slot * T.Count)..], indices);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propagate(int t, double[][] reference)
    {
        int known = Math.Min(t, order);
        ReadOnlySpan<double> a = coefficients.AsSpan(known * Window, Window), sizes = deviations.AsSpan(known * dimensions, dimensions);
        Span<T> noise = normals.Span;
        for (int v = 0; v < vectors; v++)
        {
            Span<T> past = inherited.Span.Slice(v * Window, Window), next = recent.Span.Slice(v * Window, Window);
            laneRandom.FillNormal(v, noise);
            for (int d = 0; d < sizes.Length; d++)
            {
                T mean = means[d], value = T.MultiplyAdd(noise[d], sizes[d], mean);
                for (int at = d; at < a.Length; at += dimensions)
                {
                    value = T.MultiplyAdd(past[at] - mean, a[at], value);
                }

                next[d] = value;
            }

            past[..^dimensions].CopyTo(next[dimensions..]);
        }

        for (int d = 0; d < dimensions; d++)
        {
            recent[((vectors - 1) * Window) + d, (particles - 1) % T.Count] = reference[d][firstRow + t];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int t, IObservations<T> observations, LogLink<T>? link)
    {
        for (int v = 0; v < vectors; v++)
        {
            Span<T> values = recent.Span.Slice(v * Window, dimensions);
            values.CopyTo(history.Span[(((t * vectors) + v) * dimensions)..]);
            T log = observations.LogWeight(firstRow + t, values);
            weights.Logs[v] = link is null ? log : log + link(values, inherited.Span.Slice(v * Window, dimensions));
        }

        weights.Normalise();
    }
}
