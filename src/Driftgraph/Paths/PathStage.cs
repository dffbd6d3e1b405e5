using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;
using Driftgraph.Readings;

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
    private const int WarmUpSweeps = 25,
        RefiningSweeps = 35,
        AveragingSweeps = 200;

    // Conditional means vary little from sweep to sweep. Covariances vary less, and cost many sweeps.
    private const int SweepsPerSmoothing = 5,
        SweepsPerCovariance = 25;

    private readonly Design design = new(data, start);

    // A constant variance has no path to sample, but its logarithm is known only to within this variance.
    private readonly double levelUncertainty = start.Noise.Volatility is null
        ? 2.0 / data.Response(start.Effect).Count(double.IsFinite)
        : 0;

    public FittedMechanism Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var sampler = new PathSampler<T>(
            design,
            data.Recordings,
            start,
            new RandomStream(seed, RandomPurpose.Paths, start.Effect)
        );
        AutoregressionStatistics[] statistics =
        [
            .. start
                .Terms.Select(term => term.Drift)
                .Append(start.Noise.Volatility)
                .Select(drift => new AutoregressionStatistics(drift?.Order ?? 0)),
        ];
        for (int sweep = -WarmUpSweeps; sweep < RefiningSweeps; sweep++)
        {
            sampler.DrawCoefficients();
            sampler.DrawNoise();
            if (refine && sweep >= 0)
            {
                // Steps of 1/k average the sweeps: the start is close, so there is no distance to cover.
                sampler.Mechanism = Maximise(sampler, statistics, 1.0 / (sweep + 1));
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
                correlation[i, j] =
                    i == j ? 1
                    : scale > 0 ? Math.Clamp(covariance[i, j] / scale, -1, 1)
                    : 0;
            }
        }

        return correlation;
    }

    /// <summary>
    /// The M step, with statistics for each term and then for the volatility. A level or a season is too near a unit root to gain by it.
    /// </summary>
    private Mechanism Maximise<T>(PathSampler<T> sampler, AutoregressionStatistics[] statistics, double step)
        where T : unmanaged, ILanes<T>
    {
        Autoregression? Refined(Autoregression? drift, AutoregressionStatistics own, Func<double[]> drawn)
        {
            if (drift is null)
            {
                return null;
            }

            double[] path = drawn();
            foreach (var recording in data.Recordings)
            {
                own.Add(path.AsSpan(recording.Start, recording.Rows));
            }

            own.Blend(step);
            return own.Maximise(withMean: false)?.Drift ?? drift;
        }

        var (effect, terms, noise) = sampler.Mechanism;
        double[] DriftOf(int term) => sampler.Path(block => block.Term == term && block.Part == Part.Drift);
        return new Mechanism(
            effect,
            [
                .. terms.Select(
                    (term, k) =>
                        !term.Feature.HasCause ? term : term with { Drift = Refined(term.Drift, statistics[k], () => DriftOf(k)) }
                ),
            ],
            noise with
            {
                Volatility = Refined(noise.Volatility, statistics[^1], () => sampler.Volatility),
            }
        );
    }

    private MechanismPaths Average<T>(PathSampler<T> sampler)
        where T : unmanaged, ILanes<T>
    {
        var space = StateSpace.OfCoefficients(sampler.Mechanism);
        int terms = start.Terms.Length;
        BandAverage[] coefficients = [.. start.Terms.Select(_ => new BandAverage(design.Rows))];
        var logVariance = new BandAverage(design.Rows);
        var pooled = new SymmetricMatrix(terms);
        double[] states = new double[design.Rows * design.States],
            variances = new double[design.Rows * terms],
            means = new double[terms];

        void Take(int row, SymmetricMatrix covariance)
        {
            Vectors.AddScaled(pooled.Packed, covariance.Packed, 1);
            for (int k = 0; k < terms; k++)
            {
                variances[(row * terms) + k] = covariance[k, k];
            }
        }

        void AddMeans()
        {
            sampler.Smoother.Mean(sampler.Responses, states);
            for (int row = 0; row < design.Rows; row++)
            {
                space.Coefficients(states.AsSpan(row * design.States), means);
                for (int k = 0; k < terms; k++)
                {
                    coefficients[k].Add(row, means[k], variances[(row * terms) + k]);
                }
            }
        }

        for (int sweep = 0; sweep < AveragingSweeps; sweep++)
        {
            sampler.DrawCoefficients();
            if (sweep % SweepsPerCovariance == 0)
            {
                sampler.Smoother.Covariances(terms, Take);
            }

            if (sweep % SweepsPerSmoothing == 0)
            {
                AddMeans();
            }

            sampler.DrawNoise();
            for (int row = 0; row < design.Rows; row++)
            {
                logVariance.Add(row, sampler.Mechanism.Noise.LogVariance + sampler.Volatility[row], levelUncertainty);
            }

            afterSweep();
        }

        return new MechanismPaths(
            [.. coefficients.Select(average => average.ToBand())],
            logVariance.ToBand(),
            Correlation(pooled)
        );
    }
}
