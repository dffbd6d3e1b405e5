using Driftgraph.Data;
using Driftgraph.Readings;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Tests.Support;

/// <summary>One reading of each kind, for underlying values that are about standard normal, and what they should record.</summary>
internal static class Recorded
{
    private const double Far = double.PositiveInfinity;

    public static TheoryData<ReadingKind> Inexact => [.. Enum.GetValues<ReadingKind>().Except([ReadingKind.Continuous])];

    public static Reading As(ReadingKind kind) =>
        kind switch
        {
            ReadingKind.Binary => new(kind, Scale.Linear, new EvenGrid(0, 1), new(0, 1)),
            ReadingKind.Count => new(kind, Scale.Linear, new EvenGrid(0, 1), new(0, Far)),
            ReadingKind.Rating => new(kind, Scale.Linear, new EvenGrid(-1, 0.5), new(-1, 1)),
            ReadingKind.Gauge => new(kind, Scale.Linear, new Levels([-2, -0.5, 0, 0.2, 1.5]), new(-Far, Far)),
            ReadingKind.Bounded => new(kind, Scale.Linear, Resolution.Exact, new(0, 1.5)),
            _ => Reading.Plain,
        };

    /// <summary>Units whose standardised values are the variable's own.</summary>
    public static Units UnitsOf(ReadingKind kind) => new(As(kind), new Scaling(0, 1));

    /// <summary>A normal's probability of a cell, or its density at a point, by Math.NET.</summary>
    public static double Likelihood(Interval cell, double mean, double deviation) =>
        cell.IsPoint
            ? Normal.PDF(mean, deviation, cell.Low)
            : Normal.CDF(mean, deviation, cell.High) - Normal.CDF(mean, deviation, cell.Low);
}
