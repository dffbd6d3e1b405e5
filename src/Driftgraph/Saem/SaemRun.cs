using Driftgraph.Numerics;
using Driftgraph.Particles;
using Driftgraph.Readings;

namespace Driftgraph.Saem;

/// <param name="State">The final parameters and path.</param>
/// <param name="Sizes">Each coefficient's size over the closing sweeps.</param>
/// <param name="Trace">The parameters along the way.</param>
/// <param name="Unsettled">The hidden value that was still moving most when the sweeps ran out; null if all had settled.</param>
internal sealed record SaemOutcome(
    SaemState State,
    EdgeSize[] Sizes,
    List<(int Sweep, LatentProcess[] Processes)> Trace,
    int? Unsettled
);

/// <summary>
/// The schedule of a SAEM run: sweeps with a constant step until the parameters settle, then closing sweeps whose steps
/// decay. What it keeps does not grow with the number of sweeps.
/// </summary>
internal sealed class SaemRun(
    StandardisedData data,
    DenseLayout layout,
    SaemState state,
    SaemOptions options,
    RandomStream random,
    Action<double> afterSweep
) : ILaneKernel<SaemOutcome>
{
    private const int SweepsPerWindow = 200,
        MostClosingSweeps = 200,
        MostTracePoints = 400;

    // Settled means that, from one window to the next, no process's average root mean square moves by more than this.
    private const double AbsoluteTolerance = 0.015,
        RelativeTolerance = 0.05;

    private readonly List<(int Sweep, LatentProcess[] Processes)> trace = [];
    private int sweeps,
        traceStride = 1;

    /// <summary>Runs SAEM from the start that the options name, reporting the share of the most sweeps that is done.</summary>
    public static SaemOutcome Start(
        StandardisedData data,
        DenseLayout layout,
        FitOptions options,
        Workers workers,
        Action<double> report
    )
    {
        var random = new RandomStream(options.Seed, RandomPurpose.Saem);
        return workers.Width.Run(
            new SaemRun(data, layout, SaemStarts.Of(data, layout, options, workers), options.Saem, random, done =>
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                report(done);
            })
        );
    }

    public SaemOutcome Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var chain = new SaemChain<T>(data, layout, state, options, random);
        int closing = Math.Clamp(options.Sweeps / 5, 1, MostClosingSweeps),
            moving = options.Sweeps - closing;
        int windows = Math.Max(2, moving / SweepsPerWindow);
        double[]? previous = null;
        int? unsettled = null;
        for (int window = 1; window <= windows; window++)
        {
            double[] current = AverageOver((window * moving / windows) - sweeps, _ => Sweep(chain, options.StepSize), Magnitudes);
            if (previous is not null && (unsettled = Worst(previous, current)) is null)
            {
                break;
            }

            previous = current;
        }

        double[] moments = AverageOver(
            closing,
            k => Sweep(chain, options.StepSize * Math.Pow(k + 1, -options.StepDecay)),
            PathMoments
        );
        EdgeSize[] sizes =
        [
            .. layout.Coefficients.Select(c => new EdgeSize(
                c.Feature,
                c.Effect,
                moments[2 * c.Index],
                moments[(2 * c.Index) + 1]
            )),
        ];
        return new SaemOutcome(
            state,
            sizes,
            trace[^1].Sweep == sweeps ? trace : [.. trace, (sweeps, [.. state.Processes])],
            unsettled
        );
    }

    private static double[] AverageOver(int count, Action<int> step, Func<double[]> measure)
    {
        double[]? average = null;
        for (int k = 0; k < count; k++)
        {
            step(k);
            double[] values = measure();
            Vectors.AddScaled(average ??= new double[values.Length], values, 1.0 / count);
        }

        return average!;
    }

    /// <summary>Only coefficients decide the graph, so only they must settle.</summary>
    private int? Worst(double[] previous, double[] current)
    {
        double Excess(int d) => Math.Abs(current[d] - previous[d]) - AbsoluteTolerance - (RelativeTolerance * current[d]);
        return layout
            .Coefficients.Select(c => c.Index)
            .Where(d => Excess(d) > 0)
            .OrderByDescending(Excess)
            .Cast<int?>()
            .FirstOrDefault();
    }

    private double[] Magnitudes() => Array.ConvertAll(state.Processes, p => Math.Sqrt((p.Mean * p.Mean) + p.Drift.Variance));

    /// <summary>The mean and the variance over time of each sampled path, in turn.</summary>
    private double[] PathMoments() =>
        [
            .. state.Path.SelectMany(path =>
            {
                double mean = path.Average();
                return new[] { mean, (Vectors.Dot(path, path) / path.Length) - (mean * mean) };
            }),
        ];

    private void Sweep<T>(SaemChain<T> chain, double step)
        where T : unmanaged, ILanes<T>
    {
        chain.Draw();
        chain.Maximise(step);
        if (sweeps++ == 0 || sweeps % traceStride == 0)
        {
            trace.Add((sweeps, [.. state.Processes]));
        }

        if (trace.Count > MostTracePoints)
        {
            traceStride *= 2;
            trace.RemoveAll(point => point.Sweep > 1 && point.Sweep % traceStride != 0);
        }

        afterSweep((double)sweeps / options.Sweeps);
    }
}
