using System.Globalization;
using System.Text.Json;
using Driftgraph.Cli;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

public sealed class FitCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_simulated_system_is_recovered_and_written_out_the_same_at_any_thread_count()
    {
        var truth = Tool.Run(
                "simulate",
                "--out",
                scratch["truth"],
                "--variables",
                "3",
                "--edge-probability",
                "0.7",
                "--rows",
                "600",
                "--json"
            )
            .Json();
        string data = Path.Combine(scratch["truth"], "data.csv");
        static string[] Edges(JsonElement json) =>
            [
                .. json.GetProperty("edges")
                    .EnumerateArray()
                    .Select(edge => $"{edge.GetProperty("cause")},{edge.GetProperty("effect")},{edge.GetProperty("lag")}"),
            ];

        var fit = Tool.Run("fit", data, "--out", scratch["one"], "--threads", "1", "--json").Json();
        Tool.Run("fit", data, "--out", scratch["three"], "--threads", "3");

        Assert.NotEmpty(Edges(truth));
        Assert.Equal(Edges(truth), Edges(fit));
        Assert.Equal(Edges(truth), File.ReadLines(Path.Combine(scratch["truth"], "true-edges.csv")).Skip(1));
        Assert.Equal(600, fit.GetProperty("rows").GetInt32());
        Assert.All(["model.json", "links.csv", "edges.csv", "coefficients.csv", "volatility.csv", "graph.dot"], name =>
            Assert.Equal(
                File.ReadAllBytes(Path.Combine(scratch["one"], name)),
                File.ReadAllBytes(Path.Combine(scratch["three"], name))
            )
        );

        string[] lines = File.ReadAllLines(Path.Combine(scratch["one"], "coefficients.csv"));
        Assert.Equal("time,cause,effect,lag,mean,lower,upper", lines[0]);
        Assert.Equal(
            Enumerable.Range(1, 600).SelectMany(row => Edges(truth).Select(edge => $"{row},{edge}")),
            lines[1..].Select(line => string.Join(',', line.Split(',')[..4]))
        );
    }

    [Fact]
    public void The_paper_s_estimator_writes_traces_and_no_probabilities()
    {
        var fit = Tool.Run(
                "fit",
                Tool.Example,
                "--method",
                "saem",
                "--sweeps",
                "30",
                "--lags",
                "1",
                "--scad",
                "0.05",
                "--out",
                scratch.Folder,
                "--json"
            )
            .Json();

        Assert.All(fit.GetProperty("edges").EnumerateArray(), edge =>
            Assert.Equal(JsonValueKind.Null, edge.GetProperty("probability").ValueKind)
        );
        Assert.Equal(1 + (30 * 4 * (3 + 4 + 1)), File.ReadLines(scratch["traces.csv"]).Count());
        Assert.Equal(4, Tool.Run("forecast", scratch.Folder, "--json").Json().GetProperty("forecasts").GetArrayLength());
    }

    [Theory]
    [InlineData("5", "Column 'c' is constant")]
    [InlineData("a", "Column 'c' duplicates 'a'")]
    [InlineData("a-2b", "Column 'c' is exactly collinear with 'a', 'b'")]
    [InlineData("text", "'c'", "line 9")]
    [InlineData("short", "too few rows: 8")]
    public void Data_that_cannot_be_fitted_is_refused_by_name(string kind, params string[] message)
    {
        var random = Systems.Random(1);
        var rows = Enumerable
            .Range(0, kind == "short" ? 8 : 40)
            .Select(row =>
            {
                var (a, b) = (random.NextNormal(), random.NextNormal());
                object c = kind switch
                {
                    "5" => 5,
                    "a" => a,
                    "a-2b" => a - (2 * b) + 1,
                    "text" when row == 7 => "oops",
                    _ => random.NextNormal(),
                };
                return string.Create(CultureInfo.InvariantCulture, $"{a},{b},{c}");
            });

        Tool.Run("fit", scratch.Write("data.csv", string.Join('\n', rows.Prepend("a,b,c"))), "--out", scratch["out"])
            .AssertRefused(message);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData("--lags many", "--lags", "'many'")]
    [InlineData("--lags 1500", "lags must be from 0 to 1000")]
    [InlineData("--threads 0", "threads must be 1 or more")]
    [InlineData("--level 90", "level")]
    [InlineData("--sweeps 50", "--method saem")]
    [InlineData("--method magic", "magic")]
    [InlineData("--coefficient-order 0", "order")]
    public void A_bad_option_is_refused(string options, params string[] message) =>
        Tool.Run(["fit", Tool.Example, "--out", scratch["out"], .. options.Split(' ')]).AssertRefused(message);

    [Fact]
    public void A_cancelled_or_failed_run_leaves_earlier_results_whole()
    {
        scratch.Write("model.json", "earlier");
        Directory.CreateDirectory(scratch["graph.dot"]);

        Assert.Equal(130, Tool.Run(["fit", Tool.Example, "--out", scratch.Folder], new CancellationToken(canceled: true)).Status);
        Tool.Run("fit", Tool.Example, "--lags", "0", "--out", scratch.Folder).AssertRefused("graph.dot");

        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Fact]
    public void A_graph_only_fit_says_that_an_earlier_model_is_left()
    {
        scratch.Write("model.json", "earlier");

        var result = Tool.Run("fit", Tool.Example, "--graph-only", "--edges", "--lags", "1", "--out", scratch.Folder);

        Assert.Matches(@"unemployment +unemployment +1 +>0\.99", result.Output);
        Assert.Contains("still holds model.json", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Progress_shows_the_time_left() =>
        Assert.Equal(
            "Searching [#####...............] 25%, about 30 s left",
            ProgressLine.Describe(new WorkProgress("Searching", 0.25), TimeSpan.FromSeconds(10))
        );
}
