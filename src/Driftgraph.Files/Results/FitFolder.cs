using Driftgraph.Files.Models;

namespace Driftgraph.Files.Results;

/// <summary>Writes the folder of a fit's results: all of them, or none.</summary>
internal static class FitFolder
{
    public const string Links = "links.csv",
        Associations = "associations.csv",
        SharedEvents = "shared-events.csv",
        Changes = "changes.csv",
        Shocks = "shocks.csv";
    private const string Coefficients = "coefficients.csv",
        Volatility = "volatility.csv",
        HiddenCauses = "hidden-causes.csv",
        HiddenPaths = "hidden-paths.csv",
        Traces = "traces.csv";
    private const string Edges = "edges.csv",
        Variables = "variables.csv",
        Report = "report.html";

    /// <summary>Every file that a fit can write.</summary>
    public static IEnumerable<string> Names =>
        [
            Report,
            ModelFile.Name,
            Coefficients,
            Volatility,
            HiddenPaths,
            Changes,
            Shocks,
            Links,
            Edges,
            Associations,
            HiddenCauses,
            SharedEvents,
            Variables,
            Traces,
            .. Enum.GetValues<GraphFormat>().Select(GraphExport.FileName),
        ];

    /// <summary>Writes a graph's files, and those of its model, of the table that it was fitted to and the report, if there are any.</summary>
    /// <returns>
    /// The names of the files written, and of results in the folder that an earlier run left and this one did not replace.
    /// </returns>
    public static (string[] Written, string[] Stale) Write(
        string folder,
        CausalGraph graph,
        CausalModel? model,
        SeriesTable? table,
        double level,
        Action<Stream>? report,
        CancellationToken cancellation
    )
    {
        using var files = new StagedFiles(cancellation);
        var written = new List<string>();
        string Place(string name)
        {
            written.Add(name);
            return Path.Combine(folder, name);
        }

        if (report is not null)
        {
            files.Add(Place(Report), report);
        }

        if (model is not null)
        {
            files.Add(Place(ModelFile.Name), stream => ModelWriter.Write(model, stream));
            files.AddText(Place(Coefficients), writer => ResultTables.Coefficients(writer, model, level));
            files.AddText(Place(Volatility), writer => ResultTables.Volatility(writer, model, level));
            files.AddText(Place(HiddenPaths), writer => ResultTables.HiddenPaths(writer, model, level));
            files.AddText(Place(Changes), writer => ResultTables.Changes(writer, model));
        }

        if (model is not null && table is not null)
        {
            files.AddText(Place(Shocks), writer => ResultTables.Shocks(writer, model, table));
        }

        files.AddText(Place(Links), writer => ResultTables.Links(writer, graph, model));
        files.AddText(Place(Edges), writer => ResultTables.Edges(writer, graph, model));
        files.AddText(Place(Associations), writer => FindingTables.Associations(writer, graph));
        files.AddText(Place(HiddenCauses), writer => FindingTables.HiddenCauses(writer, graph));
        files.AddText(Place(SharedEvents), writer => FindingTables.SharedEvents(writer, graph));
        files.AddText(Place(Variables), writer => FindingTables.Variables(writer, graph));
        foreach (var format in Enum.GetValues<GraphFormat>())
        {
            files.AddText(Place(GraphExport.FileName(format)), writer => GraphExport.Write(graph, format, writer));
        }

        if (graph.Traces.Count > 0)
        {
            files.AddText(Place(Traces), writer => ResultTables.Traces(writer, graph));
        }

        files.Commit();
        return ([.. written], [.. Names.Except(written).Where(name => File.Exists(Path.Combine(folder, name)))]);
    }
}
