namespace Driftgraph;

/// <summary>Which kind of random system to draw. The defaults are the paper's.</summary>
public sealed record SimulationOptions
{
    /// <summary>The number of variables, which are called <c>x1</c>, <c>x2</c> and so on; 5 by default.</summary>
    public int Variables { get; init; } = 5;

    /// <summary>The number of rows; 1,000 by default.</summary>
    public int Rows { get; init; } = 1000;

    /// <summary>The chance of an edge between two variables; 0.3 by default.</summary>
    public double EdgeProbability { get; init; } = 0.3;

    /// <summary>Chooses the paper's second process, in which noise variances change as well as coefficients.</summary>
    public bool DriftingVariance { get; init; }

    /// <summary>The longest lag of an edge; 0 by default. Above that, each variable also follows its own last row.</summary>
    public int Lags { get; init; }

    /// <summary>The orders of the autoregressions that drift follows; all 1 by default.</summary>
    public DriftOrders Orders { get; init; } = new();

    /// <summary>The seed of the random numbers; 1 by default.</summary>
    public int Seed { get; init; } = 1;
}
