using System.CommandLine;
using Driftgraph.Files;
using Driftgraph.Files.Models;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph update</c>: takes new rows into a model without refitting.</summary>
internal static class UpdateCommand
{
    public static Command Create(Terminal terminal)
    {
        var (model, input, recording, json) = (CommonOptions.Model(), new InputOptions(), CommonOptions.Recording(), CommonOptions.Json());
        var level = CommonOptions.Level();
        var folder = new Option<string?>("--out") { Description = "The folder for the updated results. [default: in place]", HelpName = "DIR" };
        var command = new Command("update", "Take new rows into a model, keeping its graph and parameters.") { model, folder, recording, level, json };
        input.AddTo(command);
        command.SetAction(parsed =>
        {
            string source = ModelFile.Locate(parsed.GetRequiredValue(model));
            Estimate.RequireLevel(parsed.GetValue(level));
            var earlier = ModelFile.Load(source);
            var rows = input.ReadNewRows(parsed, terminal, earlier.ContinuationOf(parsed.GetValue(recording)), out var warnings);
            var updated = earlier.Append(rows, parsed.GetValue(recording));

            // A model that has been given a name of its own has no folder of results to keep in step.
            string? place = parsed.GetValue(folder) ?? (Path.GetFileName(source) == ModelFile.Name ? Path.GetDirectoryName(source) : null);
            if (place is null)
            {
                ModelFile.Save(updated, source);
            }
            else
            {
                var report = new Reports(parsed, [], warnings)
                    .OfFit(updated, table: null, parsed.GetValue(level), threads: null, terminal.Cancellation);
                FitFolder.Write(place, updated.Graph, updated, parsed.GetValue(level), report, terminal.Cancellation);
            }

            string end = rows.Recordings[0].Time.Label(rows.Rows - 1), target = place is null ? source : Path.Combine(place, ModelFile.Name);
            if (parsed.GetValue(json))
            {
                terminal.Json(writer =>
                {
                    writer.WriteNumber("added", rows.Rows);
                    writer.WriteNumber("rows", updated.Fitted.Recordings.Sum(own => own.Time.Count));
                    writer.WriteString("end", end);
                    writer.WriteString("model", target);
                    writer.WriteStrings("warnings", warnings);
                });
            }
            else
            {
                terminal.Line($"Took in {rows.Rows} {(rows.Rows == 1 ? "row" : "rows")}. '{target}' now runs to {end}.");
            }
        });
        return command;
    }
}
