namespace Driftgraph.Readings;

/// <summary>
/// How a variable is recorded. A mechanism gives an underlying value on the <paramref name="Scale"/>; that is held within the
/// bounds, and rounded. The likelihood of a recorded value is the probability of all that would be recorded so, as in an ordered
/// probit or a Tobit model. As a cause, a variable acts through its recorded value.
/// </summary>
/// <param name="Kind">What users call it.</param>
/// <param name="Scale">The scale on which its mechanism is linear.</param>
/// <param name="Resolution">How it is rounded.</param>
/// <param name="Bounds">The least and the greatest value that it can take.</param>
internal sealed record Reading(ReadingKind Kind, Scale Scale, Resolution Resolution, Interval Bounds)
{
    public static Reading Plain { get; } =
        new(ReadingKind.Continuous, Scale.Linear, Resolution.Exact, new(double.NegativeInfinity, double.PositiveInfinity));

    /// <summary>Whether the recorded value is the underlying one.</summary>
    public bool IsExact => Kind == ReadingKind.Continuous;

    /// <summary>Whether a bound can take up some of a cause's push.</summary>
    public bool Saturates => !IsExact && (double.IsFinite(Bounds.Low) || double.IsFinite(Bounds.High));

    /// <summary>Two values show only on which side of a threshold the noise fell, and nothing of its shape or size.</summary>
    public bool ShowsNoise => Kind != ReadingKind.Binary;

    /// <summary>Whether a value is missing, or its cell reaches within the bounds.</summary>
    public bool Allows(double raw) => Resolution.Cell(raw) is var (low, high) && !(high < Bounds.Low || low > Bounds.High);

    /// <summary>The underlying values that are recorded as this one is, in the variable's own units.</summary>
    public Interval Cell(double raw)
    {
        var (low, high) = Resolution.Cell(raw);
        return Saturates
            ? new(low <= Bounds.Low ? double.NegativeInfinity : low, high >= Bounds.High ? double.PositiveInfinity : high)
            : new(low, high);
    }

    /// <summary>This reading on a scale that is meant for values that are not negative.</summary>
    public Reading On(Scale scale) =>
        this with
        {
            Scale = scale,
            Bounds = scale.Kind == ScaleKind.Linear ? Bounds : Bounds with { Low = Math.Max(Bounds.Low, 0) },
        };
}
