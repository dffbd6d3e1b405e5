using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>
/// One possible present of a mechanism: its coefficients, its volatility and the component its noise comes from.
/// </summary>
internal sealed class MechanismDraw(Rival rival, double[] state, double[] volatility, NoiseComponent component)
{
    private readonly Noise noise = rival.Mechanism.Noise;
    private double deviation = rival.Mechanism.Noise.Deviation(volatility.FirstOrDefault()),
        levelVariance = rival.LevelVariance;

    /// <summary>The underlying value that it was drawn given, if any.</summary>
    public double Underlying { get; init; } = double.NaN;

    public double NoiseVariance => noise.Moments(deviation, component).Variance;

    public IEnumerable<(Feature Feature, double Coefficient)> Parts =>
        rival.Space.Blocks.Select(block => (rival.FeatureOf(block), state[block.Start]));

    /// <summary>The variable's mean given the causes in a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Mean(Window window)
    {
        Span<double> loadings = stackalloc double[state.Length];
        rival.Fill(loadings, window);
        return noise.Moments(deviation, component).Mean + Vectors.Dot(state, loadings);
    }

    /// <summary>Its variance: that of the noise, and what missing causes add.</summary>
    public double Variance(Window window) => NoiseVariance + Doubt.Variance(window.Doubts(rival.Mechanism, rival.Space), state);

    /// <summary>Moves a drifting level by its share of a surprise, as the filter of a local level would.</summary>
    public void Learn(double surprise)
    {
        if (rival.LevelDrift is { } drift)
        {
            double gain = levelVariance / (levelVariance + NoiseVariance);
            levelVariance *= 1 - gain;
            foreach (ref double value in state.AsSpan(drift.Start, drift.Order))
            {
                value += gain * surprise;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveOn(RandomStream random)
    {
        rival.Space.Advance(state, random);
        levelVariance += rival.LevelDrift?.Process.InnovationVariance ?? 0;
        if (noise.Volatility is { } law)
        {
            law.Advance(volatility, Math.Sqrt(law.InnovationVariance) * random.NextNormal());
            deviation = noise.Deviation(volatility[0]);
        }

        component = noise.DrawComponent(random);
    }
}
