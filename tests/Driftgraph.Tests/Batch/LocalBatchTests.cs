using Driftgraph.Cli.Batch;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Batch;

public sealed class LocalBatchTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Edges_are_counted_among_the_files_that_have_their_variables_and_a_bad_file_stops_nothing()
    {
        var run = Batch(
            scratch.Subject("1.csv", 1),
            scratch.Write("bad.csv", "a,b\n1,2\n3,oops\n"),
            scratch.Subject("2.csv", 2),
            scratch["absent.csv"],
            scratch.Subject("3.csv", 3, linked: false),
            scratch.Subject("4.csv", 4, header: "=c,d")
        );

        run.AssertRefused("bad.csv' is left out", "absent.csv' is left out");
        Assert.Contains("Fitted 4 of 6 files", run.Output, StringComparison.Ordinal);
        string[] counts = File.ReadAllLines(scratch["out/edge-counts.csv"]);
        Assert.StartsWith("a,b,1,2,3,0.66", counts[1], StringComparison.Ordinal);
        Assert.StartsWith("'=c,d,1,1,1,1,", counts[2], StringComparison.Ordinal);
        Assert.Equal(7, File.ReadAllLines(scratch["out/files.csv"]).Length);
    }

    [Fact]
    public void Each_file_gets_what_fit_gives_it_with_the_same_options()
    {
        string file = scratch.Subject("s.csv", 1);
        string[] options =
        [
            "--lags",
            "1",
            "--seed",
            "5",
            "--level",
            "0.8",
            "--missing",
            "-999",
            "--transform",
            "a=diff",
            "--last-line",
            "70",
        ];
        Tool.Run(["batch", file, .. options, "--out", scratch["out"], "--json"]).Json();
        Tool.Run(["fit", file, .. options, "--out", scratch["alone"], "--json"]).Json();

        var results = Study.Results(scratch["out/fits/s"]);
        Assert.Contains("report.html", results.Keys);
        Assert.All(Study.Results(scratch["alone"]), alone => Assert.Equal(alone.Value, results[alone.Key]));
    }

    [Fact]
    public void A_rerun_fits_only_what_is_missing_or_changed()
    {
        string[] words =
        [
            scratch.Subject("1.csv", 1),
            scratch.Subject("2.csv", 2),
            "--knowledge",
            scratch.Write("k.txt", "/knowledge\n"),
        ];
        void AssertFits(int count, params string[] more) =>
            Assert.Contains($"to fit, {2 - count} up to date", Batch([.. words, .. more]).Error, StringComparison.Ordinal);

        AssertFits(2);
        AssertFits(0, "--threads", "1", "--json");
        AssertFits(2, "--columns", "mistyped");
        AssertFits(0);
        scratch.Subject("2.csv", 9);
        AssertFits(1);
        File.Delete(scratch["out/fits/1/edges.csv"]);
        AssertFits(1);
        scratch.Write("out/fits/1/receipt.json", "{\"finger");
        AssertFits(1);
        scratch.Write("k.txt", "/knowledge\nforbiddirect\nb a\n");
        AssertFits(2);
        AssertFits(2, "--seed", "2");
    }

    [Fact]
    public void After_a_kill_the_rerun_finishes_with_the_results_of_an_unbroken_run()
    {
        string[] files = [.. Enumerable.Range(1, 12).Select(seed => scratch.Subject($"{seed}.csv", seed))];
        using (var process = Study.Start(Study.Driftgraph([.. Words(files, "out"), "--threads", "1"])))
        {
            while (process.StandardError.ReadLine() is { } line && !line.StartsWith("[1/", StringComparison.Ordinal)) { }

            process.Kill();
            process.WaitForExit();
        }

        int done = Directory.GetFiles(scratch["out"], "receipt.json", SearchOption.AllDirectories).Length;
        Assert.InRange(done, 1, 11);
        Assert.Contains($"to fit, {done} up to date", Batch(files).Error, StringComparison.Ordinal);
        Tool.Run(Words(files, "unbroken"));
        Assert.Equal(Study.Results(scratch["unbroken"]), Study.Results(scratch["out"]));
    }

    [Fact]
    public void The_summary_job_fits_nothing_and_names_the_files_whose_task_never_finished()
    {
        string[] files = [scratch.Subject("1.csv", 1), scratch.Subject("2.csv", 2), scratch.Subject("3.csv", 3)];
        Assert.Equal(0, Batch([.. files, $"{SlurmFlags.PartName}=0/2"]).Status);

        var summary = Batch([.. files, SlurmFlags.SumUpName]);
        Assert.Equal(1, summary.Status);
        Assert.Contains("2.csv' is left out of the counts: Its task did not finish", summary.Error, StringComparison.Ordinal);
        Assert.StartsWith("a,b,1,2,2,", File.ReadAllLines(scratch["out/edge-counts.csv"])[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Files_of_one_name_get_folders_of_their_own()
    {
        string[] files = ["s1/f/bold.csv", "s2/f/bold.csv", "x y.csv.gz", "...csv", "a.csv", "A.tsv"];
        string[] names = [.. DataSet.OfEach(files).Select(set => set.Name)];
        Assert.Equal(["s1_f_bold", "s2_f_bold", "x_y", "_"], names[..4]);
        Assert.Equal(6, names.Distinct(StringComparer.OrdinalIgnoreCase).Count());
    }

    [Theory]
    [InlineData("standard input", "-")]
    [InlineData("given twice", "a.csv", "./a.csv")]
    [InlineData("only with --slurm", "a.csv", "--memory", "2G")]
    [InlineData("in one word", "a.csv", "--slurm", "--partition", "a\nb")]
    [InlineData("1 or more", "a.csv", "--slurm", "--tasks", "0")]
    [InlineData("only to --method saem", "a.csv", "--sweeps", "9")]
    public void What_is_wrong_with_the_whole_batch_is_refused_before_any_work(string message, params string[] words)
    {
        Batch(words).AssertRefused(message);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    private string[] Words(string[] words, string folder) =>
        ["batch", .. words, "--graph-only", "--lags", "1", "--out", scratch[folder]];

    private ToolResult Batch(params string[] words) => Tool.Run(Words(words, "out"));
}
