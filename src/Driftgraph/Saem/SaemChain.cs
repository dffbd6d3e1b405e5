using Driftgraph.Numerics;
using Driftgraph.Particles;
using Driftgraph.Readings;

namespace Driftgraph.Saem;

/// <summary>
/// Stochastic approximation EM (the paper's section 5.1), a sweep at a time, changing its state in place.
/// CPF-AS draws all hidden values at once, as published, or one equation's at a time given the others. Both leave the same
/// posterior invariant, but with a few particles in dozens of dimensions the joint draw hardly ever leaves its reference.
/// </summary>
internal sealed class SaemChain<T>
    where T : unmanaged, ILanes<T>
{
    private readonly IReadOnlyList<Recording> recordings;
    private readonly DenseLayout layout;
    private readonly SaemState state;
    private readonly EquationObservations<T>[] equations;
    private readonly InstantaneousMatrix<T>? matrix;
    private readonly Block[] blocks;
    private readonly ConditionalParticleFilter<T> filter;
    private readonly AutoregressionStatistics[] statistics;
    private readonly double[][] branch;
    private readonly double[] squares,
        counts;
    private readonly int order;

    public SaemChain(StandardisedData data, DenseLayout layout, SaemState state, SaemOptions options, RandomStream random)
    {
        (recordings, this.layout, this.state) = (data.Recordings, layout, state);
        order = state.Processes.Select(process => process.Drift.Order).DefaultIfEmpty(1).Max();
        equations = [.. layout.Equations.Select(equation => new EquationObservations<T>(data, equation, options))];
        matrix = layout.HasCycles(data.Variables) ? new(data, layout) : null;
        statistics = [.. state.Processes.Select(process => new AutoregressionStatistics(process.Drift.Order))];
        branch = [.. state.Path.Select(path => new double[path.Length])];
        (squares, counts) = (new double[equations.Length], new double[equations.Length]);

        blocks = options.AsPublished
            ?
            [
                new(
                    [.. Enumerable.Range(0, equations.Length)],
                    0..layout.Size,
                    new JointObservations<T>(layout, equations, matrix)
                ),
            ]
            : [.. layout.Equations.Select((equation, e) => new Block([e], equation.Values, equations[e]))];
        int widest = blocks.Max(block => block.Values.End.Value - block.Values.Start.Value);
        filter = new(widest, order, options.Particles, recordings.Max(recording => recording.Rows), random);
        for (int e = 0; e < equations.Length && matrix is not null && !options.AsPublished; e++)
        {
            equations[e].Feedback = new double[data.Rows * layout.Equations[e].Features.Length];
        }
    }

    /// <summary>The E step: draws a new path, and adds the final particles' statistics to those of this sweep.</summary>
    public void Draw()
    {
        foreach (var block in blocks)
        {
            foreach (int e in block.Equations)
            {
                (equations[e].LogVariance, squares[e], counts[e]) = (state.LogVariances[e], 0, 0);
                if (equations[e].Feedback is { } feedback)
                {
                    matrix!.Feedback(layout.Equations[e], state.Path, feedback);
                }
            }

            filter.SetProcesses(state.Processes[block.Values]);
            foreach (var recording in recordings)
            {
                filter.Sweep(block.Observations, state.Path[block.Values], recording.Start, recording.Rows);

                // Every final particle counts by its weight. They share all but their last rows, and those are counted once.
                int fork = filter.FirstUnsharedRow();
                Count(block, state.Path, recording.Start, recording.Start..fork, 1);
                for (int particle = 0; particle < filter.Particles; particle++)
                {
                    filter.Trace(particle, fork - order, branch[block.Values]);
                    Count(block, branch, recording.Start, fork..recording.End, filter.Weight(particle));
                }
            }
        }
    }

    /// <summary>The M step, after blending in this sweep's statistics with the step size λ.</summary>
    public void Maximise(double step)
    {
        for (int d = 0; d < statistics.Length; d++)
        {
            statistics[d].Blend(step);
            state.Processes[d] = statistics[d].Maximise(withMean: true) ?? state.Processes[d];
        }

        for (int e = 0; e < counts.Length; e++)
        {
            if (counts[e] > 0)
            {
                state.LogVariances[e] = Math.Log(double.Lerp(Math.Exp(state.LogVariances[e]), squares[e] / counts[e], step));
            }
        }
    }

    private void Count(Block block, double[][] path, int recordingStart, Range rows, double weight)
    {
        for (int d = block.Values.Start.Value; d < block.Values.End.Value; d++)
        {
            statistics[d]
                .Add(
                    path[d].AsSpan(Math.Max(recordingStart, rows.Start.Value - state.Processes[d].Drift.Order)..rows.End),
                    weight
                );
        }

        foreach (int e in layout.DriftingVariance ? [] : block.Equations)
        {
            var residuals = equations[e].Residuals(path.AsSpan(layout.Equations[e].Values), rows.Start.Value, rows.End.Value);
            squares[e] += weight * residuals.Squares;
            counts[e] += weight * residuals.Count;
        }
    }

    /// <summary>Hidden values that are drawn together.</summary>
    private sealed record Block(int[] Equations, Range Values, IObservations<T> Observations);
}
