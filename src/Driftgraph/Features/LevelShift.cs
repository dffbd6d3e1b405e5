namespace Driftgraph.Features;

/// <summary>Zero before a date and one from then on, so that its coefficient is a lasting shift in the level.</summary>
/// <param name="From">The <see cref="TimeAxis.Clock"/> of the first row at the new level.</param>
internal sealed record LevelShift(double From) : Feature(NoVariable, 0)
{
    public static FeatureKind Type { get; } =
        new("shift", (variable, _, shape) => variable == NoVariable && shape is [var from] ? new LevelShift(from) : null);

    public override FeatureKind Kind => Type;

    public override double[] Shape => [From];

    public override double Value(ReadOnlySpan<double> rows, double clock) => clock >= From ? 1 : 0;
}
