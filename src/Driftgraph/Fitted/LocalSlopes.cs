using Driftgraph.Features;

namespace Driftgraph.Fitted;

/// <summary>
/// A recording's mechanisms made straight at each date's values. Under a scale, a bend or a bound, a coefficient is not yet the
/// change in an effect for one unit of its cause.
/// </summary>
internal sealed class LocalSlopes(FittedRecording recording)
{
    /// <summary>A variable's own units for one standardised unit, at its value in a row.</summary>
    public double RawPerUnit(int variable, int row) => recording.State[variable].Units.RawPerUnit(Value(variable, row));

    /// <summary>What turns a term's coefficient into the slope of the recorded effect on its cause, both standardised.</summary>
    public double Factor(int effect, Feature feature, int row) =>
        (recording.Paths[effect].MarginalEffects?[row] ?? 1)
        * (
            feature.IsLinear
                ? 1
                : feature.Slope([
                    .. Enumerable.Range(row - feature.LastLag, feature.Width).Select(at => Value(feature.Variable, at)),
                ])
        );

    private double Value(int variable, int row) => recording.Paths[variable].Values?[Math.Max(row, 0)] ?? 0;
}
