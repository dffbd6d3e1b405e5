namespace Driftgraph;

/// <summary>How the parameters of one autoregression moved during <see cref="FitMethod.Saem"/>, in standardised units.</summary>
/// <param name="Variable">The variable in whose equation it stands.</param>
/// <param name="Edge">The edge whose coefficient it is; null for the variable's log noise variance.</param>
/// <param name="Points">The parameters at evenly spaced sweeps, the first and last included.</param>
internal sealed record ParameterTrace(string Variable, Edge? Edge, IReadOnlyList<TracePoint> Points);

/// <summary>The parameters of an autoregression after a sweep.</summary>
/// <param name="Sweep">The sweep, counted from one.</param>
/// <param name="Mean">The long-run mean.</param>
/// <param name="Persistence">The sum of the coefficients.</param>
/// <param name="InnovationVariance">The variance of each step's noise.</param>
internal readonly record struct TracePoint(int Sweep, double Mean, double Persistence, double InnovationVariance);
