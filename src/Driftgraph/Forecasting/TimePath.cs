using Driftgraph.Forecasting;
using Driftgraph.Models;

namespace Driftgraph;

/// <summary>An estimate at each row of one recording, in the data's own units.</summary>
public abstract class TimePath
{
    private protected TimePath(FittedRecording recording) => (Recording, Time) = (recording.Name, recording.Time);

    /// <summary>The recording's name; empty if the table has only one.</summary>
    public string Recording { get; }

    /// <summary>The rows' times.</summary>
    public TimeAxis Time { get; }

    /// <summary>The estimate at a row, counted from zero.</summary>
    public abstract Estimate this[int row] { get; }
}

/// <summary>How an edge's strength moved: the units of its effect for one unit of its cause.</summary>
public sealed class CoefficientPath : TimePath
{
    private readonly Band band;
    private readonly double units,
        reach;

    internal CoefficientPath(FittedModel model, FittedRecording recording, Edge edge, double reach)
        : base(recording)
    {
        int cause = Array.IndexOf(model.Names, edge.Cause),
            effect = Array.IndexOf(model.Names, edge.Effect);
        int term = Array.FindIndex(model.Mechanisms[effect][0].Terms, term => term.Regressor == new Regressor(cause, edge.Lag));
        (Edge, band, this.reach) = (edge, recording.Paths[effect].Coefficients[term], reach);
        units = recording.State[effect].Scaling.Scale / recording.State[cause].Scaling.Scale;
    }

    /// <summary>The edge.</summary>
    public Edge Edge { get; }

    /// <inheritdoc/>
    public override Estimate this[int row]
    {
        get
        {
            double mean = units * band.Means[row],
                margin = units * reach * band.Deviations[row];
            return new Estimate(mean, mean - margin, mean + margin);
        }
    }
}

/// <summary>How the standard deviation of a variable's noise moved.</summary>
public sealed class VolatilityPath : TimePath
{
    private readonly Band logVariance;
    private readonly double units,
        reach;

    internal VolatilityPath(FittedModel model, FittedRecording recording, string variable, double reach)
        : base(recording)
    {
        int index = Array.IndexOf(model.Names, variable);
        (Variable, logVariance, units, this.reach) = (
            variable,
            recording.Paths[index].LogVariance,
            recording.State[index].Scaling.Scale,
            reach
        );
    }

    /// <summary>The variable's name.</summary>
    public string Variable { get; }

    /// <inheritdoc/>
    public override Estimate this[int row]
    {
        get
        {
            // The standard deviation is log-normal.
            double median = units * Math.Exp(logVariance.Means[row] / 2.0),
                spread = logVariance.Deviations[row] / 2.0;
            return new Estimate(
                median * Math.Exp(spread * spread / 2),
                median * Math.Exp(-reach * spread),
                median * Math.Exp(reach * spread)
            );
        }
    }
}
