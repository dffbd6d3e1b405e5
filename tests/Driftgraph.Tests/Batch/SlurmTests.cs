using Driftgraph.Cli;
using Driftgraph.Cli.Batch;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Batch;

public sealed class SlurmTests : IDisposable
{
    private static readonly string[] OddNames =
    [
        "it's $(touch ran) `touch ran`.csv",
        "-dash; \"é\" %j\\.csv",
        "line\r\n#SBATCH --partition=none\n.csv",
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SlurmFact]
    public void A_job_array_within_the_clusters_limit_gives_the_local_results()
    {
        const string Out = "far %j 'away'";
        using var cluster = new OneNodeCluster();
        cluster.Start();
        string[] files = [.. OddNames.Select((name, i) => scratch.Subject(name, i)), scratch.Write("bad.csv", "a,b\n")];
        string[] options = ["--lags", "1", "--seed", "3", "--transform", "a=diff"];
        ToolResult Submit(string partition, params string[] more) =>
            cluster.Run(
                Study.Driftgraph([
                    "batch",
                    .. options,
                    "--out",
                    Out,
                    "--slurm",
                    "--partition",
                    partition,
                    "--time-limit",
                    "9",
                    "--memory",
                    "700M",
                    .. more,
                    "--",
                    .. files,
                ]),
                scratch.Folder
            );

        var jobs = Submit("asked", "--json").Json();
        Assert.Equal((2, 4), (jobs.GetProperty("tasks").GetInt32(), jobs.GetProperty("pending").GetInt32()));
        string asked = cluster.Run(["squeue", "--noheader", "--array", "--states=all", "--format=%P %l %m"]).Output;
        Assert.Equal(Enumerable.Repeat("asked 9:00 700M", 3), asked.Split('\n', StringSplitOptions.RemoveEmptyEntries));

        Tool.Run(["batch", .. options, "--out", scratch["local"], "--", .. files]).AssertRefused("bad.csv");
        cluster.WaitForAllJobs();
        Assert.Equal(Study.Results(scratch["local"]), Study.Results(scratch[Out]));
        Assert.StartsWith("a,b,1,3,3,", File.ReadAllLines(scratch[$"{Out}/edge-counts.csv"])[1], StringComparison.Ordinal);
        Assert.Equal(3, Directory.GetFiles(scratch[$"{Out}/slurm"]).Length);
        Assert.Empty(Directory.GetFiles(scratch.Folder, "ran", SearchOption.AllDirectories));

        // Only the task with the bad file is left to do.
        Assert.Contains("\n#SBATCH --array=1\n", Submit("asked", "--print-script").Output, StringComparison.Ordinal);
        Submit("absent").AssertRefused("Slurm refused", "partition");
        Assert.Empty(cluster.Run(["squeue", "--noheader"]).Output);
    }

    [Theory]
    [InlineData("MaxArraySize            = 1001\nMaxJobCount = 5", 1001)]
    [InlineData("MaxArraySize = 50000\nSchedulerParameters = defer,max_array_tasks=300,x=1", 300)]
    [InlineData("", null)]
    public void The_array_limit_is_the_lesser_of_slurms_two(string configuration, int? expected) =>
        Assert.Equal(expected, SlurmCluster.ArraySize(configuration));

    [Fact]
    public void Bash_reads_quoted_words_back_as_they_were()
    {
        string[] words = [.. OddNames, "", "*", "~", "a b", "\u202e\u001b[0m", "!!", "\\n"];
        string command = Shell.Join(["printf", @"%s\0", .. words]);
        Assert.DoesNotContain(command, char.IsControl);
        Assert.Equal(words, Study.Start(["bash", "-c", command], folder: scratch.Folder).Finish().Output.Split('\0')[..^1]);
    }
}
