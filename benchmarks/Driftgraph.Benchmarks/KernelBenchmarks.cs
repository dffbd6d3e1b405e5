using System.CommandLine;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Saem;

namespace Driftgraph.Benchmarks;

/// <summary>
/// The two hot loops at each vector width, on five variables and 1,000 rows. The ratio column is against scalar.
/// </summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class KernelBenchmarks
{
    private const int Versions = 8;
    private readonly Design design;
    private readonly Mechanism[] mechanisms;
    private readonly Action[] sweeps;

    public KernelBenchmarks()
    {
        var data = new StandardisedData(new Setting(DriftingVariance: true, 1000).Draw(seed: 1, run: 0).Table);
        Term[] terms =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(cause => new Term(new Lagged(cause, 0), 0, 0, 0, Autoregression.FirstOrder(30, 0.3))),
        ];
        mechanisms =
        [
            .. Enumerable
                .Range(0, Versions)
                .Select(k => new Mechanism(0, terms, new Noise(-0.1 * k, Autoregression.FirstOrder(30, 0.7), Noise.Gaussian))),
        ];
        design = new Design(data, mechanisms[0]);
        sweeps =
        [
            Sweeper<Lanes1>(data, false),
            Sweeper<Lanes4>(data, false),
            Sweeper<Lanes8>(data, false),
            Sweeper<Lanes8>(data, true),
        ];
    }

    public static Command Command()
    {
        var command = new Command("kernels", "Time the filter and a SAEM sweep at each vector width.");
        var job = Job.Default.WithWarmupCount(2).WithIterationCount(8).WithToolchain(InProcessEmitToolchain.Instance);
        command.SetAction(_ =>
            BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(job)).HasCriticalValidationErrors ? 1 : 0
        );
        return command;
    }

    /// <summary>The time is for one parameter vector: three drifting terms, with volatility.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Versions), BenchmarkCategory("Filter")]
    public double[] FilterScalar() => Likelihood.Of(design, mechanisms, LaneWidth.Scalar);

    [Benchmark(OperationsPerInvoke = Versions), BenchmarkCategory("Filter")]
    public double[] Filter128() => Likelihood.Of(design, mechanisms, LaneWidth.Two);

    [Benchmark(OperationsPerInvoke = Versions), BenchmarkCategory("Filter")]
    public double[] Filter256() => Likelihood.Of(design, mechanisms, LaneWidth.Four);

    [Benchmark(OperationsPerInvoke = Versions), BenchmarkCategory("Filter")]
    public double[] Filter512() => Likelihood.Of(design, mechanisms, LaneWidth.Eight);

    /// <summary>An E step and an M step over twenty coefficients and five variances, with fifteen particles.</summary>
    [Benchmark(Baseline = true), BenchmarkCategory("Sweep")]
    public void SweepScalar() => sweeps[0]();

    [Benchmark, BenchmarkCategory("Sweep")]
    public void Sweep256() => sweeps[1]();

    [Benchmark, BenchmarkCategory("Sweep")]
    public void Sweep512() => sweeps[2]();

    [Benchmark, BenchmarkCategory("Sweep")]
    public void Sweep512AsPublished() => sweeps[3]();

    private static Action Sweeper<T>(StandardisedData data, bool asPublished)
        where T : unmanaged, ILanes<T>
    {
        var variables = Enumerable.Range(0, data.Variables);
        var layout = new DenseLayout(
            variables.Select(effect => (effect, variables.Where(v => v != effect).Select(v => (Feature)new Lagged(v, 0)))),
            true
        );
        var options = new FitOptions
        {
            Saem = new SaemOptions { AsPublished = asPublished, Start = SaemStart.Random },
        };
        var start = SaemStarts.Of(data, layout, options, new Workers(1, CancellationToken.None));
        var chain = new SaemChain<T>(data, layout, start, options.Saem, new RandomStream(1, RandomPurpose.Saem));
        return () =>
        {
            chain.Draw();
            chain.Maximise(options.Saem.StepSize);
        };
    }
}
