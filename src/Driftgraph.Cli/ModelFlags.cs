using System.CommandLine;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli;

/// <summary>The options that override what the search would find out about seasons, scales, readings and the shapes of links.</summary>
internal sealed class ModelFlags
{
    private readonly Option<string> seasons = new("--seasons")
    {
        Description = "The periods of the seasons in rows, such as 24,168 or 52.18.",
        HelpName = "auto|none|P,...",
        DefaultValueFactory = _ => "auto",
    };

    private readonly Option<string[]> scales = new("--scale")
    {
        Description = "Model column A, or all, on a linear, sqrt or log scale. Repeatable. [default: by evidence]",
        HelpName = "[A=]SCALE",
    };

    private readonly Option<string[]> readings = new("--reading")
    {
        Description =
            "Column A, or all, is continuous, binary, a count, a rating, a gauge or bounded. Repeatable. [default: by its values]",
        HelpName = "[A=]KIND",
    };

    private readonly Option<bool> noBends = new("--no-bends") { Description = "Keep every link straight." };
    private readonly Option<bool> noSpreads = new("--no-spreads") { Description = "Give each edge a single lag." };

    public Option[] All => [seasons, scales, readings, noBends, noSpreads];

    public FitOptions Bind(ParseResult parsed, FitOptions options) =>
        options with
        {
            Seasons = parsed.GetRequiredValue(seasons) switch
            {
                "auto" => null,
                "none" => [],
                var periods => Array.ConvertAll(periods.Split(','), period =>
                    ParseNumber("--seasons, unless it is auto or none,", period)
                ),
            },
            Scales = ByName<ScaleKind>(parsed, scales),
            Readings = ByName<ReadingKind>(parsed, readings),
            Bends = !parsed.GetValue(noBends),
            Spreads = !parsed.GetValue(noSpreads),
        };

    private static Dictionary<string, TEnum> ByName<TEnum>(ParseResult parsed, Option<string[]> option)
        where TEnum : struct, Enum
    {
        var choices = new Dictionary<string, TEnum>();
        foreach (string text in parsed.GetValue(option) ?? [])
        {
            int equals = text.LastIndexOf('=');
            string name = equals < 0 ? "*" : text[..equals];
            Require.That(
                choices.TryAdd(name, ParseChoice<TEnum>(option.Name, text[(equals + 1)..])),
                $"{option.Name} is given twice for '{name}'. Keep one."
            );
        }

        return choices;
    }
}
