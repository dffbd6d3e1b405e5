namespace Driftgraph.Features;

/// <summary>
/// A variable's value in one row, held between two knots: a link that acts only there. With one knot at infinity it is a
/// threshold, and with both finite it saturates. Two thresholds make a U, and any sum is a linear spline.
/// </summary>
/// <param name="Variable">The cause.</param>
/// <param name="Lag">The row that it reads.</param>
/// <param name="Low">The lower knot, or −<see cref="Open"/>.</param>
/// <param name="High">The upper knot, or <see cref="Open"/>.</param>
internal sealed record Bend(int Variable, int Lag, double Low, double High) : Feature(Variable, Lag)
{
    /// <summary>A knot that no standardised value reaches.</summary>
    public const double Open = 1e9;

    // A U leaves no trace in a straight line, so bends are tried unprompted up to this lag.
    private const int NearLags = 2,
        MostLags = 6;

    // The knots on offer, as deciles of the cause; 0 and 10 stand for none.
    private static readonly (int Low, int High)[] Knots = [(2, 10), (5, 10), (8, 10), (0, 2), (0, 5), (0, 8), (2, 8)];

    public static FeatureKind Type { get; } =
        new("bend", (variable, lag, shape) =>
            variable != NoVariable && shape is [var low, var high] && low < high ? new Bend(variable, lag, low, high) : null
        )
        {
            Rarity = 0.15,
            Candidates = OnOffer,
        };

    public override FeatureKind Kind => Type;

    public override double[] Shape => [Low, High];

    public override bool IsLinear => false;

    public override double PriorWeight => base.PriorWeight / Knots.Length;

    /// <summary>It is zero at the cause's centre, as a straight line is.</summary>
    public override double Value(ReadOnlySpan<double> rows, double clock) => Held(rows[0]) - Held(0);

    public override double Slope(ReadOnlySpan<double> rows) => rows[0] >= Low && rows[0] < High ? 1 : 0;

    public override void Fill(ReadOnlySpan<double> series, ReadOnlySpan<double> clock, Span<double> values)
    {
        double centre = Held(0);
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = Held(series[row]) - centre;
        }
    }

    private static IEnumerable<Feature[]> OnOffer(LinkOutline link)
    {
        // A knot at an extreme value, where much of a discrete cause may lie, bends nothing.
        double Knot(int decile) =>
            link.Deciles[decile] <= link.Deciles[0] ? -Open
            : link.Deciles[decile] >= link.Deciles[^1] ? Open
            : link.Deciles[decile];
        (double Low, double High)[] knots =
        [
            .. Knots
                .Select(deciles => (Low: Knot(deciles.Low), High: Knot(deciles.High)))
                .Where(pair => pair.Low < pair.High && pair != (-Open, Open))
                .Distinct(),
        ];
        return Enumerable
            .Range(0, Math.Min(NearLags, link.Reach) + 1)
            .Union(link.Present.Where(feature => feature.Width == 1).Select(feature => feature.Lag))
            .Take(link.IsOwnPast || knots.Length == 0 ? 0 : MostLags)
            .Select(lag =>
                (Feature[])[new Lagged(link.Cause, lag), .. knots.Select(pair => new Bend(link.Cause, lag, pair.Low, pair.High))]
            );
    }

    private double Held(double value) => double.MinNative(double.MaxNative(value, Low), High);
}
