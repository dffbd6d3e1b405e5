namespace Driftgraph;

/// <summary>Where the paper's estimator begins.</summary>
public enum SaemStart
{
    /// <summary>From Kalman regressions of each variable on the others, as in the authors' code.</summary>
    Kalman,

    /// <summary>From random parameters, as in the paper.</summary>
    Random,
}

/// <summary>The settings of <see cref="FitMethod.Saem"/>. Thresholds and penalties apply to standardised data.</summary>
public sealed record SaemOptions
{
    /// <summary>The number of particles; 15 by default.</summary>
    public int Particles { get; init; } = 15;

    /// <summary>The most sweeps; 4,000 by default. The run ends sooner if its parameters settle.</summary>
    public int Sweeps { get; init; } = 4000;

    /// <summary>The step size while the parameters are still moving; 0.96 by default.</summary>
    public double StepSize { get; init; } = 0.96;

    /// <summary>In the closing sweeps, the k-th step is <see cref="StepSize"/> × k to the minus this; 0.6 by default.</summary>
    public double StepDecay { get; init; } = 0.6;

    /// <summary>An edge is kept if its path's absolute mean or its variance reaches this; 0.05 by default.</summary>
    public double Threshold { get; init; } = 0.05;

    /// <summary>Where the run begins; <see cref="SaemStart.Kalman"/> by default.</summary>
    public SaemStart Start { get; init; }

    /// <summary>Whether noise variances change as well as coefficients; true by default.</summary>
    public bool DriftingVariance { get; init; } = true;

    /// <summary>
    /// Whether to follow the paper to the letter: CPF-AS draws all coefficients at once, and the threshold stands alone.
    /// By default it draws one variable's at a time, which samples the same posterior and mixes far faster, and an edge
    /// kept for its mean alone must also lie three standard errors from zero.
    /// </summary>
    public bool AsPublished { get; init; }

    /// <summary>The λ of the SCAD penalty on coefficients; 0, for none, by default.</summary>
    public double Scad { get; init; }

    /// <summary>The λ of the SCAD penalty on coefficients' steps from row to row; 0, for none, by default.</summary>
    public double ScadSteps { get; init; }

    internal void Validate()
    {
        Require.InRange("The number of particles", Particles, 2, 1000);
        Require.InRange("The number of sweeps", Sweeps, 10, 1_000_000);
        Require.InRange("The step size", StepSize, 0.001, 1);
        Require.InRange("The step decay", StepDecay, 0, 1);
        Require.InRange("The threshold", Threshold, 0, 100);
        Require.InRange("The SCAD penalty", Scad, 0, 100);
        Require.InRange("The SCAD penalty on steps", ScadSteps, 0, 100);
        Require.That(Enum.IsDefined(Start), $"There is no start {Start}.");
    }
}
