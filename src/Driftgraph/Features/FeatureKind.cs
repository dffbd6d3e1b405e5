namespace Driftgraph.Features;

internal static class FeatureKinds
{
    /// <summary>A new kind goes at the end, since a model file's terms are sorted in this order.</summary>
    public static FeatureKind[] All { get; } =
    [Intercept.Type, Harmonic.Type, Lagged.Type, Spread.Type, Bend.Type, SeasonalProfile.Type, LevelShift.Type];
}

/// <summary>What the features of one type have in common.</summary>
/// <param name="name">Its name in a model file.</param>
/// <param name="restore">Makes one from its variable, lag and <see cref="Feature.Shape"/>; null if they describe none.</param>
internal sealed class FeatureKind(string name, Func<int, int, double[], Feature?> restore)
{
    private int index = -1;

    public string Name => name;

    /// <summary>Its place in <see cref="FeatureKinds.All"/>.</summary>
    public int Index => index >= 0 ? index : index = Array.IndexOf(FeatureKinds.All, this);

    /// <summary>How many such terms a system is expected to have for each of a single row, until it shows otherwise.</summary>
    public double Rarity { get; init; } = 1;

    /// <summary>The features of this kind that a cause has to offer, in sets whose members are worth weighing together.</summary>
    public Func<LinkOutline, IEnumerable<Feature[]>> Candidates { get; init; } = _ => [];

    public Feature? Restore(int variable, int lag, double[] shape) => restore(variable, lag, shape);
}

/// <summary>What is known of a possible link when its features are proposed.</summary>
/// <param name="Cause">The cause.</param>
/// <param name="IsOwnPast">Whether the cause is also the effect.</param>
/// <param name="EffectHasMemory">Whether the mechanism has own lags or a drifting level.</param>
/// <param name="Reach">The longest lag on offer.</param>
/// <param name="Present">The cause's features that the mechanism already has.</param>
/// <param name="Deciles">The cause's eleven deciles, from its least value to its greatest.</param>
/// <param name="CrossCovariances">By lag, of the mechanism's residuals with the cause's own surprises.</param>
internal sealed record LinkOutline(
    int Cause,
    bool IsOwnPast,
    bool EffectHasMemory,
    int Reach,
    Feature[] Present,
    double[] Deciles,
    double[] CrossCovariances
);
