using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Driftgraph.Cli;
using Driftgraph.Cli.Batch;
using Driftgraph.Files;
using Driftgraph.Files.Json;
using Driftgraph.Files.Models;
using Driftgraph.Files.Results;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

/// <summary>Associations, hidden causes, shared events and the grounds of directions, in every output but the report.</summary>
public sealed class FindingOutputTests : IDisposable
{
    private static readonly CausalGraph Market = new()
    {
        Rows = 100,
        Probabilities = ProbabilityKind.Exact,
        Variables = [new("cost") { SensorNoise = 0.3 }, new("price"), new("sales"), new("=stock")],
        Edges =
        [
            new(new Edge("cost", "price")) { Probability = 0.97 },
            new(new Edge("sales", "price")) { Probability = 0.55, DirectionUncertain = true },
            new(new Edge("sales", "price", 1)) { Probability = 0.5 },
        ],
        OtherEdges = [new(new Edge("price", "sales")) { Probability = 0.44 }],
        Bases = new Dictionary<(string, string), DirectionBasis> { [("cost", "price")] = DirectionBasis.NoiseShape },
        Associations =
        [
            new("price", "sales", 0.99, AssociationKind.OpenDirection),
            new("sales", "=stock", 0.95, AssociationKind.Feedback),
            new("cost", "sales", 0.92, AssociationKind.LinkOrSharedCause),
        ],
        HiddenCauses = [new("hidden 1", ["cost", "=stock"])],
        SharedEvents = [new(SharedEventKind.Shock, "", "2020-04-01", "2020-07-01", ["cost", "sales"])],
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_terminal_names_each_finding_once()
    {
        string text = Printed(Market);

        Assert.Matches(@"cost +price +0 +0\.97 +constant +noise shape", text);
        Assert.Matches(@"price and sales +0\.99 +either may be the cause", text);
        Assert.DoesNotMatch("sales +price|price -> sales", text);
        Assert.Contains("hidden 1 drives cost, =stock.", text, StringComparison.Ordinal);
        Assert.Contains("Shared shock in cost, sales: 2020-04-01 to 2020-07-01.", text, StringComparison.Ordinal);
        Assert.Contains("variance: cost 30%.", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Many_findings_still_fit_a_screen()
    {
        string[] names = [.. Enumerable.Range(0, 30).Select(v => $"v{v}")];
        var graph = new CausalGraph
        {
            Variables = [.. names.Select(name => new VariableEstimate(name) { SensorNoise = 0.1 })],
            Associations = [.. names[1..].Select(name => new Association("v0", name, 0.95, AssociationKind.OpenDirection))],
            HiddenCauses = [new("hidden 1", names), new("hidden 2", names[..20])],
            SharedEvents = [.. names.Select((_, row) => new SharedEvent(SharedEventKind.Break, "", $"{row}", $"{row}", names))],
        };

        string text = Printed(graph);

        Assert.InRange(text.Split('\n').Length, 10, 25);
        Assert.Contains("first 8 of 29 pairs", text, StringComparison.Ordinal);
        Assert.Contains("Shared breaks in every variable: 0, 1, 2, 3 and 26 more.", text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_json_holds_every_finding_and_reads_back()
    {
        var json = Json(Market);
        var read = Read(json);

        Assert.Equal("""[{"name":"hidden 1","effects":["cost","=stock"]}]""", json["hiddenCauses"].ToJsonString());
        Assert.Equal(Market.Links, read.Links);
        Assert.Equal(Market.Variables, read.Variables);
        Assert.Equal(Market.Associations, read.Associations);
        Assert.Equal(Market.HiddenCauses, read.HiddenCauses);
        Assert.Equal(Market.SharedEvents, read.SharedEvents);
    }

    [Theory]
    [InlineData("hiddenCauses", "name", "cost", "hiddenCauses[0].name is that of a variable")]
    [InlineData("associations", "second", "price", "associations[0] should name two different")]
    [InlineData("sharedEvents", "kind", "storm", "sharedEvents[0].kind cannot be 'storm'")]
    public void A_damaged_finding_is_refused_at_its_place(string list, string member, string value, string fault)
    {
        var json = Json(Market);
        json[list][0][member] = value;

        Assert.StartsWith(fault, Assert.Throws<InvalidDataException>(() => Read(json)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("links.csv", "cost,price,true,0.97,0,0,false,false,false,,,,noiseShape,")]
    [InlineData("links.csv", "price,sales,false,0.44,,,false,false,false,,,,,openDirection")]
    [InlineData("associations.csv", "sales,'=stock,0.95,feedback")]
    [InlineData("hidden-causes.csv", "hidden 1,'=stock")]
    [InlineData("shared-events.csv", "shock,2020-04-01,2020-07-01,sales,")]
    [InlineData("variables.csv", "cost,continuous,linear,0.3,false,false,false")]
    [InlineData("graph.dot", """  "cost" -> "price" [label="p=0.97, by noise shape"];""")]
    [InlineData("graph.dot", """  "price" -> "sales" [label="move together, p=0.99, either may be the cause", dir=none];""")]
    [InlineData("graph.dot", """  "hidden 1" [shape=ellipse, style=dashed];""")]
    [InlineData("graph.mmd", """  n0 o--o|"move together, p=0.92, a link or a shared cause"| n2""")]
    [InlineData("graph.mmd", "  n4 --> n3")]
    [InlineData("graph.tetrad.txt", "cost;price;sales;=stock;(hidden_1)")]
    [InlineData("graph.tetrad.txt", "2. price --- sales")]
    [InlineData("graph.tetrad.txt", "4. cost o-o sales")]
    [InlineData("graph.tetrad.txt", "5. hidden_1 --> cost")]
    public void The_folder_holds_each_finding(string file, string line)
    {
        FitFolder.Write(scratch.Folder, Market, null, null, 0.9, null, default);

        Assert.Contains(line, File.ReadLines(scratch[file]));
    }

    [Fact]
    public void In_GraphML_a_pair_is_an_edge_each_way_and_its_chosen_link_is_none()
    {
        using var output = new StringWriter();
        GraphExport.Write(Market, GraphFormat.GraphML, output);
        var all = XElement.Parse(output.ToString()).Descendants().ToLookup(element => element.Name.LocalName);
        var between = all["edge"]
            .Where(edge => $"{edge.Attribute("source").Value}{edge.Attribute("target").Value}" is "n1n2" or "n2n1");

        Assert.Equal(["openDirection", "openDirection"], between.Select(edge => edge.Elements().Last().Value));
        Assert.Equal(["hidden 1", "true"], all["node"].Last().Elements().Select(data => data.Value));
        Assert.Empty(
            all["data"].Select(data => data.Attribute("key").Value).Except(all["key"].Select(key => key.Attribute("id").Value))
        );
    }

    [Fact]
    public void A_batch_counts_a_link_once_whatever_its_lags_and_a_pair_in_either_order()
    {
        var other = Market with
        {
            Edges =
            [
                new(new Edge("cost", "price", 1)) { Probability = 0.5 },
                new(new Edge("cost", "price", 2)) { Probability = 0.87 },
            ],
            Associations = [new("sales", "price", 0.97, AssociationKind.Feedback)],
        };

        var tally = new Tally([Market, other, new CausalGraph { Variables = [new("cost"), new("price")] }]);

        Assert.Equal([("cost", "price", 2, 3)], tally.Links.Select(count => (count.From, count.To, count.Found, count.Of)));
        Assert.Equal(new Count("price", "sales", null, 2, 2, 0, 2, 0.98), tally.Pairs[0]);
    }

    private static JsonNode Json(CausalGraph graph)
    {
        using var output = new StringWriter();
        new Terminal(output, TextWriter.Null).Json(json => GraphJson.Write(json, graph));
        return JsonNode.Parse(output.ToString());
    }

    private static CausalGraph Read(JsonNode json) => GraphJson.Read(new JsonField(JsonElement.Parse(json.ToJsonString())));

    private static string Printed(CausalGraph graph)
    {
        using var output = new StringWriter();
        new GraphSummary(new Terminal(output, TextWriter.Null), graph, null).WriteLinks();
        return output.ToString();
    }
}
