using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Driftgraph.Cli.Batch;

/// <summary>Slurm, through its own commands.</summary>
internal sealed partial class SlurmCluster(CancellationToken cancellation)
{
    /// <summary>Slurm's default for MaxArraySize.</summary>
    public const int DefaultArraySize = 1001;

    /// <summary>The most tasks that an array may have, numbered from zero; null if the cluster cannot be asked.</summary>
    public int? ArraySize() => Run("scontrol", ["show", "config"], "") is { Status: 0 } answer ? ArraySize(answer.Output) : null;

    /// <summary>The lesser of MaxArraySize and the scheduler's max_array_tasks.</summary>
    internal static int? ArraySize(string configuration) =>
        ArrayLimit()
            .Matches(configuration)
            .Min(match => (int?)int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture));

    /// <summary>Submits a script, and returns the job's number.</summary>
    /// <param name="script">The script.</param>
    /// <param name="logs">The folder for its logs.</param>
    /// <param name="logName">Their name, in Slurm's patterns.</param>
    public string Submit(string script, string logs, string logName)
    {
        // Slurm expands % in the folder too. After any backslash it expands nothing, and the jobs must share one log.
        string log = logs.Contains('\\')
            ? Path.Combine(logs.Replace(@"\", @"\\", StringComparison.Ordinal), "driftgraph.log")
            : Path.Combine(logs.Replace("%", "%%", StringComparison.Ordinal), logName);
        var answer = Run("sbatch", ["--parsable", $"--output={log}", "--open-mode=append"], script)
            ?? throw new InputException("There is no sbatch on the PATH. Run this on a login node, or leave out --slurm.");
        return answer.Status == 0 && JobNumber().Match(answer.Output) is { Success: true } job
            ? job.Groups[1].Value
            : throw new InputException($"Slurm refused the job: {(answer.Error + answer.Output).Trim().ReplaceLineEndings(" ")}");
    }

    [GeneratedRegex(@"(?:^MaxArraySize\s*|\bmax_array_tasks)=\s*([0-9]{1,9})", RegexOptions.Multiline)]
    private static partial Regex ArrayLimit();

    // The cluster's name may follow, and a site's wrapper may print lines of its own.
    [GeneratedRegex(@"^([0-9]+)(;\S+)?$", RegexOptions.Multiline | RegexOptions.RightToLeft)]
    private static partial Regex JobNumber();

    /// <summary>Null if the program is not installed.</summary>
    private Answer? Run(string program, string[] arguments, string input)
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
