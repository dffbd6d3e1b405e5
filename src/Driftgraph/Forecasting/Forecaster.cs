using Driftgraph.Data;
using Driftgraph.Fitted;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>Turns a request in the user's names and units into simulated futures, and those into a forecast.</summary>
internal static class Forecaster
{
    private const long MostKeptDraws = 50_000_000,
        MostFutureValues = 10_000_000;
    private const double NotableExplosions = 0.01;

    public static Forecast Run(FittedModel model, CausalGraph graph, ForecastOptions options, CancellationToken cancellation)
    {
        Validate(options, model.Names.Length);
        var workers = Workers.Of(options.Threads, cancellation);
        int index = model.RecordingIndex(options.Recording);
        var (_, time, _, state) = model.Recordings[index];
        var given = Resolve(model, graph, state, options.Given, "--given");
        var held = Resolve(model, graph, state, options.Set, "--set");
        if (given.Keys.Intersect(held.Keys).ToArray() is [int both, ..])
        {
            throw new InputException($"'{model.Names[both]}' is both given and set. Choose one.");
        }

        Dictionary<int, double> Standardised(Dictionary<int, double> raw) =>
            raw.ToDictionary(p => p.Key, p => state[p.Key].Units.Standardise(p.Value));
        var intervention = new Intervention(model, held.Keys);
        state = intervention.AlongTheGraph(RaggedEdge.Fill(model, model.Recordings[index], options.Seed, workers));
        var futures = new Futures(
            model,
            new ForecastOrigin(state, time, time.Count),
            new Conditions(Standardised(given), Standardised(held)),
            options,
            workers
        );
        var restorers = (options.OriginalScale ? model.TransformsAfter(index) : []).ToDictionary(
            transform => transform.Column,
            transform => Enumerable.Range(0, options.Draws).Select(_ => transform.Restorer()).ToArray()
        );

        if (given.Keys.Concat(held.Keys).Select(v => model.Names[v]).FirstOrDefault(restorers.ContainsKey) is { } transformed)
        {
            throw new InputException(
                $"A value for '{transformed}' is in its transformed units, so it cannot go with --original-scale. "
                    + "Leave that out, or take the raw value in with 'driftgraph update'."
            );
        }

        ForecastValue Summarise(string name, int step, string label)
        {
            int v = Array.IndexOf(model.Names, name);
            double[] draws =
                held.TryGetValue(v, out double exact) || (step == 1 && given.TryGetValue(v, out exact))
                    ? [.. Enumerable.Repeat(exact, options.Draws)]
                    : Array.ConvertAll(futures.Values(v), state[v].Units.Restore);
            draws = restorers.TryGetValue(name, out var restore) ? [.. draws.Select((draw, i) => restore[i](draw))] : draws;
            var estimate = Estimate.Of(draws, options.Level);
            Require.That(
                double.IsFinite(estimate.Mean + estimate.Lower + estimate.Upper)
                    && (!options.KeepDraws || draws.All(double.IsFinite)),
                restore is null
                    ? $"The model gives no finite forecast of '{name}'. Fit it again."
                    : $"'{name}' has no finite value on its original scale at step {step}: its last raw values are missing, or it overflows. "
                        + "Leave out --original-scale, or shorten the horizon."
            );
            return new ForecastValue(name, step, label, estimate, options.KeepDraws ? draws : []);
        }

        var values = new List<ForecastValue>();
        var warnings = new List<string>();
        string[] labels = [.. Enumerable.Range(time.Count, options.Horizon).Select(time.Label)];
        for (int step = 1; step <= options.Horizon; step++)
        {
            string label = labels[step - 1];
            futures.Advance();
            values.AddRange(workers.Map(graph.Variables.Count, k => Summarise(graph.Variables[k].Name, step, label)));
            if (warnings.Count == 0 && futures.Exploded > NotableExplosions)
            {
                warnings.Add(
                    $"From step {step} on, over 1% of the simulated futures explode, and are held at a bound far outside "
                        + "the data. Intervals that reach it say only that the model cannot see so far."
                );
            }
        }

        return new Forecast(
            [.. values],
            [.. intervention.Doubts(graph), .. BeyondBounds(model, state, given.Concat(held)), .. warnings]
        );
    }

    private static IEnumerable<string> BeyondBounds(
        FittedModel model,
        VariableState[] state,
        IEnumerable<KeyValuePair<int, double>> values
    ) =>
        values
            .Where(value => !state[value.Key].Units.Reading.Allows(value.Value))
            .Select(value =>
                $"The value for '{model.Names[value.Key]}' lies beyond a bound that the model took from its data, so its effects are extrapolated."
            );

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

    private static Dictionary<int, double> Resolve(
        FittedModel model,
        CausalGraph graph,
        VariableState[] state,
        IReadOnlyDictionary<string, double> values,
        string place
    )
    {
        var resolved = new Dictionary<int, double>();

        foreach (var (name, value) in values)
        {
            int variable = model.VariableIndex(graph, name, place);
            Require.That(resolved.TryAdd(variable, value), $"{place}: '{model.Names[variable]}' is named twice.");
            Require.That(
                Math.Abs(state[variable].Units.Standardise(value)) <= Scaling.Implausible,
                FormattableString.Invariant(
                    $"{place}: {value:G6} is not within {Scaling.Implausible:N0} standard deviations of '{name}'. Check its units."
                )
            );
        }

        return resolved;
    }
}
