using System.CommandLine;
using System.Text.Json;
using Driftgraph.Files;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph forecast</c>: forecasts, nowcasts and interventions.</summary>
internal static class ForecastCommand
{
    public static Command Create(Terminal terminal)
    {
        var (model, level, recording, seed, threads, json) = (Model(), Level(), Recording(), Seed(), Threads(), Json());
        var horizon = Whole("--horizon", "How many rows ahead.", 1);
        var given = new Option<string[]>("--given")
        {
            Description = "A value already observed in the next row. May be repeated.",
            HelpName = "NAME=VALUE",
        };
        var set = new Option<string[]>("--set")
        {
            Description = "Hold a variable at a value, cut off from its causes. May be repeated.",
            HelpName = "NAME=VALUE",
        };
        var sampler = Choice<NowcastSampler>(
            "--sampler",
            "How --given is used: by quadrature where it can be, or by the paper's algorithm."
        );
        var draws = Whole("--draws", "The number of simulated futures.", new ForecastOptions().Draws);
        var saveDraws = new Option<string?>("--save-draws")
        {
            Description = "Write the simulated futures to a CSV file.",
            HelpName = "FILE",
        };
        var originalScale = new Option<bool>("--original-scale") { Description = "Undo the transforms that the fit was given." };
        var command = new Command("forecast", "Forecast every variable from a fitted model.")
        {
            model,
            horizon,
            given,
            set,
            level,
            originalScale,
            sampler,
            draws,
            saveDraws,
            recording,
            seed,
            threads,
            json,
        };
        command.SetAction(parsed =>
        {
            var options = new ForecastOptions
            {
                Horizon = parsed.GetValue(horizon),
                Given = Assignments(parsed, given),
                Set = Assignments(parsed, set),
                Level = parsed.GetValue(level),
                OriginalScale = parsed.GetValue(originalScale),
                Sampler = parsed.GetChoice<NowcastSampler>(sampler),
                Draws = parsed.GetValue(draws),
                KeepDraws = parsed.GetValue(saveDraws) is not null,
                Recording = parsed.GetValue(recording),
                Seed = parsed.GetValue(seed),
                Threads = parsed.GetValue(threads),
            };
            var fitted = ModelFile.Load(parsed.GetRequiredValue(model));
            var forecast = fitted.Forecast(options, terminal.Cancellation);
            if (parsed.GetValue(saveDraws) is { } path)
            {
                using var files = new StagedFiles(terminal.Cancellation);
                files.AddText(path, writer => ResultTables.Draws(writer, forecast));
                files.Commit();
            }

            if (parsed.GetValue(json))
            {
                terminal.Json(writer => WriteJson(writer, forecast, options));
            }
            else
            {
                WriteText(terminal, forecast, options, fitted);
            }

            terminal.Warn(forecast.Warnings);
        });
        return command;
    }

    private static Dictionary<string, double> Assignments(ParseResult parsed, Option<string[]> option)
    {
        var values = new Dictionary<string, double>();
        foreach (string text in parsed.GetValue(option) ?? [])
        {
            // A name may itself hold an equals sign, but a number cannot.
            int split = text.LastIndexOf('=');
            Require.That(split > 0, $"{option.Name} needs NAME=VALUE, not '{text}'.");
            Require.That(
                values.TryAdd(text[..split], ParseNumber(option.Name, text[(split + 1)..])),
                $"{option.Name}: '{text[..split]}' is named twice."
            );
        }

        return values;
    }

    private static void WriteText(Terminal terminal, Forecast forecast, ForecastOptions options, CausalModel model)
    {
        terminal.Table(
            ["Variable", "Step", "Time", "Mean", "Lower", "Upper"],
            [
                .. forecast
                    .Values.GroupBy(value => value.Variable)
                    .SelectMany(own => own)
                    .Select(value => (string[])[value.Variable, $"{value.Step}", value.Time, .. Figures.Cells(value.Value)]),
            ]
        );
        terminal.Line($"Lower and upper bound a {Figures.Percent(options.Level)} interval.");
        if (!options.OriginalScale && model.Fitted.Transforms.Length > 0)
        {
            terminal.Line("Transformed columns are forecast as transformed; --original-scale undoes that.");
        }
    }

    private static void WriteJson(Utf8JsonWriter json, Forecast forecast, ForecastOptions options)
    {
        json.WriteNumber("level", options.Level);
        json.WriteStrings("warnings", forecast.Warnings);
        json.WriteObjects("forecasts", forecast.Values, value =>
        {
            json.WriteString("variable", value.Variable);
            json.WriteNumber("step", value.Step);
            json.WriteString("time", value.Time);
            json.WriteEstimate(value.Value);
        });
    }
}
