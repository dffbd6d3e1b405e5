using Driftgraph.Numerics;
using Driftgraph.Readings;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Forecasting.Pooling;

/// <summary>
/// Moves and stretches the graph's draws of an underlying value about their <paramref name="Centre"/>. They keep their shape, and
/// their ranks, so a future stays one path through all variables and steps.
/// </summary>
/// <param name="Centre">The mean of the draws.</param>
/// <param name="Width">The width of their 90% range.</param>
/// <param name="Shift">What is added to them.</param>
/// <param name="Stretch">The factor on their distances from the centre.</param>
internal sealed record Calibration(double Centre, double Width, double Shift, double Stretch)
{
    // The width of a 90% range over the mean absolute error: 4.1 for a normal, and about the same for heavier tails. It is a little
    // less here, since the members' disagreement and a short record both add to it.
    private const double WidthPerError = 3.9,
        WidthPerDeviation = 3.44;

    // In standard deviations of the data.
    private const double WidestRange = 20;

    private const double MostStretch = 10;
    private const int Quantiles = 400,
        Bisections = 14;

    public static Calibration None { get; } = new(0, 0, 0, 1);

    /// <summary>Whether the draws range so far beyond the data that they have no shape worth moving.</summary>
    public bool HasRunOff => Width > WidestRange;

    /// <summary>The calibration of some draws that changes nothing.</summary>
    public static Calibration Of(double[] sorted)
    {
        var (mean, lower, upper) = Estimate.OfSorted(sorted, Estimate.DefaultLevel);
        return new Calibration(mean, upper - lower, 0, 1);
    }

    /// <summary>The mean of what would be recorded for some draws, in its own units. It is taken at even quantiles, to be quick.</summary>
    public double RecordedMean(double[] sorted, Units units)
    {
        int count = Math.Min(Quantiles, sorted.Length);
        double[] recorded = new double[count];
        for (int k = 0; k < count; k++)
        {
            recorded[k] = units.Restore(Apply(SortedArrayStatistics.Quantile(sorted, (k + 0.5) / count)));
        }

        return Estimate.OfSorted(recorded, Estimate.DefaultLevel).Mean;
    }

    /// <summary>
    /// The stretch to the geometric mean of the graph's own width and the one that the pool's record suggests. Beside a bound,
    /// recorded errors say little of the underlying width, and the graph's stands.
    /// </summary>
    public double StretchFor(double expectedError, Units units) =>
        Width > 0
        && units.Cell(units.Record(Centre - (Width / 2))).Width + units.Cell(units.Record(Centre + (Width / 2))).Width < Width
            ? Math.Clamp(Math.Sqrt(WidthPerError * expectedError / Width), 1 / MostStretch, MostStretch)
            : 1;

    /// <summary>This calibration, stretched, widened by the members' disagreement, and moved to their weighted mean.</summary>
    public Calibration Toward(double[] opinions, double[] weights, double stretch, double[] sorted, Units units)
    {
        double[] standardised = Array.ConvertAll(opinions, units.Standardise);
        double middle = Vectors.Dot(weights, standardised),
            disagreement = Math.Sqrt(weights.Zip(standardised, (weight, value) => weight * Math.Pow(value - middle, 2)).Sum()),
            mean = Vectors.Dot(weights, opinions),
            guess = units.Standardise(mean) - units.Standardise(opinions[0]);
        var moved = this with
        {
            Shift = guess,
            Stretch = Width > 0 ? double.Hypot(stretch, WidthPerDeviation * disagreement / Width) : 1,
        };
        if (units.Reading is { Scale.Kind: ScaleKind.Linear, Saturates: false })
        {
            return moved;
        }

        double step = Math.Abs(guess) + (moved.Stretch * Width);
        for (int bisection = 0; bisection < Bisections; bisection++)
        {
            moved = moved with { Shift = moved.Shift + ((step /= 2) * Math.Sign(mean - moved.RecordedMean(sorted, units))) };
        }

        return moved;
    }

    /// <summary>
    /// This calibration for draws that are given something. The pool knows nothing of that, so it counts only for the share of
    /// the variance that is left, as a shift in a normal prior does in its posterior.
    /// </summary>
    public Calibration Given(Calibration conditional)
    {
        double share = Width > 0 ? Math.Min(1, Math.Pow(conditional.Width / Width, 2)) : 1;
        return conditional with { Shift = share * Shift, Stretch = Math.Pow(Stretch, share) };
    }

    public double Apply(double value) => value + Shift + ((Stretch - 1) * (value - Centre));

    public double Invert(double value) => Centre + ((value - Shift - Centre) / Stretch);
}
