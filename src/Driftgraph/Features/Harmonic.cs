namespace Driftgraph.Features;

/// <summary>One wave of a season: the cosine or the sine of 2π × <paramref name="Order"/> × clock / <paramref name="Period"/>.</summary>
/// <param name="Period">The season's length in rows, which need not be whole.</param>
/// <param name="Order">How many times the wave repeats within it.</param>
/// <param name="IsSine">Whether it is the sine.</param>
internal sealed record Harmonic(double Period, int Order, bool IsSine) : Feature(NoVariable, 0)
{
    public static FeatureKind Type { get; } =
        new("harmonic", (variable, _, shape) =>
            variable == NoVariable && shape is [>= 2 and var period, >= 1 and < 1e6 and var order, (0 or 1) and var sine]
                ? new Harmonic(period, (int)order, sine == 1)
                : null
        );

    public override FeatureKind Kind => Type;

    public override double[] Shape => [Period, Order, IsSine ? 1 : 0];

    public override double? Season => Period;

    public override Feature DriftLeader => new Harmonic(Period, 1, IsSine: false);

    /// <summary>The waves of one order. At two rows to a wave, the sine vanishes.</summary>
    public static Harmonic[] Pair(double period, int order) =>
        period == 2 * order ? [new(period, order, false)] : [new(period, order, false), new(period, order, true)];

    public override double Value(ReadOnlySpan<double> rows, double clock)
    {
        double cycles = clock / Period,
            halfTurns = 2 * Order * (cycles - Math.Floor(cycles));
        return IsSine ? double.SinPi(halfTurns) : double.CosPi(halfTurns);
    }
}
