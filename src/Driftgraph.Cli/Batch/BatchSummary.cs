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
        void Add(string name, Action<CsvWriter> write) =>
            files.AddText(Path.Combine(folder, name), writer => write(new CsvWriter(writer)));

        Add(LinksFile, csv => WriteDirected(csv, ["cause", "effect"], tally.Links));
        Add(PairsFile, csv => WritePairs(csv, tally.Pairs));
        Add(EdgesFile, csv => WriteDirected(csv, ["cause", "effect", "lag"], tally.Edges));
        Add(FilesFile, WriteFiles);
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

    private static void WriteDirected(CsvWriter csv, string[] keys, Count[] counts)
    {
        csv.Row([.. keys, "found", "of", "share", "drifting", "direction_uncertain", "mean_probability"]);
        foreach (var count in counts)
        {
            Begin(csv, count).Number(count.Drifting).Number(count.DirectionUncertain).Number(count.MeanProbability).EndRow();
        }
    }

    private static void WritePairs(CsvWriter csv, Count[] counts)
    {
        csv.Row("first", "second", "found", "of", "share", "mean_probability");
        Array.ForEach(counts, count => Begin(csv, count).Number(count.MeanProbability).EndRow());
    }

    /// <summary>The cells that begin a row in every table of counts.</summary>
    private static CsvWriter Begin(CsvWriter csv, Count count)
    {
        csv.Text(count.From).Text(count.To);
        return (count.Lag is null ? csv : csv.Number(count.Lag)).Number(count.Found).Number(count.Of).Number(count.Share);
    }

    private static void WriteDirected(Utf8JsonWriter json, Count count)
    {
        json.WriteString("cause", count.From);
        json.WriteString("effect", count.To);
        if (count.Lag is { } lag)
        {
            json.WriteNumber("lag", lag);
        }

        json.WriteNumber("found", count.Found);
        json.WriteNumber("of", count.Of);
        json.WriteNumber("drifting", count.Drifting);
        json.WriteNumber("directionUncertain", count.DirectionUncertain);
        json.WriteNumberOrNull("meanProbability", count.MeanProbability);
    }

    private void WriteText(Terminal terminal)
    {
        void Table(string[] headings, Count[] counts, int most, string file, Func<Count, string[]> cells)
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

        static string[] HowOften(Count count) => [$"{count.Found}", $"{count.Of}", Figures.Percent(Math.Round(count.Share, 2))];

        terminal.Line($"Fitted {outcomes.Length - failed.Length} of {Messages.Count(outcomes.Length, "file")}.");
        Table(
            ["Cause", "Effect", "Found in", "Of", "Share", "Drifting in", "Direction unclear in"],
            tally.Links,
            MostLinksShown,
            LinksFile,
            count => [count.From, count.To, .. HowOften(count), $"{count.Drifting}", $"{count.DirectionUncertain}"]
        );
        Table(["Move together", "Found in", "Of", "Share"], tally.Pairs, MostPairsShown, PairsFile, count =>
            [$"{count.From} and {count.To}", .. HowOften(count)]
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
        json.WriteObjects("links", tally.Links, count => WriteDirected(json, count));
        json.WriteObjects("associations", tally.Pairs, count =>
        {
            json.WriteString("first", count.From);
            json.WriteString("second", count.To);
            json.WriteNumber("found", count.Found);
            json.WriteNumber("of", count.Of);
            json.WriteNumberOrNull("meanProbability", count.MeanProbability);
        });
        json.WriteObjects("edges", tally.Edges, count => WriteDirected(json, count));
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
