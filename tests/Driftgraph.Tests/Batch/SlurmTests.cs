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
        Assert.Equal(3, Directory.GetFiles(scratch[$"{Out}/slurm"], "*.log").Length);
        Assert.Empty(Directory.GetFiles(scratch.Folder, "ran", SearchOption.AllDirectories));

        // Only the task with the bad file is left to do.
        Assert.Contains("\n#SBATCH --array=1\n", Submit("asked", "--print-script").Output, StringComparison.Ordinal);
        Submit("absent").AssertRefused("Slurm refused", "partition");
        Assert.Empty(cluster.Run(["squeue", "--noheader"]).Output);
    }

    [SlurmFact]
    public void What_was_typed_wins_over_the_environment_and_is_queued_once()
    {
        using var cluster = new OneNodeCluster();
        cluster.Start();
        cluster.Run(["scontrol", "update", "PartitionName=asked", "State=DOWN"]);
        string[] files = [scratch.Subject("1.csv", 1), scratch.Subject("2.csv", 2)];
        string[] environment =
        [
            "SBATCH_PARTITION=usual",
            "SBATCH_TIMELIMIT=1",
            "SBATCH_MEM_PER_CPU=50M",
            "SBATCH_ARRAY_INX=0-1",
            "SQUEUE_PARTITION=usual",
        ];
        string[] typed = ["--partition", "asked", "--time-limit", "4:00:00", "--memory", "1G"];
        ToolResult Submit(string file, string option) =>
            cluster.Run(
                ["env", .. environment, .. Study.Driftgraph(["batch", file, "--slurm", option, .. typed])],
                scratch.Folder
            );
        string[] Queue() => cluster.Run(["squeue", "--noheader", "--array", "--format=%P %l %m"]).Output.Split('\n')[..^1];

        string first = Submit(files[0], "--json").Json().GetProperty("arrayJob").GetString();
        Assert.Equal(["asked 4:00:00 1G", "asked 4:00:00 1G"], Queue());

        Submit(files[0], "--json").AssertRefused($"Job {first} is still queued", $"scancel {first}");
        Assert.Contains("SBATCH_TIMELIMIT is set", Submit(files[0], "--print-script").Error, StringComparison.Ordinal);
        Assert.Equal(2, Queue().Length);

        Assert.Equal(0, Submit(files[1], "--json").Status);
        Submit(files[0], "--json").AssertRefused($"Job {first} is still queued");
        cluster.Run(["scancel", first]);
        Assert.Equal(0, Submit(files[0], "--json").Status);
    }

    [Theory]
    [InlineData("echo 'CLUSTER: beta'; echo '4711 PENDING'", 2, "scancel --clusters=beta 4711")]
    [InlineData("echo 'Unable to contact slurm controller' >&2; exit 1", 0, "did not say whether job 4711 on beta has ended")]
    [InlineData("echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1", 0, "^Submitted job 4711 on beta")]
    public void The_summary_and_later_questions_go_to_the_arrays_cluster(string squeue, int status, string message)
    {
        (string Name, string Body)[] standIns =
        [
            ("sbatch", "cat >/dev/null; echo '4711;beta'"),
            ("squeue", squeue),
            ("scontrol", "echo MaxArraySize = 9"),
        ];
        foreach (var (name, body) in standIns)
        {
            Study.Start(["chmod", "+x", scratch.Write(name, $"#!/bin/sh\necho \"$*\" >>\"$0.calls\"\n{body}\n")]).Finish();
        }

        string[] command =
        [
            "env",
            $"PATH={scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}",
            "SBATCH_CLUSTERS=alpha,beta",
            .. Study.Driftgraph("batch", scratch.Subject("1.csv", 1), "--slurm", "--json"),
        ];
        ToolResult Submit() => Study.Start(command, folder: scratch.Folder).Finish();

        Assert.Equal("beta", Submit().Json().GetProperty("cluster").GetString());
        Assert.EndsWith(
            "--clusters=beta --dependency=afterany:4711",
            File.ReadAllLines(scratch["sbatch.calls"])[1],
            StringComparison.Ordinal
        );
        Assert.Contains("--clusters=beta show config", File.ReadAllLines(scratch["scontrol.calls"]));

        var again = Submit();
        Assert.Equal(status, again.Status);
        Assert.Matches(message, again.Error);
        Assert.StartsWith("--clusters=beta --jobs=4711", File.ReadAllText(scratch["squeue.calls"]), StringComparison.Ordinal);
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
