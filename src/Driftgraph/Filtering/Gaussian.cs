using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>A normal distribution over a <see cref="StateSpace"/>'s states. The covariance may be singular.</summary>
internal sealed record Gaussian(double[] Mean, SymmetricMatrix Covariance);

/// <summary>All that a mechanism's past says about its next row.</summary>
internal sealed record FilterState(Gaussian Coefficients, Gaussian Volatility);
