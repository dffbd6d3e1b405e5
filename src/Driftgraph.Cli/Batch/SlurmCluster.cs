using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Driftgraph.Cli.Batch;

/// <summary>A job that Slurm has accepted.</summary>
/// <param name="Id">Its number, which means something only on its own cluster.</param>
/// <param name="Cluster">That cluster, if sbatch named it.</param>
internal sealed record SlurmJob(string Id, string? Cluster)
{
    /// <summary>What sends one of Slurm's commands to this job's cluster.</summary>
    public string[] ClusterOptions() => Cluster is null ? [] : [$"--clusters={Cluster}"];

    public override string ToString() => Cluster is null ? Id : $"{Id} on {Cluster}";
}

/// <summary>Slurm, through its own commands.</summary>
internal sealed partial class SlurmCluster(CancellationToken cancellation)
{
    /// <summary>Slurm's default for MaxArraySize.</summary>
    public const int DefaultArraySize = 1001;

    /// <summary>
    /// The most tasks that an array may have, numbered from zero, on any cluster that sbatch may choose; null if none can be
    /// asked.
    /// </summary>
    public int? ArraySize()
    {
        string? named = Environment.GetEnvironmentVariable("SBATCH_CLUSTERS");
        int? Ask(params string[] where) =>
            Run("scontrol", [.. where, "show", "config"]) is { Status: 0 } answer ? ArraySize(answer.Output) : null;
        return string.IsNullOrEmpty(named) ? Ask() : named.Split(',').Min(cluster => Ask($"--clusters={cluster}"));
    }

    /// <summary>The lesser of MaxArraySize and the scheduler's max_array_tasks.</summary>
    internal static int? ArraySize(string configuration) =>
        ArrayLimit()
            .Matches(configuration)
            .Min(match => (int?)int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture));

    /// <summary>Submits a script.</summary>
    /// <param name="script">The script.</param>
    /// <param name="logs">The folder for its logs.</param>
    /// <param name="logName">Their name, in Slurm's patterns.</param>
    public SlurmJob Submit(JobScript script, string logs, string logName)
    {
        // Slurm expands % in the folder too. After any backslash it expands nothing, and the jobs must share one log.
        string log = logs.Contains('\\')
            ? Path.Combine(logs.Replace(@"\", @"\\", StringComparison.Ordinal), "driftgraph.log")
            : Path.Combine(logs.Replace("%", "%%", StringComparison.Ordinal), logName);
        var answer = Run("sbatch", ["--parsable", $"--output={log}", "--open-mode=append", .. script.Options], script.Text)
            ?? throw new InputException("There is no sbatch on the PATH. Run this on a login node, or leave out --slurm.");
        return answer.Status == 0 && JobNumber().Match(answer.Output) is { Success: true, Groups: [_, var id, var cluster] }
            ? new SlurmJob(id.Value, cluster.Success ? cluster.Value : null)
            : throw new InputException($"Slurm refused the job: {(answer.Error + answer.Output).Trim().ReplaceLineEndings(" ")}");
    }

    /// <summary>Whether any task of an array is waiting or at work; null if the cluster does not say.</summary>
    public bool? IsQueued(SlurmJob array) =>
        Run("squeue", [.. array.ClusterOptions(), $"--jobs={array.Id}", "--noheader", "--format=%F %T"]) switch
        {
            { Status: 0 } answer => answer
                .Output.Split('\n', StringSplitOptions.TrimEntries)
                .Any(line => line.Split(' ') is [var id, not "COMPLETING"] && id == array.Id),

            // Slurm forgets a job some minutes after its end.
            { } answer when answer.Error.Contains("Invalid job id", StringComparison.Ordinal) => false,
            _ => null,
        };

    [GeneratedRegex(@"(?:^MaxArraySize\s*|\bmax_array_tasks)=\s*([0-9]{1,9})", RegexOptions.Multiline)]
    private static partial Regex ArrayLimit();

    // The cluster's name may follow, and a site's wrapper may print lines of its own.
    [GeneratedRegex(@"^([0-9]+)(?:;(\S+))?$", RegexOptions.Multiline | RegexOptions.RightToLeft)]
    private static partial Regex JobNumber();

    /// <summary>Settings meant for the user's own commands, which would hide a job or make an array of the summary.</summary>
    private static bool Interferes(string variable) =>
        variable == "SBATCH_ARRAY_INX" || variable.StartsWith("SQUEUE_", StringComparison.Ordinal);

    /// <summary>Null if the program is not installed.</summary>
    private Answer? Run(string program, string[] arguments, string input = "")
    {
        using var process = new Process
        {
            StartInfo = new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            },
        };
        var environment = process.StartInfo.Environment;
        environment.Keys.Where(Interferes).ToList().ForEach(variable => environment.Remove(variable));
        try
        {
            process.Start();
        }
        catch (Win32Exception)
        {
            return null;
        }

        using var stop = cancellation.Register(process.Kill);
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        try
        {
            using var writer = process.StandardInput;
            writer.Write(input);
        }
        catch (IOException)
        {
            // It gave up before reading its input, and its own message says why.
        }

        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return new Answer(process.ExitCode, output.Result, error.Result);
    }

    private sealed record Answer(int Status, string Output, string Error);
}
