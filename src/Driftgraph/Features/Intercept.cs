namespace Driftgraph.Features;

/// <summary>The constant one, whose coefficient is a variable's level.</summary>
internal sealed record Intercept() : Feature(NoVariable, 0)
{
    public static FeatureKind Type { get; } = new("level", (variable, _, _) => variable == NoVariable ? Level : null);

    public override FeatureKind Kind => Type;

    public override double Value(ReadOnlySpan<double> rows, double clock) => 1;

    public override void Fill(ReadOnlySpan<double> series, ReadOnlySpan<double> clock, Span<double> values) => values.Fill(1);
}
