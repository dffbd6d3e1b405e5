using Driftgraph.Data;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;

namespace Driftgraph.Paths;

internal sealed record FittedMechanism(Mechanism Mechanism, MechanismPaths Paths);

/// <summary>Refines a mechanism's drift by SAEM, then averages its paths over further sweeps.</summary>
/// <param name="data">The data.</param>
/// <param name="start">The mechanism, with parameters that are already near their best.</param>
/// <param name="refine">Whether to refine them.</param>
/// <param name="seed">The fit's seed.</param>
/// <param name="afterSweep">Called <see cref="Sweeps"/> times; it may throw to cancel.</param>
internal sealed class PathStage(StandardisedData data, Mechanism start, bool refine, int seed, Action afterSweep)
    : ILaneKernel<FittedMechanism>
{
    public const int Sweeps = WarmUpSweeps + RefiningSweeps + AveragingSweeps;
    private const int WarmUpSweeps = 25, RefiningSweeps = 35, AveragingSweeps = 200;

    // Conditional means and covariances vary little from sweep to sweep, and cost more than a sweep does.
    private const int SweepsPerSmoothing = 5;

    private readonly Design design = new(data, start);

    public FittedMechanism Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var sampler = new PathSampler<T>(design, data.Recordings, start, new RandomStream(seed, RandomPurpose.Paths, start.Effect));
        var drifts = StateSpace.OfCoefficients(start).Blocks.Where(block => block.Part == Part.Drift).ToDictionary(block => block.Term);
        var statistics = drifts.ToDictionary(drift => drift.Key, drift => new AutoregressionStatistics(drift.Value.Order));
        var volatilityStatistics = new AutoregressionStatistics(start.Noise.Volatility?.Order ?? 0);
        for (int sweep = -WarmUpSweeps; sweep < RefiningSweeps; sweep++)
        {
            sampler.DrawCoefficients();
            sampler.DrawNoise();
            if (refine && sweep >= 0)
            {
                // Steps of 1/k average the sweeps: the start is close, so there is no distance to cover.
                double step = 1.0 / (sweep + 1);
                var current = sampler.Mechanism;
                sampler.Mechanism = current with
                {
                    Terms = [.. current.Terms.Select((term, k) => term.Drift is null ? term
                        : term with { Drift = Refined(term.Drift, statistics[k], Column(sampler.States, drifts[k].Start), step) })],
                    Noise = current.Noise.Volatility is not { } volatility ? current.Noise
                        : current.Noise with { Volatility = Refined(volatility, volatilityStatistics, sampler.Volatility, step) },
                };
            }

            afterSweep();
        }

        return new FittedMechanism(sampler.Mechanism, Average(sampler));
    }

    private static SymmetricMatrix Correlation(SymmetricMatrix covariance)
    {
        var correlation = new SymmetricMatrix(covariance.Size);
        for (int i = 0; i < covariance.Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double scale = Math.Sqrt(covariance[i, i] * covariance[j, j]);
                correlation[i, j] = i == j ? 1 : scale > 0 ? Math.Clamp(covariance[i, j] / scale, -1, 1) : 0;
            }
        }

        return correlation;
    }

    private double[] Column(double[] states, int state)
    {
        double[] column = new double[design.Rows];
        for (int row = 0; row < column.Length; row++)
        {
            column[row] = states[(row * design.States) + state];
        }

        return column;
    }

    private Autoregression Refined(Autoregression current, AutoregressionStatistics statistics, double[] path, double step)
    {
        foreach (var recording in data.Recordings)
        {
            statistics.Add(path.AsSpan(recording.Start, recording.Rows));
        }

        statistics.Blend(step);
        return statistics.Maximise(withMean: false)?.Drift ?? current;
    }

    private MechanismPaths Average<T>(PathSampler<T> sampler)
        where T : unmanaged, ILanes<T>
    {
        var space = StateSpace.OfCoefficients(sampler.Mechanism);
        int terms = start.Terms.Length;
        BandAverage[] coefficients = [.. start.Terms.Select(_ => new BandAverage(design.Rows))];
        var logVariance = new BandAverage(design.Rows);
        var pooled = new SymmetricMatrix(terms);
        double[] states = new double[design.Rows * design.States], means = new double[terms];

        void Take(int row, SymmetricMatrix covariance)
        {
            space.Coefficients(states.AsSpan(row * design.States), means);
            Vectors.AddScaled(pooled.Packed, covariance.Packed, 1);
            for (int k = 0; k < terms; k++)
            {
                coefficients[k].Add(row, means[k], covariance[k, k]);
            }
        }

        for (int sweep = 0; sweep < AveragingSweeps; sweep++)
        {
            sampler.DrawCoefficients();
            if (sweep % SweepsPerSmoothing == 0)
            {
                sampler.Smoother.Mean(sampler.Responses, states);
                sampler.Smoother.Covariances(terms, Take);
            }

            sampler.DrawNoise();
            for (int row = 0; row < design.Rows; row++)
            {
                logVariance.Add(row, sampler.Mechanism.Noise.LogVariance + sampler.Volatility[row], LevelUncertainty);
            }

            afterSweep();
        }

        return new MechanismPaths([.. coefficients.Select(average => average.ToBand())], logVariance.ToBand(), Correlation(pooled));
    }

    /// <summary>A constant variance has no path to sample, but its logarithm is known only to within this variance.</summary>
    private double LevelUncertainty { get; } =
        start.Noise.Volatility is null ? 2.0 / data.Response(start.Effect).Count(double.IsFinite) : 0;
}
