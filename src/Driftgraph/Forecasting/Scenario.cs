using Driftgraph.Data;
using Driftgraph.Fitted;

namespace Driftgraph.Forecasting;

/// <summary>Checks the values that a user gives and sets, and puts them by variable and row.</summary>
internal sealed class Scenario(FittedModel model, CausalGraph graph, FittedRecording recording)
{
    /// <summary>In the variables' own units.</summary>
    /// <exception cref="InputException">A name is unknown or repeated, or a value is implausible.</exception>
    public Conditions Resolve(ForecastOptions options)
    {
        var (given, held) = (
            Resolve(options.Given, options.GivenPaths, "--given"),
            Resolve(options.Set, options.SetPaths, "--set")
        );
        if (given.Keys.Intersect(held.Keys).ToArray() is [int both, ..])
        {
            throw new InputException($"'{model.Names[both]}' is both given and set. Choose one.");
        }

        return new Conditions(given.ToDictionary(path => path.Key, path => AtPeriodEnds(path.Key, path.Value)), held);
    }

    public IEnumerable<string> Warnings(Conditions conditions) =>
        conditions
            .Given.Concat(conditions.Held)
            .Where(path => !Array.TrueForAll(path.Value, recording.State[path.Key].Units.Reading.Allows))
            .Select(path =>
                $"The value for '{model.Names[path.Key]}' lies beyond a bound that the model took from its data, so its effects are extrapolated."
            );

    private Dictionary<int, double[]> Resolve(
        IReadOnlyDictionary<string, double> values,
        IReadOnlyDictionary<string, IReadOnlyList<double>> paths,
        string place
    )
    {
        var resolved = new Dictionary<int, double[]>();
        var all = values
            .Select(value => (value.Key, new[] { value.Value }))
            .Concat(paths.Select(path => (path.Key, path.Value.ToArray())));
        foreach (var (name, path) in all)
        {
            int variable = model.VariableIndex(graph, name, place);
            Require.That(resolved.TryAdd(variable, path), $"{place}: '{model.Names[variable]}' is named twice.");
            Require.That(!Array.TrueForAll(path, double.IsNaN), $"{place}: '{name}' has no value.");
            Require.InRange($"{place}: the number of values for '{name}'", path.Length, 1, ForecastOptions.LongestHorizon);
            double Distance(double value) => Math.Abs(recording.State[variable].Units.Standardise(value));
            double farthest = path.Where(value => !double.IsNaN(value)).MaxBy(Distance);
            Require.That(
                Distance(farthest) <= Scaling.Implausible,
                FormattableString.Invariant(
                    $"{place}: {farthest:G6} is not within {Scaling.Implausible:N0} standard deviations of '{name}'. Check its units."
                )
            );
        }

        return resolved;
    }

    /// <summary>A value for any row of a coarser column is the figure of that row's period.</summary>
    private double[] AtPeriodEnds(int variable, double[] path)
    {
        if (model.AggregationOf(variable) is not { } aggregation)
        {
            return path;
        }

        var time = recording.Time;
        int EndOf(int row) => aggregation.EndOf(time, time.Count + row) - time.Count;
        double[] figures = [.. Enumerable.Repeat(double.NaN, EndOf(path.Length - 1) + 1)];
        foreach (var (row, value) in path.Index().Where(cell => !double.IsNaN(cell.Item)))
        {
            Require.That(
                double.IsNaN(figures[EndOf(row)]) || figures[EndOf(row)] == value,
                $"--given: '{model.Names[variable]}' is {aggregation.Frequency}, but has two values for the period that ends at "
                    + $"{time.Label(time.Count + EndOf(row))}. Leave the other rows of a period empty."
            );
            figures[EndOf(row)] = value;
        }

        return figures;
    }
}
