using Driftgraph.Data;
using Driftgraph.Fitted;
using Driftgraph.Forecasting.Pooling;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>Turns a request in the user's names and units into an outlook, and that into a forecast.</summary>
internal sealed class Forecaster
{
    private const long MostKeptDraws = 50_000_000,
        MostFutureValues = 10_000_000;
    private const double NotableExplosions = 0.01;

    private readonly FittedModel model;
    private readonly FittedRecording recording;
    private readonly ForecastOptions options;
    private readonly Workers workers;
    private readonly Outlook outlook;
    private readonly List<string> warnings;

    // In the table's order.
    private readonly int[] variables;

    // By transformed column, what takes each future back to the original scale.
    private readonly Dictionary<string, Func<double, double>[]> restorers;

    public Forecaster(FittedModel model, CausalGraph graph, ForecastOptions options, CancellationToken cancellation)
    {
        Validate(options, model.Names.Length);
        int index = model.RecordingIndex(options.Recording);
        (this.model, recording, this.options, workers) = (
            model,
            model.Recordings[index],
            options,
            Workers.Of(options.Threads, cancellation)
        );
        variables = [.. graph.Variables.Select(variable => model.IndexOf(variable.Name))];
        var scenario = new Scenario(model, graph, recording);
        var conditions = scenario.Resolve(options);
        restorers = (options.OriginalScale ? model.TransformsAfter(index) : []).ToDictionary(
            transform => transform.Column,
            transform => Enumerable.Range(0, options.Draws).Select(_ => transform.Restorer()).ToArray()
        );
        if (
            conditions
                .Given.Keys.Concat(conditions.Held.Keys)
                .Select(v => model.Names[v])
                .Except(options.FromRawValues)
                .FirstOrDefault(restorers.ContainsKey) is
            { } transformed
        )
        {
            throw new InputException(
                $"A value for '{transformed}' is in its transformed units, so it cannot go with --original-scale. "
                    + "Leave that out, or give raw values with --future or 'driftgraph update'."
            );
        }

        // The pool also forecasts the rows that finish the period of a coarser column.
        outlook = new Outlook(model, recording, conditions, variables, options with { Horizon = LastStep }, workers);
        warnings = [.. outlook.Intervention.Doubts(graph), .. scenario.Warnings(conditions)];
    }

    private TimeAxis Time => recording.Time;

    private int LastStep =>
        model
            .Aggregations.Values.Select(own => own.EndOf(Time, Time.Count + options.Horizon - 1) + 1 - Time.Count)
            .Append(options.Horizon)
            .Max();

    public Forecast Run()
    {
        var filled = options.Fill ? Fill() : [];
        warnings.AddRange(options.Fill ? [] : RaggedEnd());

        // By variable, then step.
        var values = Array.ConvertAll(variables, _ => new List<ForecastValue>());
        int? firstExplosive = null;
        for (int step = 1, last = LastStep; step <= last; step++)
        {
            outlook.Advance();
            workers.For(variables.Length, k => values[k].AddRange(Summarise(variables[k], values[k].Count + 1)));
            firstExplosive ??= outlook.Exploded > NotableExplosions ? step : null;
        }

        if (firstExplosive is not null)
        {
            warnings.Add(
                $"From step {firstExplosive} on, over 1% of the simulated futures explode, and are held at a bound far outside "
                    + "the data. Intervals that reach it say only that the model cannot see so far."
            );
        }

        return new Forecast(
            [.. Enumerable.Range(0, options.Horizon).SelectMany(step => values.Select(own => own[step]))],
            [.. warnings]
        )
        {
            Filled = filled,
            Weights =
            [
                .. variables.SelectMany(v =>
                    Pool.Members.Zip(outlook.Weights(v, options.Horizon), (member, weight) =>
                        new ForecastWeight(model.Names[v], member, weight)
                    )
                ),
            ],
        };
    }

