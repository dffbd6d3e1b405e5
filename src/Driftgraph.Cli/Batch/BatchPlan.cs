namespace Driftgraph.Cli.Batch;

/// <summary>The work of a batch, wherever it runs.</summary>
/// <param name="Folder">The folder for all results.</param>
/// <param name="DataSets">The files, in the order given.</param>
/// <param name="Arguments">How to read and fit each.</param>
internal sealed record BatchPlan(string Folder, DataSet[] DataSets, FitArguments Arguments)
{
    public string FitsFolder => Path.Combine(Folder, "fits");
}

/// <summary>One task's share of a batch: every <paramref name="Count"/>th item, from that at <paramref name="Index"/>.</summary>
internal sealed record BatchPart(int Index, int Count)
{
    /// <summary>Reads <c>INDEX/COUNT</c>.</summary>
    public static BatchPart Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, out int index)
        && int.TryParse(second, out int count)
        && index >= 0
        && index < count
            ? new BatchPart(index, count)
            : throw new InputException($"'{text}' names no task of a job array. Submit the script with sbatch.");

    public T[] Of<T>(T[] items) => [.. items.Where((_, i) => i % Count == Index)];
}
