using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Files;

public sealed class InspectTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void The_json_describes_the_table()
    {
        string file = scratch.Write("a.csv", "quarter,a,b\n1965Q1,1,-200\n1965Q2,2,\n1965Q4,6,\n");
        var json = Tool.Run("inspect", file, "--json", "--missing", "-200").Json();
        var (a, b) = (json.GetProperty("variables")[0], json.GetProperty("variables")[1]);

        Assert.Equal(
            ["4", "1965-01-01", "1965-10-01", "quarterly", "1"],
            "rows start end frequency gaps".Split(' ').Select(name => json.GetProperty(name).ToString())
        );
        Assert.Equal(["a", "1", "3"], "name missing mean".Split(' ').Select(name => a.GetProperty(name).ToString()));
        Assert.Equal("null", b.GetProperty("mean").GetRawText());
    }

    [Theory]
    [InlineData("Trending: 'growing'", "growing=logdiff")]
    [InlineData("Seasonal: 'yearly'", "yearly=seasonal")]
    [InlineData("Counting the rows: 'id'", "--time")]
    [InlineData("'flat' is constant", "--columns")]
    [InlineData("'twice' duplicates 'noise'", "--columns")]
    public void Advice_names_the_column_and_the_remedy(string finding, string remedy)
    {
        var random = new Random(1);
        string file = scratch.Write(
            "a.csv",
            "date,id,growing,yearly,flat,noise,twice\n"
                + string.Concat(
                    from row in Enumerable.Range(0, 80)
                    let noise = random.Next(100)
                    let yearly = (row % 4 * 90) + random.Next(20)
                    select $"{2000 + (row / 4)}Q{1 + (row % 4)},{row},{50 + (row * row)},{yearly},7,{noise},{2 * noise}\n"
                )
        );

        Tool.Run("inspect", file)
            .Output.Split('\n')
            .Where(line => line.Contains(finding, StringComparison.Ordinal))
            .AssertMentions(remedy);
    }

    [Fact]
    public void A_name_cannot_steer_the_terminal()
    {
        string output = Tool.Run("inspect", scratch.Write("a.csv", "\"[red]a\nb\",\u001b[2Jc\n1,2\n4,3\n")).Output;

        Assert.Contains("[red]a\\nb", output, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', output);
    }

    [Fact]
    public void Options_reach_the_reader()
    {
        string file = scratch.Write("a.txt", "title\nday\ta\tb\n01/02/2020\t1,234\t-\n01/03/2020\t2,5\t3\n");
        var json = Tool.Run(
                "inspect",
                "--json",
                "--dates",
                "day-first",
                "--delimiter",
                "tab",
                "--dash-is-zero",
                file,
                "--decimal-comma",
                "--columns",
                "b",
                "--header-line",
                "2",
                "--across",
                "false"
            )
            .Json();

        Assert.Equal(
            ("monthly", 1.5),
            (json.GetProperty("frequency").GetString(), json.GetProperty("variables")[0].GetProperty("mean").GetDouble())
        );
    }

    [Fact]
    public void A_mistyped_option_is_not_taken_for_a_file() =>
        Tool.Run("inspect", Tool.Example, "--colums", "growth").AssertRefused("Did you mean '--columns'?");

    public void Dispose() => scratch.Dispose();
}
