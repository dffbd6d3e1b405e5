using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Particles;

/// <summary>A hidden series: a stationary autoregression around a mean. The paper's equation (2).</summary>
internal sealed record LatentProcess(double Mean, Autoregression Drift)
{
    /// <summary>
    /// The law of a value that has only <paramref name="known"/> values before it, as at the start of a recording.
    /// </summary>
    public Autoregression Given(int known)
    {
        if (known >= Drift.Order)
        {
            return Drift;
        }

        double[] partial = Drift.PartialCorrelations()[..known];
        return Autoregression.FromPartialCorrelations(
            partial,
            partial.Aggregate(Drift.Variance, (variance, r) => variance * (1 - (r * r)))
        );
    }
}

/// <summary>What the data say about hidden values. A span holds one vector of particles for each latent process.</summary>
internal interface IObservations<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The log density of a row's data, up to a constant, given the hidden values at that row.</summary>
    T LogWeight(int row, ReadOnlySpan<T> values);

    /// <summary>
    /// The log of any further factor that ties hidden values to those of the row before; null if there is none.
    /// </summary>
    LogLink<T>? Link => null;
}

internal delegate T LogLink<T>(ReadOnlySpan<T> values, ReadOnlySpan<T> previous);
