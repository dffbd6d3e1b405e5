namespace Driftgraph.Readings;

/// <summary>
/// The scale on which a variable is linear. Each is defined for every real number, so that a zero or a negative value in later
/// rows is a surprise and not an error.
/// </summary>
/// <param name="Kind">Which scale it is.</param>
/// <param name="Offset">The size of value below which the scale turns linear.</param>
internal sealed record Scale(ScaleKind Kind, double Offset)
{
    public static Scale Linear { get; } = new(ScaleKind.Linear, 1);

    /// <summary>The scale of a kind for non-negative values. Without zeros among them, it is that power to within 1%.
    /// With zeros, the offset is half the lower quartile of the rest.</summary>
    public static Scale For(ScaleKind kind, double[] sorted)
    {
        // Ratios to a smaller offset, as among p-values, could overflow.
        const double LeastShare = 1e-100;
        if (kind == ScaleKind.Linear)
        {
            return Linear;
        }

        int zeros = Array.FindIndex(sorted, value => value > 0);
        double offset = zeros == 0 ? sorted[0] / 100 : sorted[((3 * zeros) + sorted.Length - 1) / 4] / 2;
        return new(kind, Math.Max(offset, LeastShare * sorted[^1]));
    }

    /// <summary>The inverse hyperbolic sine is a logarithm, up to a constant, of values well above the offset.</summary>
    public double Apply(double raw) =>
        Kind switch
        {
            ScaleKind.Log => Math.Asinh(raw / Offset),
            ScaleKind.Sqrt => Math.CopySign(Math.Sqrt(1 + (Math.Abs(raw) / Offset)) - 1, raw),
            _ => raw,
        };

    public double Invert(double scaled) =>
        Kind switch
        {
            ScaleKind.Log => Offset * Math.Sinh(Math.Clamp(scaled, -300, 300)),
            ScaleKind.Sqrt => Offset * scaled * (Math.Abs(scaled) + 2),
            _ => scaled,
        };

    /// <summary>The derivative of <see cref="Apply"/>: the Jacobian.</summary>
    public double Slope(double raw) =>
        Kind switch
        {
            ScaleKind.Log => 1 / double.Hypot(raw, Offset),
            ScaleKind.Sqrt => 0.5 / (Offset * Math.Sqrt(1 + (Math.Abs(raw) / Offset))),
            _ => 1,
        };
}
