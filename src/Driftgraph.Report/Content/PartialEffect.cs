using Driftgraph.Files.Results;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Readings;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Report.Content;

/// <summary>
/// How far some terms move a variable, in its own units, at the last row's coefficients. Its level and its noise are held at their
/// medians over the recording, and every other feature at zero, which for a cause is its centre.
/// </summary>
internal sealed class PartialEffect
{
    private const int NoiseQuantiles = 400;

    private readonly MechanismPaths paths;
    private readonly Units units;
    private readonly int[] terms;
    private readonly double level,
        reach;

    // Where a bound takes up part of a push, the recorded value is averaged over these values of the noise.
    private readonly double[] noises;

    public PartialEffect(FittedRecording recording, int variable, int[] terms, double reach)
    {
        (paths, units, this.terms, this.reach) = (recording.Paths[variable], recording.State[variable].Units, terms, reach);
        level = paths.Coefficients[0].Means.Median();
        double deviation = Math.Exp(paths.LogVariance.Means.Median() / 2.0);
        noises =
        [
            .. Enumerable
                .Range(0, units.Reading.Saturates ? NoiseQuantiles : 0)
                .Select(rank => deviation * Normal.InvCDF(0, 1, (rank + 0.5) / NoiseQuantiles)),
        ];
    }

    /// <summary>The terms' sum, in standardised units, when their features have these values.</summary>
    public Estimate Sum(double[] features) => paths.Interval(terms, features, paths.LogVariance.Means.Length - 1, reach);

    /// <summary>The change that this sum makes to the variable.</summary>
    public Estimate Change(double[] features)
    {
        var (sum, start) = (Sum(features), Recorded(0));
        return new Estimate(Recorded(sum.Mean) - start, Recorded(sum.Lower) - start, Recorded(sum.Upper) - start);
    }

    private double Recorded(double push) =>
        noises.Length > 0
            ? noises.Average(noise => units.Restore(level + push + noise))
            : units.Reading.Scale.Invert(units.Scaling.Restore(level + push));
}
