using System.Globalization;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli;

/// <summary>What a fit found about variables apart from their causes, a line for each kind of finding.</summary>
internal static class VariableNotes
{
    private const int MostNames = 8;

    /// <summary>Some of a graph's variables, in few words.</summary>
    public static string Names(IEnumerable<string> names, CausalGraph graph) =>
        names.ToArray() is var all && all.Length == graph.Variables.Count && all.Length > 2
            ? "every variable"
            : TextLayout.Listed(all, MostNames);

    public static IEnumerable<string> Of(CausalGraph graph)
    {
        var variables = graph.Variables;
        string Names(IEnumerable<VariableEstimate> some) => VariableNotes.Names(some.Select(variable => variable.Name), graph);
        string Grouped(Func<VariableEstimate, IEnumerable<string>> traitsOf) =>
            string.Join(
                "; ",
                variables
                    .SelectMany(traitsOf, (variable, trait) => (variable, trait))
                    .GroupBy(entry => entry.trait, entry => entry.variable)
                    .Select(group => $"{group.Key} for {Names(group)}")
            );

        string[] noisy =
        [
            .. variables
                .Where(variable => variable.SensorNoise > 0)
                .OrderByDescending(variable => variable.SensorNoise)
                .Select(variable => $"{variable.Name} {Figures.Percent(Math.Round(variable.SensorNoise, 2))}"),
        ];
        (string Label, string Text)[] lines =
        [
            ("Scales", Grouped(variable => variable.Scale == ScaleKind.Linear ? [] : [Word(variable.Scale)])),
            ("Readings", Grouped(variable => variable.Reading == ReadingKind.Continuous ? [] : [Word(variable.Reading)])),
            ("Seasons", Grouped(variable => variable.Seasons.Select(Describe))),
            ("Sensor noise, as a share of the variance", TextLayout.Listed(noisy, MostNames)),
            ("Noise variance drifts in", Names(variables.Where(variable => variable.DriftingVariance))),
            ("The level drifts in", Names(variables.Where(variable => variable.DriftingLevel))),
            ("Noise is not Gaussian in", Names(variables.Where(variable => variable.NonGaussian))),
        ];
        return lines.Where(line => line.Text.Length > 0).Select(line => $"{line.Label}: {line.Text}.");
    }

    /// <summary>As <c>--scale</c> and <c>--reading</c> take it.</summary>
    private static string Word(Enum kind) => kind.ToString().ToLowerInvariant();

    private static string Describe(SeasonEstimate season)
    {
        string rows = season.Period.ToString("0.## 'rows'", CultureInfo.InvariantCulture);
        return (season.Cycle is { } cycle ? $"a {cycle} of {rows}" : rows) + (season.Drifting ? ", changing slowly," : "");
    }
}
