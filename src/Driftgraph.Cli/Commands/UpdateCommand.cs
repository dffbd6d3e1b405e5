using System.CommandLine;
using Driftgraph.Files;
using Driftgraph.Files.Input;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph update</c>: takes new rows into a model without refitting.</summary>
internal static class UpdateCommand
{
    public static Command Create(Terminal terminal)
    {
        var (model, input, recording, json) = (
            CommonOptions.Model(),
            new InputOptions(),
            CommonOptions.Recording(),
            CommonOptions.Json()
        );
        var level = CommonOptions.Level();
        var folder = new Option<string?>("--out")
        {
            Description = "The folder for the updated model. [default: in place]",
            HelpName = "DIR",
        };
        var refresh = new Option<bool>("--refresh")
        {
            Description = "Also write the report and the CSV files again, over all rows.",
        };
        var command = new Command("update", "Take new rows into a model, keeping its graph and parameters.")
        {
            model,
            folder,
            refresh,
            recording,
            level,
            json,
        };
        input.AddTo(command);
        input.HideThoseSettledByModel();
        command.SetAction(parsed =>
        {
            string source = ModelFile.Locate(parsed.GetRequiredValue(model));
            Estimate.RequireLevel(parsed.GetValue(level));
            var earlier = ModelFile.Load(source);
            var rows = input.ReadNewRows(parsed, terminal, earlier.ContinuationOf(parsed.GetValue(recording)), out var warnings);
            var doubts = new List<string>();
            var updated = earlier.Append(rows, parsed.GetValue(recording), doubts.Add);
            terminal.Warn(doubts);

            string target = parsed.GetValue(folder) is { } chosen ? Path.Combine(chosen, ModelFile.Name) : source;
            string place = Path.GetDirectoryName(target) ?? "";
            if (parsed.GetValue(refresh))
            {
                Require.That(
                    Path.GetFileName(target) == ModelFile.Name,
                    "--refresh needs a folder of results. Name one with --out."
                );
                input.RequireRoom(parsed, Path.Combine(place, "."), FitFolder.Names);
                var report = new Reports(parsed, [], warnings).OfFit(
                    updated,
                    table: null,
                    parsed.GetValue(level),
                    threads: null,
                    terminal.Cancellation
                );
                var (_, stale) = FitFolder.Write(
                    place,
                    updated.Graph,
                    updated,
                    table: null,
                    parsed.GetValue(level),
                    report,
                    terminal.Cancellation
                );
                if (stale.Contains(FitFolder.Shocks))
                {
                    terminal.Note($"{FitFolder.Shocks} needs all the data, so it stays as the fit wrote it.");
                }
            }
            else
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                ModelFile.Save(updated, target);
                if (FitFolder.Names.Any(name => name != ModelFile.Name && File.Exists(Path.Combine(place, name))))
                {
                    terminal.Note("The other results in its folder stay as they were; --refresh writes them again.");
                }
            }

            string end = rows.Recordings[0].Time.Label(rows.Rows - 1);
            if (parsed.GetValue(json))
            {
                terminal.Json(writer =>
                {
                    writer.WriteNumber("added", rows.Rows);
                    writer.WriteNumber("rows", updated.Fitted.Recordings.Sum(own => own.Time.Count));
                    writer.WriteString("end", end);
                    writer.WriteString("model", target);
                    writer.WriteStrings("warnings", warnings.Concat(doubts));
                });
            }
            else
            {
                terminal.Line($"Took in {Messages.Count(rows.Rows, "row")}. '{target}' now runs to {end}.");
            }
        });
        return command;
    }
}
