using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Paths;

/// <summary>One coefficient's steps, weighed against its drift if it has one.</summary>
/// <param name="Segments">The steps. Under a drift they outline it.</param>
/// <param name="Drifts">Whether the drift has more evidence than they have.</param>
/// <param name="LogEvidence">That of the better of the two, against a coefficient of zero.</param>
internal sealed record SteppedPath(Segmentation Segments, bool Drifts, double LogEvidence)
{
    // In nats, what a drift owes for the two parameters that were fitted to these rows.
    private const double Parameters = 2;

    public bool Abrupt => !Drifts && Segments.Changes > 0;

    /// <summary>A prior for the steps' values that covers a smooth path's range.</summary>
    public static (double Mean, double Variance) PriorAround(Band smooth)
    {
        var (mean, variance) = smooth.Means.MeanVariance();
        return (mean, (2 * variance) + smooth.Deviations.Average(deviation => deviation * deviation) + 1e-12);
    }

    /// <summary>For response = coefficient × column + standard normal noise.</summary>
    public static SteppedPath Of(double[] response, double[] column, (double Mean, double Variance) prior, Autoregression? drift)
    {
        var segments = new Segmentation(response, column, prior.Mean, prior.Variance);
        double drifting = drift is null
            ? double.NegativeInfinity
            : Drifting(response, column, new Term(Feature.Level, prior.Mean, prior.Variance, 0, drift)) - Parameters;
        return new(segments, drifting > segments.LogEvidence, Math.Max(drifting, segments.LogEvidence));
    }

    private static double Drifting(double[] response, double[] column, Term term)
    {
        var mechanism = new Mechanism(0, [term], new Noise(0, null, Noise.Gaussian));
        var (filter, design) = (new MechanismFilter<Lanes1>(mechanism), Design.Of(mechanism, response, [column]));
        return response
            .Select(
                (value, row) => filter.Step(design, row).Value - (double.IsNaN(value) ? 0 : LogSpace.NormalDensity(value, 0, 1))
            )
            .Sum();
    }
}
