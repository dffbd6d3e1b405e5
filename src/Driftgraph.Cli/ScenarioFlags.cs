using System.CommandLine;
using Driftgraph.Data;
using Driftgraph.Files;

namespace Driftgraph.Cli;

/// <summary>The options that say what a forecast takes as known, and what as imposed.</summary>
internal sealed class ScenarioFlags
{
    private readonly Option<string[]> given = new("--given")
    {
        Description = "Values already known for the next rows; an empty one is not. May be repeated.",
        HelpName = "NAME=V1,V2,...",
    };

    private readonly Option<string[]> set = new("--set")
    {
        Description =
            "Hold a variable at these values, cut off from its causes; the last holds on. A bare NAME takes them from --future.",
        HelpName = "NAME=V1,V2,...",
    };

    private readonly Option<string?> future = new("--future")
    {
        Description = "A table of dated future values of some variables, which are taken as given.",
        HelpName = "FILE",
    };

    public Option[] All => [given, set, future];

    public string? FuturePath(ParseResult parsed) => parsed.GetValue(future);

    public ForecastOptions Bind(
        ParseResult parsed,
        CausalModel model,
        ForecastOptions options,
        out IReadOnlyList<string> warnings
    )
    {
        warnings = [];
        string[] settings = parsed.GetValue(set) ?? [];
        var filed = FuturePath(parsed) is { } path
            ? FutureFile.Read(path, model.ContinuationOf(options.Recording), out warnings)
            : [];
        string[] names = [.. filed.Keys],
            bare = [.. settings.Where(text => names.Length > 0 && (names.Contains(text) || !text.Contains('=')))],
            imposed = [.. bare.Select(name => names[NameLookup.IndexOf(names, name, "--set, in the --future file")])];
        return options with
        {
            GivenPaths = Joined(
                given,
                (parsed.GetValue(given) ?? []).Select(text => Parse(given, text)),
                filed.ExceptBy(imposed, own => own.Key)
            ),
            SetPaths = Joined(
                set,
                settings.Except(bare).Select(text => Parse(set, text)),
                filed.IntersectBy(imposed, own => own.Key)
            ),
            FromRawValues = names,
        };
    }

    /// <summary>The paths that were typed for an option.</summary>
    public static Dictionary<string, IReadOnlyList<double>> Typed(ParseResult parsed, Option<string[]> option) =>
        Joined(option, (parsed.GetValue(option) ?? []).Select(text => Parse(option, text)), []);

    private static KeyValuePair<string, IReadOnlyList<double>> Parse(Option option, string text)
    {
        // A name may itself hold an equals sign, but a number cannot.
        int split = text.LastIndexOf('=');
        Require.That(split > 0, $"{option.Name} needs NAME=VALUE, not '{text}'.");
        double Number(string entry) => entry.Length == 0 ? double.NaN : CommonOptions.ParseNumber(option.Name, entry);
        return new(text[..split], Array.ConvertAll(text[(split + 1)..].Split(',', StringSplitOptions.TrimEntries), Number));
    }

    private static Dictionary<string, IReadOnlyList<double>> Joined(
        Option option,
        IEnumerable<KeyValuePair<string, IReadOnlyList<double>>> typed,
        IEnumerable<KeyValuePair<string, IReadOnlyList<double>>> filed
    )
    {
        var paths = new Dictionary<string, IReadOnlyList<double>>();
        foreach (var (name, path) in typed)
        {
            Require.That(paths.TryAdd(name, path), $"{option.Name}: '{name}' is named twice.");
        }

        foreach (var (name, path) in filed)
        {
            Require.That(paths.TryAdd(name, path), $"{option.Name}: '{name}' is in the --future file too. Keep one.");
        }

        return paths;
    }
}
