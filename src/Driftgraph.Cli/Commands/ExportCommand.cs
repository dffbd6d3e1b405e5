using System.CommandLine;
using Driftgraph.Files;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph export</c>: the folder of a fit, from its model alone.</summary>
internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var (source, folder, level) = (CommonOptions.Model(), CommonOptions.Out(), CommonOptions.Level());
        var command = new Command("export", "Write the report, the CSV files and the graphs of a saved model.")
        {
            source,
            folder,
            level,
        };
        command.SetAction(parsed =>
        {
            var (place, coverage) = (parsed.GetRequiredValue(folder), parsed.GetValue(level));
            Estimate.RequireLevel(coverage);
            StagedFiles.RequireWritable(place);
            var model = ModelFile.Load(parsed.GetRequiredValue(source));
            var report = new Reports(parsed, [], []).OfFit(model, table: null, coverage, threads: null, terminal.Cancellation);
            var (written, stale) = FitFolder.Write(
                place,
                model.Graph,
                model,
                table: null,
                coverage,
                report,
                terminal.Cancellation
            );
            FitCommand.Announce(terminal, place, written, stale);
        });
        return command;
    }
}
