using System.Text.Json;
using Driftgraph.Files.Exports;
using Driftgraph.Files.Input;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Batch;

/// <summary>What a batch found over all its files, and which of them failed.</summary>
internal sealed class BatchSummary(Outcome[] outcomes)
{
    public const string LinksFile = "link-counts.csv";
    private const string PairsFile = "association-counts.csv",
        EdgesFile = "edge-counts.csv",
        FilesFile = "files.csv";
    private const int MostLinksShown = 30,
        MostPairsShown = 10;

    private readonly Tally tally = new([.. outcomes.Select(outcome => outcome.Graph).OfType<CausalGraph>()]);
    private readonly Outcome[] failed = Array.FindAll(outcomes, outcome => outcome.Graph is null);

    /// <summary>The files that <see cref="Save"/> writes.</summary>
    public static string[] Files => [LinksFile, PairsFile, EdgesFile, FilesFile];

    /// <summary>The exit status: that of the worst outcome.</summary>
    public static int Status(Outcome[] outcomes) =>
        outcomes.Any(outcome => outcome is { Graph: null, BadInput: false }) ? ExitStatus.Failure
        : outcomes.Any(outcome => outcome.Graph is null) ? ExitStatus.BadInput
        : 0;

    public void Save(string folder)
    {
        using var files = new StagedFiles();
        files.AddText(Path.Combine(folder, LinksFile), writer => WriteLinks(new CsvWriter(writer)));
        files.AddText(Path.Combine(folder, PairsFile), writer => WritePairs(new CsvWriter(writer)));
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
        void Table<T>(string[] headings, T[] counts, int most, string file, Func<T, string[]> cells)
        {
            if (counts.Length > 0)
            {
                terminal.Table(headings, counts.Take(most).Select(cells));
            }

            if (counts.Length > most)
            {
                terminal.Line($"{file} has {counts.Length - most} more.");
            }
        }

        static string Share(double share) => Figures.Percent(Math.Round(share, 2));
        Table(
            ["Cause", "Effect", "Found in", "Of", "Share", "Drifting in", "Direction unclear in"],
            tally.Links,
            MostLinksShown,
            LinksFile,
            count =>
                [
                    count.Cause,
                    count.Effect,
                    $"{count.Found}",
                    $"{count.Of}",
                    Share(count.Share),
                    $"{count.Drifting}",
                    $"{count.DirectionUncertain}",
                ]
        );
        Table(["Move together", "Found in", "Of", "Share"], tally.Pairs, MostPairsShown, PairsFile, count =>
            [$"{count.First} and {count.Second}", $"{count.Found}", $"{count.Of}", Share(count.Share)]
        );
        if (tally.Links.Length + tally.Pairs.Length == 0)
        {
            terminal.Line("No link was found.");
        }

        (string What, int Fits)[] shared =
        [
            ("Hidden causes", outcomes.Count(outcome => outcome.Graph?.HiddenCauses.Count > 0)),
            ("Shared events", outcomes.Count(outcome => outcome.Graph?.SharedEvents.Count > 0)),
        ];
        foreach (var (what, fits) in shared.Where(entry => entry.Fits > 0))
        {
            terminal.Line($"{what} were found in {Messages.Count(fits, "fit")}; {FilesFile} says which.");
        }
    }

    private void WriteLinks(CsvWriter csv)
    {
        csv.Row("cause", "effect", "found", "of", "share", "drifting", "direction_uncertain", "mean_probability");
        foreach (var count in tally.Links)
        {
            csv.Text(count.Cause)
                .Text(count.Effect)
                .Number(count.Found)
                .Number(count.Of)
                .Number(count.Share)
                .Number(count.Drifting)
                .Number(count.DirectionUncertain)
                .Number(count.MeanProbability)
                .EndRow();
        }
    }

    private void WritePairs(CsvWriter csv)
    {
        csv.Row("first", "second", "found", "of", "share", "mean_probability");
        foreach (var count in tally.Pairs)
        {
            csv.Text(count.First)
                .Text(count.Second)
                .Number(count.Found)
                .Number(count.Of)
                .Number(count.Share)
                .Number(count.MeanProbability)
                .EndRow();
        }
    }

    private void WriteEdges(CsvWriter csv)
    {
        csv.Row("cause", "effect", "lag", "found", "of", "share", "drifting", "direction_uncertain", "mean_probability");
        foreach (var count in tally.Edges)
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
        csv.Row(
            "file",
            "name",
            "rows",
            "variables",
            "edges",
            "warnings",
            "error",
            "links",
            "associations",
            "hidden_causes",
            "shared_events"
        );
        foreach (var (set, graph, error, _) in outcomes)
        {
            csv.Text(set.File)
                .Text(set.Name)
                .Number(graph?.Rows)
                .Number(graph?.Variables.Count)
                .Number(graph?.Edges.Count)
                .Text(string.Join(' ', graph?.Warnings ?? []))
                .Text(error ?? "")
                .Number(graph?.DirectedLinks().Length)
                .Number(graph?.Associations.Count)
                .Number(graph?.HiddenCauses.Count)
                .Number(graph?.SharedEvents.Count)
                .EndRow();
        }
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("fitted", outcomes.Length - failed.Length);
        json.WriteNumber("failed", failed.Length);
        json.WriteObjects("links", tally.Links, count =>
        {
            json.WriteString("cause", count.Cause);
            json.WriteString("effect", count.Effect);
            json.WriteNumber("found", count.Found);
            json.WriteNumber("of", count.Of);
            json.WriteNumber("drifting", count.Drifting);
            json.WriteNumber("directionUncertain", count.DirectionUncertain);
            json.WriteNumberOrNull("meanProbability", count.MeanProbability);
        });
        json.WriteObjects("associations", tally.Pairs, count =>
        {
            json.WriteString("first", count.First);
            json.WriteString("second", count.Second);
            json.WriteNumber("found", count.Found);
            json.WriteNumber("of", count.Of);
            json.WriteNumber("meanProbability", count.MeanProbability);
        });
        json.WriteObjects("edges", tally.Edges, count =>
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
            json.WriteNumberOrNull("hiddenCauses", outcome.Graph?.HiddenCauses.Count);
            json.WriteNumberOrNull("sharedEvents", outcome.Graph?.SharedEvents.Count);
        });
    }
}
