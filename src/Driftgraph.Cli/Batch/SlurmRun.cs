using Driftgraph.Files.Input;

namespace Driftgraph.Cli.Batch;

/// <summary>Hands the files that have no current results to Slurm.</summary>
internal sealed class SlurmRun(BatchPlan plan, SlurmRequest request, Terminal terminal)
{
    private static readonly (string Variable, string Option)[] Overrides =
    [
        ("SBATCH_ARRAY_INX", "--array"),
        ("SBATCH_PARTITION", "--partition"),
        ("SBATCH_TIMELIMIT", "--time"),
        ("SBATCH_MEM_PER_NODE", "--mem"),
        ("SBATCH_MEM_PER_CPU", "--mem"),
        ("SBATCH_MEM_PER_GPU", "--mem"),
    ];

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
        var script = scripts.Fits(parts, count);
        if (request.PrintOnly)
        {
            terminal.Output.Write(script.Text);
            WarnOfOverrides(script);
            terminal.Note("Nothing was submitted. Once this array has run, the same command without --print-script sums up.");
        }
        else
        {
            Submit(script, [.. plan.DataSets.Where((_, i) => pending[i])], parts.Length, asJson);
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

    /// <summary>Whoever submits a printed script gets the environment's values in place of its directives.</summary>
    private void WarnOfOverrides(JobScript script) =>
        terminal.Warn(
            from pair in Overrides
            where Environment.GetEnvironmentVariable(pair.Variable) is not null
            from option in script.Options
            where option.StartsWith($"{pair.Option}=", StringComparison.Ordinal)
            select $"{pair.Variable} is set, and overrides the script. Unset it, or pass {option} to sbatch."
        );

    /// <summary>The earlier arrays that have not ended, or of which that is not known.</summary>
    /// <exception cref="InputException">One is still to fit some of these files.</exception>
    private List<Submission> Outstanding(List<Submission> earlier, DataSet[] pending)
    {
        List<Submission> outstanding = [];
        foreach (var submission in earlier)
        {
            var job = submission.Array;
            bool? queued = cluster.IsQueued(job);
            outstanding.AddRange(queued == false ? [] : [submission]);
            if (queued != false && pending.IntersectBy(submission.DataSets, set => set.Name).FirstOrDefault() is { } shared)
            {
                string cancel = Shell.Join(["scancel", .. job.ClusterOptions(), job.Id]);
                Require.That(
                    queued is null,
                    $"Job {job} is still queued or running for '{shared.File}' in '{plan.Folder}', so nothing was submitted. "
                        + $"Wait for it to end, or end it with: {cancel}"
                );
                terminal.Warn([
                    $"squeue did not say whether job {job} has ended. If not, it does the same work; end it with: {cancel}",
                ]);
            }
        }

        return outstanding;
    }

    private void Submit(JobScript script, DataSet[] pending, int tasks, bool asJson)
    {
        string logs = Directory.CreateDirectory(Path.Combine(plan.Folder, "slurm")).FullName;
        using var ledger = new SlurmLedger(logs);
        var outstanding = Outstanding(ledger.Read(), pending);
        var array = cluster.Submit(script, logs, "fit-%A_%a.log");
        ledger.Write([.. outstanding, new Submission(array, [.. pending.Select(set => set.Name)])]);
        terminal.Note(
            $"Submitted job {array}: {Messages.Count(pending.Length, "file")} to fit in {Messages.Count(tasks, "task")}. "
                + $"Logs go to '{logs}'."
        );

        // An earlier summary would look like the result of this batch.
        Array.ForEach(BatchSummary.Files, name => File.Delete(Path.Combine(plan.Folder, name)));
        SlurmJob summary;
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
                json.WriteString("arrayJob", array.Id);
                json.WriteString("summaryJob", summary.Id);
                json.WriteString("cluster", array.Cluster);
                json.WriteNumber("tasks", tasks);
                json.WriteNumber("pending", pending.Length);
            });
        }
        else
        {
            terminal.Line($"When job {array} ends, job {summary} will write {BatchSummary.LinksFile} to '{plan.Folder}'.");
        }
    }
}
