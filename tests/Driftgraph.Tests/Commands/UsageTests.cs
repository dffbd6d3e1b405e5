using System.Diagnostics;
using Driftgraph.Cli;
using Driftgraph.Files.Results;
using Driftgraph.Tests.Batch;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

/// <summary>What every command shares: mistakes in typing, the screen, signals and the safety of files.</summary>
public sealed class UsageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("forcast x", "Did you mean 'forecast'?")]
    [InlineData("fit DATA --lag=2", "'--lag'. Did you mean '--lags'?")]
    [InlineData("forecast --horizn 3 x", "Did you mean '--horizon'?")]
    [InlineData("fit DATA --out --json", "--out needs a value before --json")]
    [InlineData("fit DATA --lags", "--lags needs a value")]
    [InlineData("fit DATA --out ", "--out is empty")]
    [InlineData("fit DATA --columns growth inflation", "write --columns before it too")]
    [InlineData("forecast x --given a=1 b=2.5", "write --given before it too")]
    [InlineData("fit DATA --method magic", "There are 'search', 'saem'")]
    [InlineData("inspect DATA --header-line top", "needs a whole number, not 'top'")]
    [InlineData("inspect DATA --header-line -3", "0 for none")]
    [InlineData("inspect DATA --first-line 50 --last-line 10", "Swap them")]
    [InlineData("forecast DATA", "not a Driftgraph model")]
    public void A_mistake_is_refused_by_its_cause(string command, string message) =>
        Tool.Run([.. command.Split(' ').Select(word => word == "DATA" ? Tool.Example : word)]).AssertRefused(message);

    [Fact]
    public void Help_is_shown_when_asked_for_and_when_there_is_no_command()
    {
        Assert.Equal(Tool.Run("fit", "--help"), Tool.Run("help", "fit"));
        Assert.Equal(Tool.Run("--help") with { Status = 2 }, Tool.Run());
    }

    [Fact]
    public void A_batch_refuses_a_bad_reading_option_before_any_work()
    {
        Tool.Run("batch", Tool.Example, "--dates", "roman", "--out", scratch["out"]).AssertRefused("'roman'");

        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public void A_wildcard_that_the_shell_left_is_expanded_in_order_of_name()
    {
        Array.ForEach(["b.csv", "a.csv", "c.txt"], name => scratch.Write(name, "year,price\n2001,1\n2002,3\n"));

        var variables = Tool.Run("inspect", scratch["*.csv"], "--json").Json().GetProperty("variables");

        Assert.Equal(["a", "b"], variables.EnumerateArray().Select(variable => variable.GetProperty("name").GetString()));
        Tool.Run("inspect", scratch["*.xlsx"]).AssertRefused("There is no file");
    }

    [Fact]
    public void Results_never_replace_the_data()
    {
        string data = scratch.Write("volatility.csv", File.ReadAllText(Tool.Example));

        Tool.Run("fit", data, "--out", scratch.Folder).AssertRefused("would replace the data");

        Assert.Equal(File.ReadAllText(Tool.Example), File.ReadAllText(data));
    }

    [Fact]
    public void A_result_that_another_program_holds_open_stops_all_from_being_replaced()
    {
        string data = scratch.Write("data.csv", "earlier");
        using var held = File.Open(
            scratch.Write("true-edges.csv", "earlier"),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None
        );

        Tool.Run("simulate", "--rows", "20", "--out", scratch.Folder).AssertRefused("true-edges.csv", "Close the program");

        Assert.Equal("earlier", File.ReadAllText(data));
    }

    [Theory]
    [InlineData("/dev/null", true)]
    [InlineData("/dev/fd/1", true)]
    [InlineData("/dev/shm/model.json", false)]
    public void A_device_is_told_from_a_file(string path, bool device) =>
        Assert.Equal(device && !OperatingSystem.IsWindows(), StagedFiles.IsDevice(path));

    [Fact]
    public void A_signal_ends_a_wait_for_standard_input()
    {
        string[] command = Study.Driftgraph("inspect", "-");
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardInput = true, RedirectStandardError = true }
        );

        // This is more than a pipe holds, so once it is written the tool is reading.
        process.StandardInput.Write(new string('\n', 1 << 21));
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);

        Assert.True(process.WaitForExit(TimeSpan.FromSeconds(30)));
        Assert.Equal(143, process.ExitCode);
        Assert.StartsWith("Cancelled.", process.StandardError.ReadToEnd(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null, " unemployment   -0.0422")]
    [InlineData(21, " unemployment -0.0422")]
    [InlineData(10, " unemployment -0.0422")]
    public void A_narrow_screen_closes_up_a_table_but_breaks_no_cell(int? width, string line)
    {
        string[] lines = TextLayout.Table(
            ["Effect", "Range", "Mean"],
            [
                ["unemployment", "", "-0.0422"],
            ],
            width
        );

        Assert.Contains(line, lines);
        Assert.DoesNotContain("Range", string.Concat(lines), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("one two three four", null, "one two three four")]
    [InlineData("one two three four", 10, "one two|three four")]
    [InlineData("  in a/very/long/path it is", 10, "  in|  a/very/long/path|  it is")]
    [InlineData("", 10, "")]
    public void Sentences_break_between_words(string text, int? width, string lines) =>
        Assert.Equal(lines, TextLayout.Wrapped(text, width).ReplaceLineEndings("|"));
}
