using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Driftgraph.Data;

namespace Driftgraph.Cli;

/// <summary>Arguments and options that mean the same in every command that takes them.</summary>
internal static class CommonOptions
{
    public static Argument<string> Model() => new("MODEL") { Description = "A model.json, or the folder that holds it." };

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document instead of text." };

    public static Option<bool> GraphOnly() =>
        new("--graph-only") { Description = "Stop after the graph: no paths, model or report." };

    public static Option<int> Seed() => Whole("--seed", "Seed of the random numbers.", 1);

    public static Option<int?> Threads() =>
        Whole("--threads", "Threads to use; results do not depend on it. [default: all cores]");

    public static Option<double> Level() => Number("--level", "The probability that an interval covers.", Estimate.DefaultLevel);

    public static Option<string> Out() =>
        new("--out")
        {
            Description = "The folder for the results.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "driftgraph-out",
        };

    public static Option<string?> Recording() =>
        new("--recording") { Description = "Which recording of a --group fit. [default: the last]", HelpName = "NAME" };

    public static Option<int> Whole(string name, string description, int byDefault) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            DefaultValueFactory = _ => byDefault,
            CustomParser = result => ParseWhole(name, result.Tokens[0].Value),
        };

    public static Option<int?> Whole(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result => ParseWhole(name, result.Tokens[0].Value),
        };

    public static Option<double> Number(string name, string description, double byDefault) =>
        new(name)
        {
            Description = description,
            HelpName = "X",
            DefaultValueFactory = _ => byDefault,
            CustomParser = result => ParseNumber(name, result.Tokens[0].Value),
        };

    /// <summary>An option whose values are an enum's names, as in <c>day-first</c>. The first is the default.</summary>
    public static Option<string> Choice<TEnum>(string name, string description, string? helpName = null)
        where TEnum : struct, Enum =>
        new(name)
        {
            Description = description,
            HelpName = helpName ?? string.Join('|', Spellings<TEnum>()),
            DefaultValueFactory = _ => Spellings<TEnum>()[0],
        };

    public static TEnum GetChoice<TEnum>(this ParseResult parsed, Option<string> option)
        where TEnum : struct, Enum => ParseChoice<TEnum>(option.Name, parsed.GetRequiredValue(option));

    public static TEnum ParseChoice<TEnum>(string place, string text)
        where TEnum : struct, Enum => Enum.GetValues<TEnum>()[NameLookup.IndexOf(Spellings<TEnum>(), text, place, "choice")];

    public static int ParseWhole(string place, string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw new InputException($"{place} needs a whole number, not '{text}'.");

    /// <summary>A comma is refused, since it could mark decimals or thousands.</summary>
    public static double ParseNumber(string place, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : throw new InputException($"{place} needs a number such as 0.5, not '{text}'.");

    private static string[] Spellings<TEnum>()
        where TEnum : struct, Enum => Array.ConvertAll(Enum.GetNames<TEnum>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
}
