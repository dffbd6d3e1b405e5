using System.Runtime.InteropServices;

namespace Driftgraph.Cli.Batch;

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
    public string Fits(int[] parts, int count) =>
        Script(
            ["--job-name=driftgraph", $"--array={Ranges(parts)}", $"--cpus-per-task={Threads}"],
            $"{SlurmFlags.PartName}=\"$SLURM_ARRAY_TASK_ID/{count}\" --threads={Threads}"
        );

    /// <summary>The job that sums up once the array has ended, however it ended.</summary>
    public string Summary(string arrayJob) =>
        Script(["--job-name=driftgraph-summary", $"--dependency=afterany:{arrayJob}"], SlurmFlags.SumUpName);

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

    private string Script(string[] directives, string role)
    {
        string[] command =
        [
            $"exec {Shell.Join(ThisProgram())} batch {role}",
            $"{Shell.Join([$"--out={plan.Folder}", .. plan.Arguments.Words])} --",
            .. plan.DataSets.Select(set => Shell.Quote(set.File)),
        ];
        return string.Join(
            '\n',
            [
                "#!/usr/bin/env bash",
                .. directives.Concat(request.Resources).Select(directive => $"#SBATCH {directive}"),
                $"cd {Shell.Quote(Environment.CurrentDirectory)} || exit",
                string.Join(" \\\n  ", command),
                "",
            ]
        );
    }
}
