namespace Driftgraph;

/// <summary>The scale on which a variable is modelled. Results are always in its own units.</summary>
public enum ScaleKind
{
    /// <summary>The values as they are.</summary>
    Linear,

    /// <summary>Their square roots, which suits counts.</summary>
    Sqrt,

    /// <summary>Their logarithms, which suits a variable that changes by percentages. Zeros are allowed.</summary>
    Log,
}

/// <summary>How a variable is recorded. All but a continuous one stand for an interval of an underlying value.</summary>
public enum ReadingKind
{
    /// <summary>Finely enough for each value to be taken as exact.</summary>
    Continuous,

    /// <summary>As one of two values, such as 0 and 1.</summary>
    Binary,

    /// <summary>As a whole number of steps from zero.</summary>
    Count,

    /// <summary>As one of a few evenly spaced grades, with a lowest and a highest.</summary>
    Rating,

    /// <summary>By a coarse gauge, whose steps need not be even.</summary>
    Gauge,

    /// <summary>Finely, but with a pile of values at the least or the greatest that it can take.</summary>
    Bounded,
}
