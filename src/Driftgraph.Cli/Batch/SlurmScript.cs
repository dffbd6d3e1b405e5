using System.Runtime.InteropServices;

namespace Driftgraph.Cli.Batch;

/// <summary>A script for sbatch.</summary>
/// <param name="Text">The script, with its directives.</param>
/// <param name="Options">
/// The directives again, for the command line, since only there do they win over <c>SBATCH_*</c> variables.
/// </param>
internal sealed record JobScript(string Text, string[] Options);

/// <summary>
/// The scripts of a batch's two jobs. Each holds the whole batch command and runs it in the folder where it was typed, so it
/// needs no other file, and a later batch cannot change what a job in the queue will do.
/// </summary>
internal sealed class SlurmScript(BatchPlan plan, SlurmRequest request)
{
    private int Threads => plan.Arguments.Threads ?? 1;

    /// <summary>
    /// The job array that fits <paramref name="parts"/>, in increasing order, of a batch cut into <paramref name="count"/>.
    /// </summary>
    public JobScript Fits(int[] parts, int count) =>
        Script(
            "driftgraph",
            [$"--array={Ranges(parts)}", $"--cpus-per-task={Threads}"],
            $"{SlurmFlags.PartName}=\"$SLURM_ARRAY_TASK_ID/{count}\" --threads={Threads}"
        );

    /// <summary>The job that sums up once the array has ended, however it ended.</summary>
    public JobScript Summary(SlurmJob array) =>
        Script("driftgraph-summary", [.. array.ClusterOptions(), $"--dependency=afterany:{array.Id}"], SlurmFlags.SumUpName);

    /// <summary>Increasing numbers as in <c>0-3,7</c>.</summary>
    private static string Ranges(int[] numbers) =>
        string.Join(
            ',',
            numbers
                .Index()
                .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
                .Select(run => run.Count() > 1 ? $"{run.First()}-{run.Last()}" : $"{run.First()}")
        );

    /// <summary>This very program and runtime, whatever a compute node has on its PATH.</summary>
    private static string[] ThisProgram()
    {
        string host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));
        return File.Exists(host) && typeof(Program).Assembly.Location is [_, ..] assembly
            ? [host, assembly]
            : [Environment.ProcessPath!];
    }

    private JobScript Script(string name, string[] directives, string role)
    {
        string[] options = [.. directives, .. request.Resources];
        string[] command =
        [
            $"exec {Shell.Join(ThisProgram())} batch {role}",
            $"{Shell.Join([$"--out={plan.Folder}", .. plan.Arguments.Words])} --",
            .. plan.DataSets.Select(set => Shell.Quote(set.File)),
        ];
        string text = string.Join(
            '\n',
            [
                "#!/usr/bin/env bash",
                .. options.Prepend($"--job-name={name}").Select(directive => $"#SBATCH {directive}"),
                $"cd {Shell.Quote(Environment.CurrentDirectory)} || exit",
                string.Join(" \\\n  ", command),
                "",
            ]
        );
        return new JobScript(text, options);
    }
}
