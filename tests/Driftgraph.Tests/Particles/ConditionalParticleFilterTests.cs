using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;
using Driftgraph.Paths;
using Driftgraph.Readings;
using Driftgraph.Saem;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Particles;

public class ConditionalParticleFilterTests
{
    private const int Rows = 12;
    private static readonly StandardisedData Pair = new(
        Draw(Rows, 1, Variable(0, Steady()), Variable(1, Steady(), Drifting(0))).Table
    );

    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 15)]
    [InlineData(3, 20)]
    public void Sweeps_sample_the_exact_smoother(int order, int particles)
    {
        var process = Process(order, 0.4);
        var exact = new DenseGaussian(
            Pair,
            new Mechanism(1, [new Term(new Lagged(0, 0), 0.4, 0, 0, process.Drift)], Steady(0.5))
        );
        var observations = new EquationObservations<Lanes8>(Pair, new Equation(1, [new Lagged(0, 0)], 0..1), new SaemOptions())
        {
            LogVariance = Math.Log(0.5),
        };

        double[][] paths = Sample(observations, process, particles, 12_000);

        foreach (int row in (int[])[0, 1, 5, Rows - 1])
        {
            MonteCarlo.AssertMean(exact.Mean(0, row), paths.Select(path => path[row]));
            MonteCarlo.AssertMean(
                exact.Covariance(0, 0, row),
                paths.Select(path => Math.Pow(path[row] - exact.Mean(0, row), 2)),
                "The variance"
            );
        }
    }

    /// <summary>Geweke's test: alternating a sweep with fresh data from the current path must leave the prior.</summary>
    [Theory]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(2, false)]
    public void With_regenerated_or_missing_data_sweeps_reproduce_the_prior(int order, bool regenerate)
    {
        var (process, random) = (Process(order, -0.5), Random(2));
        double[] residuals = [.. Enumerable.Repeat(double.NaN, Rows)],
            autocovariances = DenseGaussian.Autocovariances(process.Drift, 3);
        void Regenerate(double[] path)
        {
            for (int row = 0; row < Rows && regenerate; row++)
            {
                residuals[row] = Math.Exp(path[row] / 2) * random.NextNormal();
            }
        }

        double[][] paths = Sample(
            new NoiseObservations<Lanes4>(Steady(), residuals, new double[Rows]),
            process,
            6,
            30_000,
            Regenerate
        );

        foreach (int row in (int[])[0, 6, Rows - 3])
        {
            MonteCarlo.AssertMean(process.Mean, paths.Select(path => path[row]));
            Assert.All(autocovariances.Index(), lag =>
                MonteCarlo.AssertMean(
                    lag.Item,
                    paths.Select(path => (path[row] - process.Mean) * (path[row + lag.Index] - process.Mean)),
                    $"The covariance at lag {lag.Index}"
                )
            );
        }
    }

    [Fact]
    public void With_both_SCAD_penalties_sweeps_sample_the_penalised_posterior()
    {
        var (process, random, options) = (Process(1, 0.2), Random(3), new SaemOptions { Scad = 0.4, ScadSteps = 1.5 });
        var observations = new EquationObservations<Lanes1>(Pair, new Equation(1, [new Lagged(0, 0)], 0..1), options)
        {
            LogVariance = 1.5,
        };
        double Roughness(double[] path) => path.Zip(path.Skip(1), (a, b) => Math.Abs(a - b)).Average();

        // Importance sampling from the prior, with the paper's three cases written out.
        static double Penalty(double b, double lambda) =>
            (b = Math.Abs(b)) <= lambda ? lambda * b
            : b <= 3.7 * lambda ? -((b * b) - (2 * 3.7 * lambda * b) + (lambda * lambda)) / (2 * 2.7)
            : 4.7 * lambda * lambda / 2;
        double total = 0,
            size = 0,
            roughness = 0;
        for (int draw = 0; draw < 100_000; draw++)
        {
            double[] path = PriorPath(process, random);
            double weight = Math.Exp(
                path.Select(
                        (b, row) =>
                            -Penalty(b, options.Scad)
                            - (
                                row == 0
                                    ? 0
                                    : Penalty(b - path[row - 1], options.ScadSteps)
                                        + (0.5 * Math.Pow(Pair.Values(1)[row] - (b * Pair.Values(0)[row]), 2) / Math.Exp(1.5))
                            )
                    )
                    .Sum()
            );
            (total, size, roughness) = (
                total + weight,
                size + (weight * path.Average(Math.Abs)),
                roughness + (weight * Roughness(path))
            );
        }

        double[][] paths = Sample(observations, process, 4, 5000);

        MonteCarlo.AssertMean(size / total, paths.Select(path => path.Average(Math.Abs)));
        MonteCarlo.AssertMean(roughness / total, paths.Select(Roughness));
    }

    [Theory]
    [InlineData(15)]
    [InlineData(21)]
    public void Every_width_draws_the_same_path(int particles)
    {
        double[] Last<T>()
            where T : unmanaged, ILanes<T> =>
            Sample(
                new EquationObservations<T>(Pair, new Equation(1, [new Lagged(0, 0)], 0..1), new SaemOptions { ScadSteps = 0.5 }),
                Process(2, 0),
                particles,
                20
            )[^1];

        double[] scalar = Last<Lanes1>();

        Assert.All([Last<Lanes2>(), Last<Lanes4>(), Last<Lanes8>()], path =>
            Assert.All(path.Zip(scalar), pair => Assert.Equal(pair.Second, pair.First, 1e-9))
        );
    }

    private static LatentProcess Process(int order, double mean) =>
        new(mean, Autoregression.FromPartialCorrelations(new[] { 0.8, -0.6, 0.4 }[..order], 0.1));

    private static double[] PriorPath(LatentProcess process, RandomStream random)
    {
        double[] recent = process.Drift.StationaryCovariance().Factor().Draw(random);
        return
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(_ =>
                {
                    process.Drift.Advance(recent, Math.Sqrt(process.Drift.InnovationVariance) * random.NextNormal());
                    return process.Mean + recent[0];
                }),
        ];
    }

    private static double[][] Sample<T>(
        IObservations<T> observations,
        LatentProcess process,
        int particles,
        int sweeps,
        Action<double[]> beforeSweep = null
    )
        where T : unmanaged, ILanes<T>
    {
        var filter = new ConditionalParticleFilter<T>(1, process.Drift.Order, particles, Rows, Random(4));
        filter.SetProcesses([process]);
        double[] path = PriorPath(process, Random(5));
        return
        [
            .. Enumerable
                .Range(0, sweeps)
                .Select(_ =>
                {
                    beforeSweep?.Invoke(path);
                    filter.Sweep(observations, [path], 0, Rows);
                    return path.ToArray();
                }),
        ];
    }
}
