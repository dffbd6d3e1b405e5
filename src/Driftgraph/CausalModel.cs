using Driftgraph.Data;
using Driftgraph.Explaining;
using Driftgraph.Fitted;
using Driftgraph.Forecasting;
using Driftgraph.Numerics;
using Driftgraph.Readings;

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

    /// <summary>The dates at which a strength, a level or a volatility clearly changed, largest first. Updates add none.</summary>
    public IReadOnlyList<Change> Changes => Fitted.Changes;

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

    /// <summary>Every variable's fitted values and shocks in every recording. A coarser column has none.</summary>
    /// <param name="table">The table that the model was fitted to.</param>
    /// <exception cref="InputException">It is another table.</exception>
    public IReadOnlyList<ShockPath> Shocks(SeriesTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        Require.That(
            IsFittedTo(table),
            "The table's columns or rows are not those of the model. Give the table that it was fitted to."
        );
        var data = DataOf(table);
        ShockPath[][] byVariable =
        [
            .. from name in TableOrder
            let variable = Fitted.IndexOf(name)
            where !Fitted.IsLatent(variable)
            select MechanismRows
                .Of(Fitted.Mechanisms[variable][0], data)
                .Zip(Fitted.Recordings, (rows, recording) => new ShockPath(name, recording, rows))
                .ToArray(),
        ];
        return [.. Fitted.Recordings.SelectMany((_, index) => byVariable.Select(own => own[index]))];
    }

    /// <summary>Splits a target's departure from what was expected into shocks, changed links and shifted levels.</summary>
    /// <param name="table">
    /// Rows that hold the period: some of those fitted, later ones, or both. They are raw, or have the model's own transforms.
    /// </param>
    /// <param name="options">The target and the period.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The table does not match the model, or an option is out of range.</exception>
    public Explanation Explain(SeriesTable table, ExplainOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(options);
        var (index, rows) = AlignedRows.Recording(Fitted, table, options.Recording);
        var workers = Workers.Of(options.Threads, cancellation);
        return new Explainer(Fitted, Graph, index, rows, EndOf(Fitted.Recordings[index]), options, workers).Run();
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

    internal Continuation ContinuationOf(string? recording) =>
        EndOf(Fitted.Recordings[Fitted.RecordingIndex(recording)]) with
        {
            Transforms = Fitted.TransformsAfter(Fitted.RecordingIndex(recording)),
        };

    /// <summary>The same, for rows that are not to be transformed.</summary>
    internal Continuation EndOf(FittedRecording recording) =>
        new(TableOrder, recording.Time, []) { Aggregations = Fitted.Aggregations };

    internal bool IsFittedTo(SeriesTable table) =>
        table.Names.SequenceEqual(TableOrder)
        && table.Recordings.Select(recording => recording.Rows).SequenceEqual(Fitted.Recordings.Select(own => own.Time.Count));

    /// <inheritdoc cref="FittedTable.Of"/>
    internal StandardisedData DataOf(SeriesTable table) => FittedTable.Of(Fitted, table, aroundMean: Method == FitMethod.Saem);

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
