using Driftgraph.Features;

namespace Driftgraph.Saem;

/// <summary>A coefficient's mean and variance over time, each averaged over sampled paths.</summary>
internal sealed record EdgeSize(Feature Cause, int Effect, double Mean, double Variance)
{
    public double MeanSquare => (Mean * Mean) + Variance;
}
