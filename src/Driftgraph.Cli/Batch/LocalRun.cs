using Driftgraph.Files.Input;
using Driftgraph.Numerics;

namespace Driftgraph.Cli.Batch;

/// <summary>Fits files on this machine's cores.</summary>
internal static class LocalRun
{
    /// <summary>
    /// Fits those that have no current results. One that failed is tried again, since the cause may have passed.
    /// </summary>
    public static Outcome[] Fit(BatchPlan plan, DataSet[] sets, Workers workers, Terminal terminal)
    {
        var jobs = workers.Map(sets.Length, i => new FitJob(plan, sets[i]));
        var earlier = workers.Map(sets.Length, i => jobs[i].Recall() is { Graph: not null } fitted ? fitted : null);
        int pending = earlier.Count(outcome => outcome is null),
            finished = 0;
        terminal.Note($"{Messages.Count(pending, "file")} to fit, {sets.Length - pending} up to date.");

        // Whole files in parallel waste least; cores that are left over go to work within each.
        int threads = Math.Max(1, workers.Threads / Math.Max(1, pending));
        var gate = new Lock();
        Outcome Run(FitJob job)
        {
            var outcome = job.Run(threads, workers.Cancellation);
            lock (gate)
            {
                terminal.Note($"[{++finished}/{pending}] {outcome.DataSet.File}: {Describe(outcome)}");
            }

            return outcome;
        }

        return workers.Map(sets.Length, i => earlier[i] ?? Run(jobs[i]));
    }

    private static string Describe(Outcome outcome) =>
        outcome.Graph is not { } graph
            ? $"error: {outcome.Error}"
            : Messages.Count(graph.Links.Count(link => link.Chosen), "link")
                + (graph.Warnings.Count > 0 ? $", {Messages.Count(graph.Warnings.Count, "warning")}" : "");
}
