using Driftgraph.Files.Input;

namespace Driftgraph.Cli.Batch;

/// <summary>Hands the files that have no current results to Slurm.</summary>
internal sealed class SlurmRun(BatchPlan plan, SlurmRequest request, Terminal terminal)
{
    private readonly SlurmCluster cluster = new(terminal.Cancellation);
    private readonly SlurmScript scripts = new(plan, request);

    /// <summary>Submits the jobs or prints the script. False if only the summary is left to do, which needs no cluster.</summary>
    public bool TryHandOver(bool asJson)
    {
        Require.That(!(request.PrintOnly && asJson), "--print-script prints a script, not JSON. Leave out --json.");
        bool[] pending = Array.ConvertAll(plan.DataSets, IsPending);
        if (!pending.Contains(true))
        {
            terminal.Note("Every file is up to date, so Slurm has nothing to do.");
            return request.PrintOnly;
        }

        // Parts are cut from all the files, so a task knows its own whatever the others have done by the time it starts.
        int count = Math.Min(Math.Min(pending.Length, request.MostTasks), ArraySize());
        int[] parts = [.. Enumerable.Range(0, pending.Length).Where(i => pending[i]).Select(i => i % count).Distinct().Order()];
        string script = scripts.Fits(parts, count);
        if (request.PrintOnly)
        {
            terminal.Output.Write(script);
            terminal.Note("Nothing was submitted. Once this array has run, the same command without --print-script sums up.");
        }
        else
        {
            Submit(script, pending.Count(file => file), parts.Length, asJson);
        }

        return true;
    }

    private bool IsPending(DataSet set)
    {
        terminal.Cancellation.ThrowIfCancellationRequested();
        return new FitJob(plan, set).Recall()?.Graph is null;
    }

    private int ArraySize()
    {
        int? limit = cluster.ArraySize();
        Require.That(limit != 0, "This cluster allows no job arrays. Run the batch without --slurm, inside one job.");
        if (limit is null)
        {
            terminal.Warn([$"scontrol gave no limit on array size, so the usual {SlurmCluster.DefaultArraySize} is assumed."]);
        }

        return limit ?? SlurmCluster.DefaultArraySize;
    }

    private void Submit(string script, int files, int tasks, bool asJson)
    {
        string logs = Directory.CreateDirectory(Path.Combine(plan.Folder, "slurm")).FullName;
        string array = cluster.Submit(script, logs, "fit-%A_%a.log");
        terminal.Note(
            $"Submitted job {array}: {Messages.Count(files, "file")} to fit in {Messages.Count(tasks, "task")}. "
                + $"Logs go to '{logs}'."
        );

        // An earlier summary would look like the result of this batch.
        Array.ForEach([BatchSummary.EdgesFile, BatchSummary.FilesFile], name => File.Delete(Path.Combine(plan.Folder, name)));
        string summary;
        try
        {
            summary = cluster.Submit(scripts.Summary(array), logs, "summary-%j.log");
        }
        catch (InputException refusal)
        {
            throw new InputException(
                $"Job {array} is queued, but its summary is not; once it ends, run this again. {refusal.Message}"
            );
        }

        if (asJson)
        {
            terminal.Json(json =>
            {
                json.WriteString("arrayJob", array);
                json.WriteString("summaryJob", summary);
                json.WriteNumber("tasks", tasks);
                json.WriteNumber("pending", files);
            });
        }
        else
        {
            terminal.Line($"When job {array} ends, job {summary} will write {BatchSummary.EdgesFile} to '{plan.Folder}'.");
        }
    }
}
