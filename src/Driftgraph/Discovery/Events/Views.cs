namespace Driftgraph.Discovery.Events;

/// <summary>One variable's residuals in both views of a <see cref="DenseFit"/>, by row and in the same units.</summary>
internal sealed record Views(double[] Marginal, double[] Partial)
{
    // A link's strength in a wild row may differ from its usual one by this share.
    private const double Leeway = 0.5;

    public double[] MarginalSizes { get; } = Sizes.Of(Marginal);

    public double[] PartialSizes { get; } = Sizes.Of(Partial);

    /// <summary>Whether the rest of a row explains this variable, if its links are allowed some leeway.</summary>
    public bool IsPassedOn(int row) => Math.Abs(Partial[row]) < Leeway * Math.Abs(Marginal[row] - Partial[row]);
}
