using System.Runtime.CompilerServices;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;

namespace Driftgraph.Paths;

/// <summary>
/// A Gibbs sampler over one mechanism's hidden paths. Given the noise's variance and component at each row, the
/// coefficients are Gaussian and are drawn exactly, which mixes far better than particles would. Given the coefficients,
/// CPF-AS draws the volatility. Where a response is only known to lie in a cell, its underlying value is drawn in turn with these
/// (Albert and Chib, 1993).
/// </summary>
internal sealed class PathSampler<T>
    where T : unmanaged, ILanes<T>
{
    private const int Particles = 8;
    private readonly Design design;
    private readonly IReadOnlyList<Recording> recordings;
    private readonly RandomStream random;
    private readonly ConditionalParticleFilter<T>? particleFilter;
    private readonly double[] doubts,
        variances,
        residuals,
        underlying,
        states;
    private StateSpace space;
    private Mechanism mechanism;

    /// <summary>Starts from the volatility and the residuals that the filter sees.</summary>
    public PathSampler(Design design, IReadOnlyList<Recording> recordings, Mechanism mechanism, RandomStream random)
    {
        (this.design, this.recordings, this.random, this.mechanism) = (design, recordings, random, mechanism);
        (space, Smoother) = (StateSpace.OfCoefficients(mechanism), new KalmanSmoother(design));
        (doubts, variances, residuals, Responses) = (ByRow(), ByRow(), ByRow(), ByRow());
        (Volatility, underlying, Fitted, states) = (ByRow(), ByRow(), ByRow(), new double[design.Rows * design.States]);
        if (mechanism.Noise.Volatility is { } volatility)
        {
            particleFilter = new(1, volatility.Order, Particles, recordings.Max(recording => recording.Rows), random);
        }

        var filter = new MechanismFilter<T>(mechanism);
        for (int row = 0; row < design.Rows; row++)
        {
            var cell = design[row].Cell;
            var (mean, variance) = cell.IsPoint ? default : filter.State.Coefficients.Project(design[row].Loadings);
            filter.Step(design, row);
            Volatility[row] = filter.ExpectedVolatility;
            variance += Math.Pow(mechanism.Noise.Deviation(Volatility[row]), 2);
            underlying[row] = IsExact(row)
                ? design[row].Response
                : TruncatedNormal.Draw(cell.Low, cell.High, mean, variance, random);
            foreach (var doubt in design[row].Doubts)
            {
                doubts[row] += doubt.Size * doubt.Size;
            }

            SetNoise(row, mechanism.Noise.Deviation(Volatility[row]), Noise.Gaussian[0]);
        }
    }

    /// <summary>The parameters, which SAEM may change between sweeps.</summary>
    public Mechanism Mechanism
    {
        get => mechanism;
        set => (mechanism, space) = (value, StateSpace.OfCoefficients(value));
    }

    /// <summary>Prepared for the noise that the last coefficients were drawn under.</summary>
    public KalmanSmoother Smoother { get; }

    /// <summary>The drawn departure of the log variance from its mean.</summary>
    public double[] Volatility { get; }

    /// <summary>The sum of the terms under the drawn coefficients.</summary>
    public double[] Fitted { get; }

    /// <summary>Each underlying value less the mean of its drawn noise component.</summary>
    public double[] Responses { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawCoefficients()
    {
        Smoother.Prepare(space, variances);
        Smoother.Draw(Responses, random, states);
        for (int row = 0; row < design.Rows; row++)
        {
            ReadOnlySpan<double> state = states.AsSpan(row * design.States, design.States);
            Fitted[row] = Vectors.Dot(state, design[row].Loadings);
            residuals[row] = underlying[row] - Fitted[row];
            doubts[row] = Doubt.Variance(design[row].Doubts, state);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawNoise()
    {
        var noise = mechanism.Noise;
        if (particleFilter is not null)
        {
            var observations = new NoiseObservations<T>(noise, residuals, doubts);
            particleFilter.SetProcesses([new LatentProcess(0, noise.Volatility!)]);
            foreach (var recording in recordings)
            {
                particleFilter.Sweep(observations, [Volatility], recording.Start, recording.Rows);
            }
        }

        double[] weights = new double[noise.Shape.Length];
        for (int row = 0; row < design.Rows; row++)
        {
            double deviation = noise.Deviation(Volatility[row]);
            var component =
                noise.IsGaussian || double.IsNaN(residuals[row]) ? noise.Shape[0] : DrawComponent(row, deviation, weights);
            if (!IsExact(row))
            {
                var ((low, high), (mean, variance)) = (design[row].Cell, noise.Moments(deviation, component));
                underlying[row] = TruncatedNormal.Draw(low, high, Fitted[row] + mean, variance + doubts[row], random);
            }

            SetNoise(row, deviation, component);
        }
    }

    /// <summary>The drawn path of the sum of some blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Path(Predicate<StateBlock> include)
    {
        double[] path = ByRow();
        foreach (var block in space.Blocks.FindAll(include))
        {
            for (int row = 0; row < path.Length; row++)
            {
                path[row] += states[(row * design.States) + block.Start];
            }
        }

        return path;
    }

    private double[] ByRow() => new double[design.Rows];

    private bool IsExact(int row) => design[row].Cell.IsPoint || double.IsNaN(design[row].Response);

    private NoiseComponent DrawComponent(int row, double deviation, double[] weights)
    {
        var (shape, cell) = (mechanism.Noise.Shape, design[row].Cell);
        double top = double.MinValue;
        for (int k = 0; k < shape.Length; k++)
        {
            var (mean, variance) = mechanism.Noise.Moments(deviation, shape[k]);
            weights[k] = TruncatedNormal.LogLikelihood(cell.Low, cell.High, Fitted[row] + mean, variance + doubts[row]);
            top = Math.Max(top, weights[k]);
        }

        for (int k = 0; k < shape.Length; k++)
        {
            weights[k] = shape[k].Weight * Math.Exp(weights[k] - top);
        }

        return shape[random.NextIndex(weights)];
    }

    private void SetNoise(int row, double deviation, NoiseComponent component)
    {
        var (mean, variance) = mechanism.Noise.Moments(deviation, component);
        (Responses[row], variances[row]) = (underlying[row] - mean, variance + doubts[row]);
    }
}
