using Driftgraph.Numerics;

namespace Driftgraph.Models;

/// <summary>The posterior mean and standard deviation of one hidden value at each row, to seven digits.</summary>
internal sealed record Band(float[] Means, float[] Deviations)
{
    public Band this[Range rows] => new(Means[rows], Deviations[rows]);

    public Band Then(Band later) => new([.. Means, .. later.Means], [.. Deviations, .. later.Deviations]);
}

/// <summary>How a mechanism moved, in standardised units.</summary>
/// <param name="Coefficients">One band for each term.</param>
/// <param name="LogVariance">The band of the noise's log variance.</param>
/// <param name="Correlation">The posterior correlation between the terms' coefficients, averaged over rows.</param>
internal sealed record MechanismPaths(Band[] Coefficients, Band LogVariance, SymmetricMatrix Correlation)
{
    public MechanismPaths this[Range rows] => new([.. Coefficients.Select(band => band[rows])], LogVariance[rows], Correlation);
}
