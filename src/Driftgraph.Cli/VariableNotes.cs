using System.Globalization;

namespace Driftgraph.Cli;

/// <summary>What a fit found about variables apart from their causes, a line for each kind of finding.</summary>
internal static class VariableNotes
{
    private const int MostNames = 8;

    public static IEnumerable<string> Of(IReadOnlyList<VariableEstimate> variables)
    {
        string Names(IEnumerable<VariableEstimate> some) =>
            some.ToArray() is var all && all.Length == variables.Count && all.Length > 2
                ? "every variable"
                : TextLayout.Listed([.. all.Select(variable => variable.Name)], MostNames);
        string Grouped(Func<VariableEstimate, IEnumerable<string>> traitsOf) =>
            string.Join(
                "; ",
                variables
                    .SelectMany(traitsOf, (variable, trait) => (variable, trait))
                    .GroupBy(entry => entry.trait, entry => entry.variable)
                    .Select(group => $"{group.Key} for {Names(group)}")
            );

        (string Label, string Text)[] lines =
        [
            ("Scales", Grouped(variable => variable.Scale == ScaleKind.Linear ? [] : [Word(variable.Scale)])),
            ("Readings", Grouped(variable => variable.Reading == ReadingKind.Continuous ? [] : [Word(variable.Reading)])),
            ("Seasons", Grouped(variable => variable.Seasons.Select(Describe))),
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
