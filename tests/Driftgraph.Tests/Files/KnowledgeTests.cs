using System.Text;
using Driftgraph.Features;
using Driftgraph.Files;
using Driftgraph.Tests.Batch;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public sealed class KnowledgeTests
{
    private const string River =
        "/knowledge|// made up|requiredirect|rain \"soil water\"|rain:2 flow||"
        + "addtemporal|1* Rain temp|2 soil*|3 flow||forbiddirect|temp flow";

    private static readonly string[] Names = ["rain", "temp", "soil water", "flow"];

    [Theory]
    [InlineData(River, "rain", "soil water", 0, "Required")]
    [InlineData(River, "rain", "soil water", 1, "Free")]
    [InlineData(River, "rain", "flow", 2, "Required")]
    [InlineData(River, "flow", "soil water", 0, "Forbidden")]
    [InlineData(River, "flow", "rain", 3, "Forbidden")]
    [InlineData(River, "rain", "temp", 0, "Forbidden")]
    [InlineData(River, "rain", "rain", 1, "Free")]
    [InlineData(River, "temp", "flow", 1, "Forbidden")]
    [InlineData("addtemporal|0 rain:0|1 flow:0", "flow", "rain", 0, "Forbidden")]
    [InlineData("addtemporal|0 rain:0|1 flow:0", "flow", "rain", 1, "Free")]
    [InlineData("addtemporal|1 rain:1 flow:1|2* rain flow", "flow", "rain", 0, "Forbidden")]
    [InlineData("addtemporal|1 rain:1 flow:1|2* rain flow", "flow", "rain", 1, "Free")]
    [InlineData("forbiddirect|* rain", "flow", "rain", 1, "Forbidden")]
    [InlineData("forbiddirect|* rain", "rain", "rain", 1, "Free")]
    [InlineData("forbiddirect|rain rain", "rain", "rain", 1, "Forbidden")]
    [InlineData("forbiddirect|rain:2 flow:1|rain flow:1", "rain", "flow", 1, "Forbidden")]
    [InlineData("forbiddirect|rain:2 flow:1|rain flow:1", "rain", "flow", 0, "Free")]
    [InlineData("forbiddengroup|rain temp||flow rain|flow|temp", "temp", "flow", 1, "Forbidden")]
    [InlineData("forbiddengroup|rain temp||flow rain|flow|temp", "flow", "temp", 0, "Forbidden")]
    [InlineData("forbiddengroup|rain temp||flow rain|flow|temp", "flow", "rain", 0, "Free")]
    [InlineData("forbiddengroup|rain temp||flow rain|flow|temp", "rain", "rain", 1, "Free")]
    [InlineData("requiredgroup|rain:1 temp|flow temp", "rain", "temp", 1, "Required")]
    [InlineData("requiredgroup|rain:1 temp|flow temp", "temp", "flow", 0, "Required")]
    [InlineData("addtemporal|0- rain|1 temp|2 flow", "rain", "flow", 0, "Forbidden")]
    [InlineData("addtemporal|0- rain|1 temp|2 flow", "rain", "temp", 0, "Free")]
    [InlineData("addtemporal|0- rain|1 temp|2 flow", "temp", "flow", 0, "Free")]
    [InlineData("addtemporal|0*- rain temp|1|2 flow:0", "temp", "flow", 1, "Forbidden")]
    [InlineData("addtemporal|0*- rain temp|1|2 flow:0", "temp", "rain", 0, "Forbidden")]
    [InlineData("addtemporal|0 soil.water|1 flow", "flow", "soil water", 0, "Forbidden")]
    [InlineData("forbiddirect|soil.w* flow", "soil water", "flow", 0, "Forbidden")]
    public void Each_edge_gets_its_rule(string text, string cause, string effect, int lag, string rule) =>
        Assert.Equal(rule, Parse(text).Resolve(Names)(new Lagged(Names.IndexOf(cause), lag), Names.IndexOf(effect)).ToString());

    [Theory]
    [InlineData("forbiddirect|rain flow", 0, "Forbidden")]
    [InlineData("forbiddirect|rain flow", 1, "Free")]
    [InlineData("forbiddirect|rain flow|requiredirect|rain:1 flow", 1, "Required")]
    [InlineData("forbiddirect|ra* flow", 1, "Forbidden")]
    [InlineData("forbiddengroup|rain temp|flow", 1, "Free")]
    [InlineData("addtemporal|0 flow|1 rain", 0, "Forbidden")]
    [InlineData("addtemporal|0 flow|1 rain", 1, "Free")]
    [InlineData("addtemporal|0 rain:1 flow:1|1* rain flow", 2, "Free")]
    public void To_Tetrad_a_name_without_a_lag_is_the_present(string text, int lag, string rule) =>
        Assert.Equal(rule, Parse(text, tetradLags: true).Resolve(Names)(new Lagged(0, lag), 3).ToString());

    [Theory]
    [InlineData("addtemporal|0 rain:1 flow:1|1 rain flow|forbiddirect|rain flow", "line 5: 'rain'")]
    [InlineData("addtemporal|0 rain:1 flow:1|1* rain flow", "line 3: 'rain'")]
    [InlineData("addtemporal|0 rain:1 flow:1|1 rain|2 flow", "line 4: 'flow'")]
    [InlineData("addtemporal|0 rain:1 flow:1|1 rain flow|forbiddirect|rain:1 flow", null)]
    [InlineData("addtemporal|0 rain|1 flow|forbiddirect|rain flow", null)]
    public void A_lagged_file_that_Tetrad_reads_otherwise_gets_a_warning_until_a_reading_is_chosen(string text, string? place)
    {
        List<string> warnings = [];
        Array.ForEach<bool?>([null, true, false], choice => Parse(text, choice, warnings.Add));

        Assert.Equal(place is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Matches($"^known.txt, {place}.*--tetrad-lags", warning));
    }

    [Fact]
    public void The_command_line_names_and_takes_the_option()
    {
        using var scratch = new Scratch();
        string known = scratch.Write("known.txt", "forbiddirect\na b\nrequiredirect\na:1 b"),
            data = scratch.Subject("data.csv", 1);
        ToolResult Fit(params string[] more) => Tool.Run(["fit", "--graph-only", "--out", scratch["out"], .. more, data]);

        Fit("--knowledge", known).AssertRefused("warning:", "--tetrad-lags", "also forbidden");
        Fit("--tetrad-lags").AssertRefused("only with --knowledge");
        Assert.Equal(0, Fit("--knowledge", known, "--tetrad-lags").Status);
        Assert.Contains("a:1 --> b", File.ReadAllText(scratch["out/graph.tetrad.txt"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("forbiddengroup|rain temp|forbiddirect", "line 2", "Add the effects")]
    [InlineData("requiredgroup|rain|flow|temp", "line 4", "Add the effects")]
    [InlineData("forbiddirect|rain flwo", "line 2", "'flwo'", "Did you mean 'flow'?")]
    [InlineData("addtemporal|1 snow*", "line 2", "'snow*'")]
    [InlineData("addtemporal|1 rain|2 flow rain", "line 3", "'rain' is in two tiers")]
    [InlineData("forbiddirect|rain flow|requiredirect|rain flow", "line 4", "also forbidden")]
    [InlineData("addtemporal|1 rain|2 flow|requiredirect|flow rain", "line 5", "tiers forbid")]
    [InlineData("requiredirect|rain rain", "line 2", "cannot cause itself")]
    [InlineData("requiredirect|rain flow:1", "line 2", "after its effect")]
    [InlineData("requiredirect|flow soil_water|rain temp|temp flow|flow rain", "cycle flow -> rain -> temp -> flow")]
    [InlineData(" |", "is empty")]
    [InlineData("rain flow", "line 1", "expected addtemporal")]
    [InlineData("addtemporal|rain flow", "line 2", "its number")]
    [InlineData("forbiddirect|rain soil water", "line 2", "Quote a name")]
    [InlineData("forbiddirect|rain \"soil water", "line 2", "not closed")]
    public void Knowledge_that_cannot_hold_is_refused(string text, params string[] fragments) =>
        AssertRefused(() => Parse(text).Resolve(Names), ["known.txt", .. fragments]);

    [Fact]
    public void A_file_from_Notepad_is_read()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["known.txt"], River.Replace("|", "\r\n", StringComparison.Ordinal), Encoding.Unicode);
        var knowledge = KnowledgeFile.Read(scratch["known.txt"]);

        Assert.Equal([new Edge("rain", "soil water"), new Edge("rain", "flow", 2)], knowledge.Required);
        Assert.Equal([new ForbiddenEdge("temp", "flow")], knowledge.Forbidden);
        Assert.Equal((3, 2), (knowledge.Tiers.Count, knowledge.LongestRequiredLag));
    }

    [Fact]
    public void A_damaged_file_is_used_or_refused_but_never_crashes() =>
        Seeded.AssertOnlyClearErrors(
            Seeded.Mutations(Encoding.UTF8.GetBytes($"{River}|forbiddengroup|flow soil.water|temp rain:1")),
            2000,
            bytes => Parse(Encoding.UTF8.GetString(bytes)).Resolve(Names)
        );

    private static PriorKnowledge Parse(string text, bool? tetradLags = null, Action<string> onWarning = null) =>
        KnowledgeFile.Parse(text.Replace('|', '\n'), "known.txt", tetradLags, onWarning);
}
