using System.Text;
using Driftgraph.Features;
using Driftgraph.Files;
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
    public void Each_edge_gets_its_rule(string text, string cause, string effect, int lag, string rule) =>
        Assert.Equal(rule, Parse(text).Resolve(Names)(new Lagged(Names.IndexOf(cause), lag), Names.IndexOf(effect)).ToString());

    [Theory]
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
        Seeded.AssertOnlyClearErrors(Seeded.Mutations(Encoding.UTF8.GetBytes(River)), 2000, bytes =>
            Parse(Encoding.UTF8.GetString(bytes)).Resolve(Names)
        );

    private static PriorKnowledge Parse(string text) => KnowledgeFile.Parse(text.Replace('|', '\n'), "known.txt");
}
