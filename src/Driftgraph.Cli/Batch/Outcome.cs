namespace Driftgraph.Cli.Batch;

/// <summary>What came of one file: a graph, or a reason.</summary>
/// <param name="DataSet">The file.</param>
/// <param name="Graph">Its graph and warnings; null if it was not fitted.</param>
/// <param name="Error">Why it was not.</param>
/// <param name="BadInput">Whether the fault lies in the file or the options.</param>
internal sealed record Outcome(DataSet DataSet, CausalGraph? Graph, string? Error = null, bool BadInput = false)
{
    public static Outcome Unfinished(DataSet set) =>
        new(set, null, "Its task did not finish. See Slurm's logs; the same command does what is missing.");
}
