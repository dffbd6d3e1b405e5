using System.CommandLine;
using System.Text.Json;
using Driftgraph.Data;
using Driftgraph.Files;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph forecast</c>: forecasts, nowcasts and interventions.</summary>
internal static class ForecastCommand
{
    private const string Table = "forecast.csv",
        Page = "forecast.html";

    public static Command Create(Terminal terminal)
    {
        var (model, level, recording, seed, threads, json) = (Model(), Level(), Recording(), Seed(), Threads(), Json());
        var scenario = new ScenarioFlags();
        var horizon = Whole("--horizon", "How many rows ahead. [default: 1, or as far as values are given or set]");
        var fill = new Option<bool>("--fill") { Description = "Also estimate the values that are missing from the last rows." };
        var sampler = Choice<NowcastSampler>(
            "--sampler",
            "How values given for the next row are used: by quadrature where it can be, or by the paper's algorithm."
        );
        var draws = Whole("--draws", "The number of simulated futures.", new ForecastOptions().Draws);
        var saveDraws = new Option<string?>("--save-draws")
        {
            Description = "Write the simulated futures to a CSV file.",
            HelpName = "FILE",
        };
        var folder = new Option<string?>("--out") { Description = $"Write {Table} and {Page} to a folder.", HelpName = "DIR" };
        var originalScale = new Option<bool>("--original-scale") { Description = "Undo the transforms that the fit was given." };
        var command = new Command("forecast", "Forecast every variable from a fitted model.") { model };
        Array.ForEach(
            [
                horizon,
                .. scenario.All,
                fill,
                level,
                originalScale,
                folder,
                sampler,
                draws,
                saveDraws,
                recording,
                seed,
                threads,
                json,
            ],
            command.Add
        );
        command.SetAction(parsed =>
        {
            var (drawsPath, place) = (parsed.GetValue(saveDraws), parsed.GetValue(folder));
            var options = new ForecastOptions
            {
                Fill = parsed.GetValue(fill),
                Level = parsed.GetValue(level),
                OriginalScale = parsed.GetValue(originalScale),
                Sampler = parsed.GetChoice<NowcastSampler>(sampler),
                Draws = parsed.GetValue(draws),
                KeepDraws = drawsPath is not null,
                Recording = parsed.GetValue(recording),
                Seed = parsed.GetValue(seed),
                Threads = parsed.GetValue(threads),
            };
            string[] written = place is null ? [] : [Path.Combine(place, Table), Path.Combine(place, Page)],
                read = scenario.FuturePath(parsed) is { } future ? [future] : [];
            Require.That(
                !written
                    .Append(drawsPath)
                    .OfType<string>()
                    .Select(Path.GetFullPath)
                    .Intersect(read.Select(Path.GetFullPath))
                    .Any(),
                "A result would replace the --future file. Write it elsewhere."
            );

            var fitted = ModelFile.Load(parsed.GetRequiredValue(model));
            options = scenario.Bind(parsed, fitted, options, out var readingWarnings);
            int longest = options.GivenPaths.Values.Concat(options.SetPaths.Values).Select(path => path.Count).Append(1).Max();
            options = options with { Horizon = parsed.GetValue(horizon) ?? longest };
            var forecast = fitted.Forecast(options, terminal.Cancellation);

            using var files = new StagedFiles(terminal.Cancellation);
            if (drawsPath is not null)
            {
                files.AddText(drawsPath, writer => ResultTables.Draws(writer, forecast));
            }

            if (written is [var table, var page])
            {
                files.AddText(table, writer => ForecastTables.Forecasts(writer, forecast));
                files.Add(page, new Reports(parsed, read, readingWarnings).OfForecast(fitted, options, forecast));
            }

            files.Commit();
            string[] warnings = [.. readingWarnings, .. forecast.Warnings];
            if (parsed.GetValue(json))
            {
                terminal.Json(writer => WriteJson(writer, forecast, options, warnings));
            }
            else
            {
                WriteText(terminal, forecast, options, fitted);
            }

            terminal.Warn(warnings);
            if (written.Length > 0)
            {
                terminal.Note($"Wrote '{written[0]}' and '{written[1]}'.");
            }
        });
        return command;
    }

    private static void WriteText(Terminal terminal, Forecast forecast, ForecastOptions options, CausalModel model)
    {
        var values = forecast.Filled.Concat(forecast.Values).ToLookup(value => value.Variable);
        terminal.Table(
            ["Variable", "Step", "Time", "Mean", "Lower", "Upper"],
            model
                .Graph.Variables.SelectMany(variable => values[variable.Name])
                .Select(value => (string[])[value.Variable, $"{value.Step}", value.Time, .. Figures.Cells(value.Value)])
        );
        terminal.Line(
            $"Lower and upper bound a {Figures.Percent(options.Level)} interval."
                + (forecast.Filled.Count > 0 ? " Steps up to 0 are missing from the data, and filled in." : "")
        );
        if (model.Fitted.Aggregations.Count > 0)
        {
            terminal.Line($"Each row of {NameLookup.List(model.Fitted.Aggregations.Keys)} has the figure of its whole period.");
        }

        if (!options.OriginalScale && model.Fitted.Transforms.Length > 0)
        {
            terminal.Line("Transformed columns are forecast as transformed; --original-scale undoes that.");
        }

        var pooled = forecast.Weights.GroupBy(weight => weight.Variable).Where(own => own.First().Weight < 1).ToArray();
        if (pooled.Length > 0)
        {
            terminal.Line();
            terminal.Table(
                ["Weights", .. pooled[0].Select(weight => weight.Member)],
                pooled.Select(own => (string[])[own.Key, .. own.Select(weight => Figures.Percent(Math.Round(weight.Weight, 2)))])
            );
            terminal.Line(
                "Forecasters are weighed by how they have predicted."
                    + (pooled.Length < model.Graph.Variables.Count ? " The other variables follow the graph alone." : "")
            );
        }
    }

    private static void WriteJson(Utf8JsonWriter json, Forecast forecast, ForecastOptions options, string[] warnings)
    {
        void WriteValue(ForecastValue value)
        {
            json.WriteString("variable", value.Variable);
            json.WriteNumber("step", value.Step);
            json.WriteString("time", value.Time);
            json.WriteEstimate(value.Value);
        }

        json.WriteNumber("level", options.Level);
        json.WriteStrings("warnings", warnings);
        json.WriteObjects("forecasts", forecast.Values, WriteValue);
        json.WriteObjects("filled", forecast.Filled, WriteValue);
        json.WriteObjects("weights", forecast.Weights, weight =>
        {
            json.WriteString("variable", weight.Variable);
            json.WriteString("member", weight.Member);
            json.WriteNumber("weight", weight.Weight);
        });
    }
}
