namespace Driftgraph.Cli.Batch;

/// <summary>The work of a batch, wherever it runs.</summary>
/// <param name="Folder">The folder for all results.</param>
/// <param name="DataSets">The files, in the order given.</param>
/// <param name="Arguments">How to read and fit each.</param>
internal sealed record BatchPlan(string Folder, DataSet[] DataSets, FitArguments Arguments)
{
    public string FitsFolder => Path.Combine(Folder, "fits");
}
