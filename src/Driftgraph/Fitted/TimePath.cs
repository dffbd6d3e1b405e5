using Driftgraph.Fitted;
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

/// <summary>
/// How an edge's strength moved: the units of its effect for one unit of its cause. Under a scale, a bend or a bound, that is
/// the slope at each row's values.
/// </summary>
public sealed class CoefficientPath : TimePath
{
    private readonly SlopePath slopes;

    internal CoefficientPath(FittedModel model, FittedRecording recording, Edge edge, double reach)
        : base(recording) => (Edge, slopes) = (edge, new SlopePath(model, recording, edge.Cause, edge.Effect, edge.Lag, reach));

    /// <summary>The edge.</summary>
    public Edge Edge { get; }

    /// <inheritdoc/>
    public override Estimate this[int row] => slopes[row];
}

/// <summary>How a link's net effect moved: its strength summed over all its lags.</summary>
public sealed class LinkPath : TimePath
{
    private readonly SlopePath slopes;

    internal LinkPath(FittedModel model, FittedRecording recording, LinkEstimate link, double reach)
        : base(recording) => (Link, slopes) = (link, new SlopePath(model, recording, link.Cause, link.Effect, lag: null, reach));

    /// <summary>The link.</summary>
    public LinkEstimate Link { get; }

    /// <inheritdoc/>
    public override Estimate this[int row] => slopes[row];
}

/// <summary>How the standard deviation of a variable's noise moved. Under a scale, it is that at each row's value.</summary>
public sealed class VolatilityPath : TimePath
{
    private readonly Band logVariance;
    private readonly LocalSlopes slopes;
    private readonly int index;
    private readonly double reach;

    internal VolatilityPath(FittedModel model, FittedRecording recording, string variable, double reach)
        : base(recording)
    {
        (Variable, index, this.reach) = (variable, model.IndexOf(variable), reach);
        (logVariance, slopes) = (recording.Paths[index].LogVariance, new LocalSlopes(recording));
    }

    /// <summary>The variable's name.</summary>
    public string Variable { get; }

    /// <inheritdoc/>
    public override Estimate this[int row]
    {
        get
        {
            // The standard deviation is log-normal.
            double median = slopes.RawPerUnit(index, row) * Math.Exp(logVariance.Means[row] / 2.0),
                spread = logVariance.Deviations[row] / 2.0;
            return new Estimate(
                median * Math.Exp(spread * spread / 2),
                median * Math.Exp(-reach * spread),
                median * Math.Exp(reach * spread)
            );
        }
    }
}

/// <summary>How a hidden cause moved. It has no units of its own, and its sign is a convention.</summary>
public sealed class HiddenPath : TimePath
{
    private readonly Band values;
    private readonly double reach;

    internal HiddenPath(FittedModel model, FittedRecording recording, HiddenCause cause, double reach)
        : base(recording) => (Cause, values, this.reach) = (cause, recording.Paths[model.IndexOf(cause.Name)].Latent!, reach);

    /// <summary>The hidden cause.</summary>
    public HiddenCause Cause { get; }

    /// <inheritdoc/>
    public override Estimate this[int row] =>
        new(
            values.Means[row],
            values.Means[row] - (reach * values.Deviations[row]),
            values.Means[row] + (reach * values.Deviations[row])
        );
}
