namespace Driftgraph.Features;

/// <summary>
/// A fixed sum of one season's minor harmonics. A filter's cost grows as the square of its states, and the fine shape of a week
/// of hours would take dozens; this takes one.
/// </summary>
/// <param name="Waves">The harmonics, each with its weight.</param>
internal sealed record SeasonalProfile(ValueList<(Harmonic Wave, double Weight)> Waves) : Feature(NoVariable, 0)
{
    // A wave's shape, and then its weight.
    private const int NumbersPerWave = 4;

    public static FeatureKind Type { get; } = new("profile", Restore);

    public override FeatureKind Kind => Type;

    public override double[] Shape => [.. Waves.SelectMany(each => each.Wave.Shape.Append(each.Weight))];

    public override double? Season => Waves[0].Wave.Period;

    /// <summary>The profile with these coefficients, scaled to the size of a single wave.</summary>
    public static SeasonalProfile Of(IEnumerable<(Harmonic Wave, double Coefficient)> waves)
    {
        double size = Math.Sqrt(waves.Sum(each => each.Coefficient * each.Coefficient)) + double.Epsilon;
        return new SeasonalProfile(new ValueList<(Harmonic, double)>(waves.Select(each => (each.Wave, each.Coefficient / size))));
    }

    public override double Value(ReadOnlySpan<double> rows, double clock)
    {
        double sum = 0;
        for (int k = 0; k < Waves.Count; k++)
        {
            sum += Waves[k].Weight * Waves[k].Wave.Value([], clock);
        }

        return sum;
    }

    private static SeasonalProfile? Restore(int variable, int lag, double[] shape)
    {
        if (shape.Length == 0 || shape.Length % NumbersPerWave != 0)
        {
            return null;
        }

        var waves = shape
            .Chunk(NumbersPerWave)
            .Select(numbers => (Wave: Harmonic.Type.Restore(variable, lag, numbers[..^1]), Weight: numbers[^1]))
            .ToArray();
        return waves.All(each => each.Wave is not null)
            ? new SeasonalProfile(new ValueList<(Harmonic, double)>(waves.Select(each => ((Harmonic)each.Wave!, each.Weight))))
            : null;
    }
}