    private static void Validate(ForecastOptions options, long variables)
    {
        Require.InRange("The horizon", options.Horizon, 1, ForecastOptions.LongestHorizon);
        Require.InRange("The number of draws", options.Draws, 20, Math.Min(1_000_000, MostFutureValues / variables));
        Require.That(Enum.IsDefined(options.Sampler), $"There is no sampler {options.Sampler}.");
        Require.That(
            !options.KeepDraws || variables * options.Draws * options.Horizon <= MostKeptDraws,
            "That is too many draws to keep. Ask for fewer, or a shorter horizon."
        );
        Estimate.RequireLevel(options.Level);
    }

    /// <summary>The rows after a variable's last value that should have one, oldest first. The last row is −1.</summary>
    private int[] Lacking(int variable)
    {
        double[] history = recording.State[variable].History;
        int rows = Math.Min(history.Length - 1 - Array.FindLastIndex(history, double.IsFinite), recording.HistoryRows);
        return
        [
            .. Enumerable.Range(-rows, rows).Where(row => model.AggregationOf(variable)?.EndsAt(Time, Time.Count + row) ?? true),
        ];
    }

    private IEnumerable<string> RaggedEnd() =>
        from variable in variables
        let lacking = Lacking(variable)
        where lacking.Length > 0 && recording.State.Any(other => other.History[^-lacking[0]..].Any(double.IsFinite))
        group model.Names[variable] by lacking[0] into names
        select $"From {Time.Label(Time.Count + names.Key)} on, the data have other values but none of {NameLookup.List(names)}. "
            + $"The forecast starts after {Time.Label(Time.Count - 1)}; --fill also estimates the missing values from the others.";

    private ForecastValue[] Fill()
    {
        var filled = new List<ForecastValue>();
        foreach (int variable in variables)
        {
            var (name, lacking) = (model.Names[variable], Lacking(variable));
            Require.That(
                lacking.Length == 0 || !restorers.ContainsKey(name),
                $"--fill gives '{name}' in its transformed units, so it cannot go with --original-scale. Leave that out."
            );
            int before = filled.Count;
            foreach (int row in lacking)
            {
                filled.AddRange(
                    outlook.Draws(variable, row) is { } draws
                        ? [Value(name, row + 1, draws, Estimate.Of(draws, options.Level))]
                        : []
                );
            }

            if (filled.Count - before < lacking.Length)
            {
                warnings.Add(
                    $"Only the last {filled.Count - before} missing values of '{name}' are filled in: the others lie too far back."
                );
            }
        }

        return [.. filled.OrderBy(value => value.Step)];
    }

    /// <summary>The steps from the first that is not yet summarised, once they are simulated. A period's rows share its figure.</summary>
    private IEnumerable<ForecastValue> Summarise(int variable, int firstStep)
    {
        if (firstStep > options.Horizon || outlook.Draws(variable) is not { } draws)
        {
            return [];
        }

        string name = model.Names[variable];
        draws = restorers.TryGetValue(name, out var restore) ? [.. draws.Select((draw, i) => restore[i](draw))] : draws;
        var estimate = Estimate.Of(draws, options.Level);
        Require.That(
            double.IsFinite(estimate.Mean + estimate.Lower + estimate.Upper)
                && (!options.KeepDraws || draws.All(double.IsFinite)),
            restore is null
                ? $"The model gives no finite forecast of '{name}'. Fit it again."
                : $"'{name}' has no finite value on its original scale at step {firstStep}: its last raw values are missing, or it overflows. "
                    + "Leave out --original-scale, or shorten the horizon."
        );
        return Enumerable.Range(firstStep, outlook.Steps - firstStep + 1).Select(step => Value(name, step, draws, estimate));
    }

    private ForecastValue Value(string name, int step, double[] draws, Estimate estimate) =>
        new(name, step, Time.Label(Time.Count + step - 1), estimate, options.KeepDraws ? draws : []);
}
