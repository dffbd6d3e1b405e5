using Driftgraph.Data;
using Driftgraph.Fitted;
using Driftgraph.Forecasting;

namespace Driftgraph;

/// <summary>A fitted graph, how its strengths moved, and all that is needed to forecast from it. It is immutable.</summary>
public sealed class CausalModel
{
    internal CausalModel(CausalGraph graph, FittedModel fitted, FitMethod method, int seed) =>
        (Graph, Fitted, Method, Seed) = (graph, fitted, method, seed);

    /// <summary>What causes what.</summary>
    public CausalGraph Graph { get; }

    /// <summary>The estimator that found the graph.</summary>
    public FitMethod Method { get; }

    internal FittedModel Fitted { get; }

    internal int Seed { get; }

    private string[] TableOrder => [.. Graph.Variables.Select(variable => variable.Name)];

    /// <summary>
    /// The path of every edge's coefficient in every recording, with bands that cover with
    /// probability <paramref name="level"/>.
    /// </summary>
    public IReadOnlyList<CoefficientPath> Coefficients(double level = Estimate.DefaultLevel)
    {
        double reach = Estimate.Reach(level);
        return
        [
            .. Fitted.Recordings.SelectMany(recording =>
                Graph.Edges.Select(edge => new CoefficientPath(Fitted, recording, edge.Edge, reach))
            ),
        ];
    }

    /// <summary>The same for the net effect of every chosen link.</summary>
    public IReadOnlyList<LinkPath> NetEffects(double level = Estimate.DefaultLevel)
    {
        double reach = Estimate.Reach(level);
        LinkEstimate[] links = [.. Graph.Links.Where(link => link.Chosen)];
        return [.. Fitted.Recordings.SelectMany(recording => links.Select(link => new LinkPath(Fitted, recording, link, reach)))];
    }

    /// <summary>
    /// The path of every variable's noise in every recording, with bands that cover with probability <paramref name="level"/>.
    /// </summary>
    public IReadOnlyList<VolatilityPath> Volatilities(double level = Estimate.DefaultLevel)
    {
        double reach = Estimate.Reach(level);
        return
        [
            .. Fitted.Recordings.SelectMany(recording =>
                TableOrder.Select(name => new VolatilityPath(Fitted, recording, name, reach))
            ),
        ];
    }

    /// <summary>The same for the values of every hidden cause.</summary>
    public IReadOnlyList<HiddenPath> HiddenPaths(double level = Estimate.DefaultLevel)
    {
        double reach = Estimate.Reach(level);
        return
        [
            .. Fitted.Recordings.SelectMany(recording =>
                Graph.HiddenCauses.Select(cause => new HiddenPath(Fitted, recording, cause, reach))
            ),
        ];
    }

    /// <summary>Forecasts every variable, given or setting any of them.</summary>
    /// <exception cref="InputException">An option is out of range, or names no variable.</exception>
    public Forecast Forecast(ForecastOptions? options = null, CancellationToken cancellation = default) =>
        new Forecaster(Fitted, Graph, options ?? new ForecastOptions(), cancellation).Run();

    /// <summary>Direct effects, total effects and impulse responses at a date.</summary>
    /// <exception cref="InputException">An option is out of range, or the date lies outside the data.</exception>
    public Effects Effects(EffectOptions? options = null, CancellationToken cancellation = default) =>
        EffectSampler.Run(Fitted, Graph, options ?? new EffectOptions(), cancellation);

    /// <summary>This model after it has seen further rows. The graph and the parameters stay as they are.</summary>
    /// <param name="rows">
    /// New rows in their raw units; the model applies the transforms that it was fitted with. Skipped periods become gaps.
    /// </param>
    /// <param name="recording">The recording to continue; the last by default.</param>
    /// <param name="onWarning">Hears each reason to doubt the rows, such as a skipped period or a jump in their units.</param>
    /// <exception cref="InputException">
    /// The rows lack a variable, overlap the earlier ones, or have another frequency.
    /// </exception>
    public CausalModel Update(SeriesTable rows, string? recording = null, Action<string>? onWarning = null)
    {
        ArgumentNullException.ThrowIfNull(rows);
        Require.That(
            rows.Transforms.Count == 0,
            "The new rows are transformed. Read them raw: the model applies its own transforms."
        );
        return Append(ContinuationOf(recording).Follow(rows), recording, onWarning);
    }

    internal Continuation ContinuationOf(string? recording)
    {
        int index = Fitted.RecordingIndex(recording);
        return new Continuation(TableOrder, Fitted.Recordings[index].Time, Fitted.TransformsAfter(index))
        {
            Aggregations = Fitted.Aggregations,
        };
    }

    /// <summary>Takes in rows that have come through <see cref="ContinuationOf"/>.</summary>
    internal CausalModel Append(SeriesTable rows, string? recording, Action<string>? onWarning)
    {
        Require.That(rows.Rows > 0, "There are no new rows.");
        int index = Fitted.RecordingIndex(recording);
        var updated = new CausalModel(Graph, ModelUpdate.Append(Fitted, index, rows), Method, Seed);
        if (onWarning is not null)
        {
            Array.ForEach([.. ModelUpdate.Warnings(Fitted, index, rows)], onWarning);
        }

        return updated;
    }
}
