using Driftgraph.Data;
using Driftgraph.Numerics;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Readings;

/// <summary>The way between a variable's own units and standardised ones, in one recording: its scale, then its scaling.</summary>
internal sealed class Units
{
    // Standardised values are this near to a bound only by rounding error.
    private const double Tolerance = 1e-10;

    // In standard deviations: how far a normal value strays.
    private const int Reach = 6;

    private readonly Interval bounds;

    public Units(Reading reading, Scaling scaling)
    {
        (Reading, Scaling) = (reading, scaling);
        bounds = Standardise(reading.Bounds);
    }

    public Reading Reading { get; }

    public Scaling Scaling { get; }

    /// <summary>A standard deviation in the variable's own units, at its centre.</summary>
    public double Deviation => RawPerUnit(0);

    /// <summary>How far apart two recorded values can lie with nothing between; zero if the reading is exact.</summary>
    public double Jump => Reading.IsExact ? 0 : Math.Max(Deviation, Reading.Resolution.Cell(Restore(0)).Width);

    public double Standardise(double raw) => Scaling.Standardise(Reading.Scale.Apply(raw));

    /// <summary>What is recorded for an underlying standardised value, in the variable's own units.</summary>
    public double Restore(double underlying)
    {
        var (floor, ceiling) = Reading.Bounds;
        double held =
            underlying <= bounds.Low + Tolerance ? floor
            : underlying >= bounds.High - Tolerance ? ceiling
            : Unrounded(underlying);
        return Math.Clamp(Reading.Resolution.Round(held), floor, ceiling);
    }

    /// <summary>The same, standardised.</summary>
    public double Record(double underlying) => Reading.IsExact ? underlying : Standardise(Restore(underlying));

    /// <summary>The underlying values that are recorded as a standardised value is.</summary>
    public Interval Cell(double value) =>
        Reading.IsExact || double.IsNaN(value) || (Reading.Cell(Restore(value)) is var cell && cell.IsPoint)
            ? new Interval(value, value)
            : Standardise(cell);

    /// <summary>The mean of a normal underlying value, given that it was recorded as a standardised <paramref name="value"/>.</summary>
    public double Underlying(double value, double mean, double variance)
    {
        var (cell, deviation) = (Cell(value), Math.Sqrt(variance));
        if (cell.IsPoint)
        {
            return value;
        }

        TruncatedNormal.Between<Lanes1>((cell.Low - mean) / deviation, (cell.High - mean) / deviation, out var moments);
        return mean + (deviation * moments.First.Value);
    }

    /// <summary>
    /// The share of an exact value's information about that mean which the recorded one holds. A 0 that was all but certain holds none.
    /// </summary>
    public double Information(double value, double mean, double deviation)
    {
        var cell = Cell(value);
        if (cell.IsPoint)
        {
            return 1;
        }

        TruncatedNormal.Between<Lanes1>((cell.Low - mean) / deviation, (cell.High - mean) / deviation, out var moments);
        return Math.Clamp((moments.First.Value * moments.First.Value) - moments.Second.Value, Tolerance, 1);
    }

    /// <summary>The variable's own units for one standardised unit, at a standardised value.</summary>
    public double RawPerUnit(double value) => Scaling.Scale / Reading.Scale.Slope(Unrounded(value));

    /// <summary>
    /// What a value's likelihood is divided by to give a density in its own units: the Jacobian for a point, the width of a
    /// cell, and one for a pile.
    /// </summary>
    public double Measure(double raw) =>
        Cell(Standardise(raw)).IsPoint ? RawPerUnit(Standardise(raw))
        : Reading.Resolution.Cell(raw) is { IsPoint: false } cell ? cell.Width
        : 1;

    /// <summary>
    /// The derivative of the recorded value's mean by that of a normal underlying value: the marginal effect of a probit or a
    /// Tobit model. Rounding alone passes everything on, on average.
    /// </summary>
    public double MarginalEffect(double mean, double deviation) =>
        Steps(mean, deviation)?.Sum(step => step.Height * Math.Exp(LogSpace.NormalDensity(step.At, mean, deviation * deviation)))
        ?? Inside(mean, deviation);

    /// <summary>That mean itself, standardised.</summary>
    public double MeanRecorded(double mean, double deviation)
    {
        // The mean of how far a normal value falls short of a bound that lies so far above its own mean.
        double Shortfall(double gap) =>
            double.IsInfinity(gap) ? 0 : (gap * Normal.CDF(0, deviation, gap)) + (deviation * Normal.PDF(0, 1, gap / deviation));
        return !Reading.Saturates ? mean
            : Steps(mean, deviation) is { } steps
                ? Record(mean - (Reach * deviation)) + steps.Sum(step => step.Height * Normal.CDF(step.At, deviation, mean))
            : mean + Shortfall(bounds.Low - mean) - Shortfall(mean - bounds.High);
    }

    /// <summary>A standardised value in the variable's own units, neither rounded nor bounded.</summary>
    public double Unrounded(double value) => Reading.Scale.Invert(Scaling.Restore(value));

    private double Inside(double mean, double deviation) =>
        Normal.CDF(mean, deviation, bounds.High) - Normal.CDF(mean, deviation, bounds.Low);

    /// <summary>Where the recorded value jumps within reach of a normal underlying one; null if the jumps are too fine to matter.</summary>
    private List<(double At, double Height)>? Steps(double mean, double deviation)
    {
        const int MostCells = 50;
        bool matter =
            Reading.Kind == ReadingKind.Binary || (Inside(mean, deviation) < 0.999 && Reading.Resolution != Resolution.Exact);
        var steps = new List<(double, double)>();
        double underlying = mean - (Reach * deviation);
        while (matter && steps.Count < MostCells)
        {
            double boundary = Cell(underlying).High,
                above = boundary + (100 * Tolerance);
            if (boundary > mean + (Reach * deviation))
            {
                return steps;
            }

            steps.Add((boundary, Record(above) - Record(underlying)));
            underlying = above;
        }

        return null;
    }

    private Interval Standardise(Interval raw) => new(Standardise(raw.Low), Standardise(raw.High));
}
