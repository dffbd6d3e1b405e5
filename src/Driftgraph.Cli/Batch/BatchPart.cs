namespace Driftgraph.Cli.Batch;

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
