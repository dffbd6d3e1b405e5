using System.CommandLine;
using Driftgraph.Files.Models;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph fit</c>: from a table to a graph, its paths and a model.</summary>
internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var (input, flags, folder, level, json) = (
            new InputOptions(),
            new FitFlags(),
            CommonOptions.Out(),
            CommonOptions.Level(),
            CommonOptions.Json()
        );
        var graphOnly = CommonOptions.GraphOnly();
        var edges = new Option<bool>("--edges") { Description = "Print every edge, own lags included, in place of the links." };
        var command = new Command("fit", "Find what causes what, and how each strength moved.")
        {
            folder,
            graphOnly,
            edges,
            level,
            json,
        };
        flags.AddTo(command, input);
        command.SetAction(parsed =>
        {
            var (options, place) = (flags.Bind(parsed, terminal, out var knowledgeWarnings), parsed.GetRequiredValue(folder));
            Estimate.RequireLevel(parsed.GetValue(level));
            input.RequireRoom(parsed, place, FitFolder.Names);
            var table = input.Read(parsed, terminal, out var readingWarnings);
            string[] inputWarnings = [.. knowledgeWarnings, .. readingWarnings];

            CausalModel? model;
            CausalGraph graph;
            using (var progress = new ProgressLine(terminal))
            {
                model = parsed.GetValue(graphOnly) ? null : Causal.Fit(table, options, progress, terminal.Cancellation);
                graph = model?.Graph ?? Causal.FindGraph(table, options, progress, terminal.Cancellation);
            }

            var report = model is null
                ? null
                : new Reports(parsed, input.Paths(parsed), inputWarnings).OfFit(
                    model,
                    table,
                    parsed.GetValue(level),
                    options.Threads,
                    terminal.Cancellation
                );
            var (written, stale) = FitFolder.Write(
                place,
                graph,
                model,
                table,
                parsed.GetValue(level),
                report,
                terminal.Cancellation
            );
            if (parsed.GetValue(json))
            {
                terminal.Json(writer =>
                {
                    GraphJson.Write(writer, graph with { Warnings = [.. inputWarnings, .. graph.Warnings] });
                    if (model is not null)
                    {
                        ChangesJson.Write(writer, model.Changes);
                    }
                });
            }
            else if (parsed.GetValue(edges))
            {
                new GraphSummary(terminal, graph, model).WriteEdges();
            }
            else
            {
                new GraphSummary(terminal, graph, model).WriteLinks();
            }

            terminal.Warn(graph.Warnings);
            Announce(terminal, place, written, stale);
        });
        return command;
    }

    /// <summary>Says what a folder of results now holds.</summary>
    public static void Announce(Terminal terminal, string place, string[] written, string[] stale)
    {
        terminal.Warn(stale.Length > 0 ? [$"'{place}' still holds {string.Join(", ", stale)} from an earlier fit."] : []);
        terminal.Note($"Wrote {written[0]}, {written[1]} and {written.Length - 2} other files to '{place}'.");
    }
}
