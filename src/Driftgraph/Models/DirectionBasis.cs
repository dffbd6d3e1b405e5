namespace Driftgraph;

/// <summary>What tells a link from its reverse.</summary>
public enum DirectionBasis
{
    /// <summary>The cause comes first.</summary>
    TimeOrder,

    /// <summary>Its strength, or the size of the noise, changes in a way that only this direction explains.</summary>
    Drift,

    /// <summary>The noise is not Gaussian, and is independent of the cause only in this direction.</summary>
    NoiseShape,

    /// <summary>The link is bent, and its noise is independent of the cause only in this direction.</summary>
    Curve,

    /// <summary>The two variables have other causes, their own pasts among them, that meet only in this direction.</summary>
    Collider,

    /// <summary>The user requires it, or forbids the reverse.</summary>
    Knowledge,
}
