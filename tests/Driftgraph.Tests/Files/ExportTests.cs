using System.Xml.Linq;
using Driftgraph.Files;
using Driftgraph.Files.Exports;

namespace Driftgraph.Tests.Files;

public sealed class ExportTests
{
    private const string Awkward = "=\"a\" <b>\n&;\\";

    private static readonly CausalGraph River = new()
    {
        Variables = [new("rain"), new("soil"), new("flow")],
        Edges =
        [
            new(new Edge("rain", "soil")) { Probability = 0.5, DirectionUncertain = true },
            new(new Edge("rain", "flow", 1)) { Probability = 0.984, Drifting = true },
            new(new Edge("soil", "flow")),
        ],
    };

    [Theory]
    [InlineData(GraphFormat.Dot, "\"rain\" -> \"soil\" [label=\"p=0.50, direction uncertain\", dir=both, arrowtail=empty];")]
    [InlineData(GraphFormat.Dot, "\"rain\" -> \"flow\" [label=\"lag 1, p=0.98, drifting\", style=dashed, penwidth=2];")]
    [InlineData(GraphFormat.Mermaid, "n0 -.->|\"lag 1, p=0.98, drifting\"| n2\n  linkStyle 1 stroke-width:3px\n  n1 --> n2\n")]
    [InlineData(
        GraphFormat.Tetrad,
        "rain;soil;flow;rain:1\n\nGraph Edges:\n1. rain --- soil\n2. rain:1 --> flow\n3. soil --> flow\n"
    )]
    public void Edges_show_their_evidence(GraphFormat format, string expected) =>
        Assert.Contains(expected, Export(River, format), StringComparison.Ordinal);

    [Fact]
    public void GraphML_holds_the_evidence_as_data()
    {
        var edge = Elements(River, "edge").ElementAt(1);

        Assert.Equal(("n0", "n2"), (edge.Attribute("source").Value, edge.Attribute("target").Value));
        Assert.Equal(["1", "0.984", "true", "false", "1", "false"], edge.Elements().Select(data => data.Value));
    }

    [Fact]
    public void A_spread_shows_its_lags_and_a_bend_is_named()
    {
        var graph = River with { Edges = [new(new Edge("rain", "flow", 12)) { LastLag = 23, Bent = true }] };

        Assert.Contains("[label=\"lag 12-23, bent\", style=dashed]", Export(graph, GraphFormat.Dot), StringComparison.Ordinal);
        Assert.Contains("n0 -.->|\"lag 12-23, bent\"| n2", Export(graph, GraphFormat.Mermaid), StringComparison.Ordinal);
        var data = Elements(graph, "edge")
            .Single()
            .Elements()
            .ToDictionary(each => each.Attribute("key").Value, each => each.Value);
        Assert.Equal(("12", "23", "true"), (data["lag"], data["lastLag"], data["bent"]));
        Assert.Subset(Elements(graph, "key").Select(key => key.Attribute("id").Value).ToHashSet(), data.Keys.ToHashSet());
    }

    [Fact]
    public void A_name_stays_text_in_every_format()
    {
        var graph = new CausalGraph { Variables = [new(Awkward), new("a b"), new("a_b")] };

        Assert.Equal(Awkward, Elements(graph, "data").First().Value);
        Assert.Contains("""  "=\"a\" <b>\n&amp;;\\";""", Export(graph, GraphFormat.Dot), StringComparison.Ordinal);
        Assert.Contains(
            "n0[\"#61;#34;a#34; #60;b#62; #38;#59;#92;\"]",
            Export(graph, GraphFormat.Mermaid),
            StringComparison.Ordinal
        );
        Assert.Equal("=_a__<b>_&_\\;a_b_2;a_b", Export(graph, GraphFormat.Tetrad).Split('\n')[1]);
    }

    [Fact]
    public void Tetrad_sees_no_latent_or_selection_nodes() =>
        Assert.Equal(
            "_CO2_;_NO3_",
            Export(new CausalGraph { Variables = [new("[CO2]"), new("(NO3)")] }, GraphFormat.Tetrad).Split('\n')[1]
        );

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @cmd", "' @cmd")]
    [InlineData("-rate", "'-rate")]
    [InlineData("-1.5", "-1.5")]
    [InlineData("a \"b\",\nc", "\"a \"\"b\"\",\nc\"")]
    public void Text_stays_text_in_a_spreadsheet(string text, string written)
    {
        using var output = new StringWriter();
        new CsvWriter(output).Text(text).Number(0.25).Number(null).EndRow();
        Assert.Equal($"{written},0.25,\n", output.ToString());
    }

    private static IEnumerable<XElement> Elements(CausalGraph graph, string name) =>
        XElement.Parse(Export(graph, GraphFormat.GraphML)).Descendants().Where(element => element.Name.LocalName == name);

    private static string Export(CausalGraph graph, GraphFormat format)
    {
        using var output = new StringWriter();
        GraphExport.Write(graph, format, output);
        return output.ToString();
    }
}
