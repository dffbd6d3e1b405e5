using System.Text.Json;
using Driftgraph.Files.Exports;
using Driftgraph.Files.Input;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Batch;

/// <summary>What a batch found over all its files, and which of them failed.</summary>
internal sealed class BatchSummary(Outcome[] outcomes)
{
    public const string EdgesFile = "edge-counts.csv",
        FilesFile = "files.csv";
    private const int MostEdgesShown = 30;

    private readonly EdgeCount[] counts = EdgeCount.Over([.. outcomes.Select(outcome => outcome.Graph).OfType<CausalGraph>()]);
    private readonly Outcome[] failed = Array.FindAll(outcomes, outcome => outcome.Graph is null);

    /// <summary>The exit status: that of the worst outcome.</summary>
    public static int Status(Outcome[] outcomes) =>
        outcomes.Any(outcome => outcome is { Graph: null, BadInput: false }) ? ExitStatus.Failure
        : outcomes.Any(outcome => outcome.Graph is null) ? ExitStatus.BadInput
        : 0;

    public void Save(string folder)
    {
        using var files = new StagedFiles();
        files.AddText(Path.Combine(folder, EdgesFile), writer => WriteEdges(new CsvWriter(writer)));
        files.AddText(Path.Combine(folder, FilesFile), writer => WriteFiles(new CsvWriter(writer)));
        files.Commit();
    }

    public void Show(Terminal terminal, bool asJson)
    {
        if (asJson)
        {
            terminal.Json(WriteJson);
        }
        else
        {
            WriteText(terminal);
        }

        int warned = outcomes.Count(outcome => outcome.Graph?.Warnings.Count > 0);
        terminal.Warn(warned > 0 ? [$"{Messages.Count(warned, "fit")} gave warnings, which {FilesFile} lists."] : []);
        terminal.Warn(failed.Select(outcome => $"'{outcome.DataSet.File}' is left out of the counts: {outcome.Error}"));
    }

    private void WriteText(Terminal terminal)
    {
        terminal.Line($"Fitted {outcomes.Length - failed.Length} of {Messages.Count(outcomes.Length, "file")}.");
        if (counts.Length == 0)
        {
            terminal.Line("No edge was found.");
            return;
        }

        terminal.Table(
            ["Cause", "Effect", "Lag", "Found in", "Of", "Share", "Drifting in", "Direction unclear in"],
            [
                .. counts
                    .Take(MostEdgesShown)
                    .Select(count =>
                        new[]
                        {
                            count.Edge.Cause,
                            count.Edge.Effect,
                            $"{count.Edge.Lag}",
                            $"{count.Found}",
                            $"{count.Of}",
                            Figures.Percent(Math.Round(count.Share, 2)),
                            $"{count.Drifting}",
                            $"{count.DirectionUncertain}",
                        }
                    ),
            ]
        );
        if (counts.Length > MostEdgesShown)
        {
            terminal.Line($"{EdgesFile} has {counts.Length - MostEdgesShown} more.");
        }
    }

    private void WriteEdges(CsvWriter csv)
    {
        csv.Row("cause", "effect", "lag", "found", "of", "share", "drifting", "direction_uncertain", "mean_probability");
        foreach (var count in counts)
        {
            csv.Edge(count.Edge)
                .Number(count.Found)
                .Number(count.Of)
                .Number(count.Share)
                .Number(count.Drifting)
                .Number(count.DirectionUncertain)
                .Number(count.MeanProbability)
                .EndRow();
        }
    }

    private void WriteFiles(CsvWriter csv)
    {
        csv.Row("file", "name", "rows", "variables", "edges", "warnings", "error");
        foreach (var (set, graph, error, _) in outcomes)
        {
            csv.Text(set.File)
                .Text(set.Name)
                .Number(graph?.Rows)
                .Number(graph?.Variables.Count)
                .Number(graph?.Edges.Count)
                .Text(string.Join(' ', graph?.Warnings ?? []))
                .Text(error ?? "")
                .EndRow();
        }
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("fitted", outcomes.Length - failed.Length);
        json.WriteNumber("failed", failed.Length);
        json.WriteObjects("edges", counts, count =>
        {
            json.WriteEdge(count.Edge);
            json.WriteNumber("found", count.Found);
            json.WriteNumber("of", count.Of);
            json.WriteNumber("drifting", count.Drifting);
            json.WriteNumber("directionUncertain", count.DirectionUncertain);
            json.WriteNumberOrNull("meanProbability", count.MeanProbability);
        });
        json.WriteObjects("files", outcomes, outcome =>
        {
            json.WriteString("file", outcome.DataSet.File);
            json.WriteString("name", outcome.DataSet.Name);
            json.WriteStrings("warnings", outcome.Graph?.Warnings ?? []);
            json.WriteString("error", outcome.Error);
        });
    }
}
