namespace Driftgraph.Numerics;

/// <summary>The fixed rules by which the filter integrates over what it does not carry as a Gaussian state.</summary>
internal static class Quadrature
{
    /// <summary>Five Gauss-Hermite nodes for a standard normal: 0 and ±√(5 ∓ √10).</summary>
    public static ReadOnlySpan<double> Nodes =>
        [0, 1.355626179974266, -1.355626179974266, 2.8569700138728056, -2.8569700138728056];

    public static ReadOnlySpan<double> Weights =>
        [8.0 / 15, 0.2220759220056126, 0.2220759220056126, 0.011257411327720691, 0.011257411327720691];

    /// <summary>
    /// Factors, with mean one, on the variance that a missing cause adds. They give its error heavy tails,
    /// so that one wild unseen value cannot count for much against an edge.
    /// </summary>
    public static ReadOnlySpan<double> DoubtFactors => [0.25, 1.75, 16];

    public static ReadOnlySpan<double> DoubtWeights => [0.69, 0.29, 0.02];
}
