namespace Driftgraph.Readings;

/// <summary>The values from <paramref name="Low"/> to <paramref name="High"/>, which may be equal or infinite.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Width => High - Low;

    public bool IsPoint => !(Low < High);
}

/// <summary>How finely a variable is recorded, in its own units. A new kind is a subtype, and a line in <see cref="Restore"/>.</summary>
internal abstract record Resolution
{
    public static Resolution Exact { get; } = new ExactResolution();

    /// <summary>Its name in a model file.</summary>
    public abstract string Name { get; }

    /// <summary>The numbers that describe it there.</summary>
    public virtual double[] Numbers => [];

    /// <summary>Null if the name and the numbers describe none.</summary>
    public static Resolution? Restore(string name, double[] numbers) =>
        (name, numbers) switch
        {
            ("exact", []) => Exact,
            ("grid", [var origin, > 0 and var step]) => new EvenGrid(origin, step),
            ("levels", [_, _, ..]) when numbers.Zip(numbers[1..]).All(pair => pair.First < pair.Second) => new Levels(numbers),
            _ => null,
        };

    /// <summary>What is recorded for an underlying value.</summary>
    public abstract double Round(double value);

    /// <summary>The underlying values that are recorded as this one is.</summary>
    public abstract Interval Cell(double value);

    private sealed record ExactResolution : Resolution
    {
        public override string Name => "exact";

        public override double Round(double value) => value;

        public override Interval Cell(double value) => new(value, value);
    }
}

/// <summary>Whole steps from an origin.</summary>
internal sealed record EvenGrid(double Origin, double Step) : Resolution
{
    // As a share of the step. Values that were printed to a few digits miss the grid by a little.
    private const double Tolerance = 0.02;

    public override string Name => "grid";

    public override double[] Numbers => [Origin, Step];

    /// <summary>The grid whose step is the least gap between some increasing values; null if they do not lie on it.</summary>
    public static EvenGrid? Through(double[] levels)
    {
        double least = levels.Zip(levels[1..], (lower, upper) => upper - lower).Min(),
            steps = levels.Zip(levels[1..], (lower, upper) => Math.Round((upper - lower) / least)).Sum();
        var grid = new EvenGrid(levels[0], (levels[^1] - levels[0]) / steps);
        return Array.TrueForAll(levels, level => Math.Abs(grid.Round(level) - level) <= Tolerance * grid.Step) ? grid : null;
    }

    public override double Round(double value) => Origin + (Step * Math.Round((value - Origin) / Step));

    public override Interval Cell(double value) => new(Round(value) - (Step / 2), Round(value) + (Step / 2));
}

/// <summary>
/// Uneven levels, as when a river's height is read in centimetres and converted to a flow. Cells meet halfway between them.
/// Beyond the levels that were seen, the outermost step repeats.
/// </summary>
internal sealed record Levels(double[] Values) : Resolution
{
    public override string Name => "levels";

    public override double[] Numbers => Values;

    public override double Round(double value) => Beyond(value)?.Round(value) ?? Values[Nearest(value)];

    public override Interval Cell(double value) =>
        Beyond(value)?.Cell(value) ?? new(Boundary(Nearest(value)), Boundary(Nearest(value) + 1));

    private EvenGrid? Beyond(double value) =>
        value < Boundary(0) ? new EvenGrid(Values[0], Values[1] - Values[0])
        : value > Boundary(Values.Length) ? new EvenGrid(Values[^1], Values[^1] - Values[^2])
        : null;

    /// <summary>The lower end of a level's cell.</summary>
    private double Boundary(int index) =>
        index == 0 ? Values[0] - ((Values[1] - Values[0]) / 2)
        : index == Values.Length ? Values[^1] + ((Values[^1] - Values[^2]) / 2)
        : (Values[index - 1] + Values[index]) / 2;

    private int Nearest(double value)
    {
        int found = Array.BinarySearch(Values, value),
            above = Math.Clamp(found >= 0 ? found : ~found, 1, Values.Length - 1);
        return value < Boundary(above) ? above - 1 : above;
    }
}
