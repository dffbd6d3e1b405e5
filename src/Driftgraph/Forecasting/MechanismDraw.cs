using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>
/// One possible present of a mechanism: its coefficients, its volatility and the component its noise comes from.
/// </summary>
internal sealed class MechanismDraw(
    Mechanism mechanism,
    StateSpace space,
    double[] state,
    double[] volatility,
    NoiseComponent component
)
{
    /// <summary>The underlying value that it was drawn given, if any.</summary>
    public double Underlying { get; init; } = double.NaN;

    /// <summary>The variance of the level, about which <see cref="Learn"/> learns.</summary>
    public double LevelVariance { get; set; }

    public double NoiseVariance => mechanism.Noise.Moments(Deviation, component).Variance;

    public IEnumerable<(Feature Feature, double Coefficient)> Parts =>
        space.Blocks.Select(block => (mechanism.Terms[block.Term].Feature, state[block.Start]));

    /// <summary>The states of the level's drift, if it has one.</summary>
    public StateBlock? LevelDrift { get; init; }

    private double Deviation { get; set; } = mechanism.Noise.Deviation(volatility.FirstOrDefault());

    /// <summary>The variable's mean given the causes in a window.</summary>
    public double Mean(Window window)
    {
        double sum = mechanism.Noise.Moments(Deviation, component).Mean;
        foreach (var block in space.Blocks)
        {
            sum += state[block.Start] * window[mechanism.Terms[block.Term].Feature];
        }

        return sum;
    }

    /// <summary>Its variance: that of the noise, and what missing causes add.</summary>
    public double Variance(Window window) =>
        NoiseVariance + (window.Doubts(mechanism, space)?.Sum(doubt => Math.Pow(Vectors.Dot(doubt, state), 2)) ?? 0);

    /// <summary>Moves a drifting level by its share of a surprise, as the filter of a local level would.</summary>
    public void Learn(double surprise)
    {
        if (LevelDrift is { } drift)
        {
            double gain = LevelVariance / (LevelVariance + NoiseVariance);
            LevelVariance *= 1 - gain;
            foreach (ref double value in state.AsSpan(drift.Start, drift.Order))
            {
                value += gain * surprise;
            }
        }
    }

    public void MoveOn(RandomStream random)
    {
        var noise = mechanism.Noise;
        space.Advance(state, random);
        LevelVariance += LevelDrift?.Process.InnovationVariance ?? 0;
        if (noise.Volatility is { } law)
        {
            law.Advance(volatility, Math.Sqrt(law.InnovationVariance) * random.NextNormal());
            Deviation = noise.Deviation(volatility[0]);
        }

        component = noise.DrawComponent(random);
    }
}
