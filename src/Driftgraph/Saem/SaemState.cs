using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Particles;
using Driftgraph.Readings;

namespace Driftgraph.Saem;

/// <summary>The paper's parameters θ, and one path of its hidden variables.</summary>
/// <param name="Processes">The law of each hidden value.</param>
/// <param name="LogVariances">Each equation's log variance, used if variances do not drift.</param>
/// <param name="Path">By hidden value, then row.</param>
internal sealed record SaemState(LatentProcess[] Processes, double[] LogVariances, double[][] Path)
{
    /// <summary>The prior variance of a long-run mean that is left to the filter: wide, for standardised data.</summary>
    public const double VagueVariance = 1;

    /// <summary>
    /// One equation's parameters as a mechanism. It gains a constant level, which the paper's centred data do without.
    /// </summary>
    public Mechanism ToMechanism(StandardisedData data, DenseLayout layout, int index)
    {
        var equation = layout.Equations[index];
        var terms = equation.Features.Zip(Processes[equation.Values], (cause, law) => new Term(cause, law.Mean, 0, 0, law.Drift));
        var noise = layout.DriftingVariance
            ? new Noise(Processes[equation.LogVariance].Mean, Processes[equation.LogVariance].Drift, Noise.Gaussian)
            : new Noise(LogVariances[index], null, Noise.Gaussian);
        return new Mechanism(
            equation.Effect,
            [new Term(Feature.Level, 0, VagueVariance, 0, null), .. terms],
            noise with
            {
                Rounding = data.Roundings[equation.Effect],
            }
        );
    }
}
