namespace Driftgraph.Features;

/// <summary>A variable's value in one row: the paper's only kind of feature.</summary>
internal sealed record Lagged(int Variable, int Lag) : Feature(Variable, Lag)
{
    public static FeatureKind Type { get; } =
        new("lag", (variable, lag, _) => variable == NoVariable ? null : new Lagged(variable, lag));

    public override FeatureKind Kind => Type;

    public override double Value(ReadOnlySpan<double> rows, double clock) => rows[0];

    public override void Fill(ReadOnlySpan<double> series, ReadOnlySpan<double> clock, Span<double> values) =>
        series[..values.Length].CopyTo(values);
}
