using System.Globalization;
using Driftgraph.Cli;
using Driftgraph.Files;
using Driftgraph.Files.Results;
using Driftgraph.Tests.Report;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

/// <summary>Whole links on the terminal and in the folder of a fit.</summary>
public sealed class LinkOutputTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static CausalModel Model => Pages.Measured.Model;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_link_has_one_row_with_its_delay_net_effect_and_nature()
    {
        string text = Printed(Model.Graph, Model, summary => summary.WriteLinks());

        Assert.Single(text.Split('\n'), line => line.Contains("echo", StringComparison.Ordinal) && line.StartsWith(' '));
        Assert.Matches(@"load +echo +1-2 +>0\.99 +0\.[34]\d* +constant", text);
        Assert.Matches(@"rain +flow +8-15 +>0\.99 +(1\.9|2\.0)\d +constant", text);
        Assert.Matches(@"load +strain +1 +>0\.99 .* bent", text);
        Assert.Matches(@"budget +sales +1 +>0\.99 +\S+ +\S+ to \S+ +constant", text);
        Assert.Contains("Scales: log for budget, sales.", text, StringComparison.Ordinal);
        Assert.Contains("Seasons: a week of 7 rows for visits.", text, StringComparison.Ordinal);
        Assert.Matches(@"load +echo +2 +>0\.99 +-0\.[56]", Printed(Model.Graph, Model, summary => summary.WriteEdges()));
    }

    [Theory]
    [InlineData(40, true)]
    [InlineData(20, false)]
    public void A_narrow_screen_loses_the_spare_column_and_no_other(int width, bool kept)
    {
        string[] lines = TextLayout.Table(
            ["Cause", "Range", "Nature"],
            [
                ["rainfall", "0.1 to 0.25", "drifting"],
            ],
            width,
            "Range"
        );

        Assert.All(lines, line => Assert.InRange(line.Length, 0, width));
        Assert.Matches(kept ? @"rainfall +0\.1 to 0\.25 +drifting" : "rainfall +drifting", string.Join('\n', lines));
    }

    [Fact]
    public void Long_lists_are_cut_with_the_surest_links_kept()
    {
        var graph = new CausalGraph
        {
            Variables =
            [
                .. Enumerable
                    .Range(0, 41)
                    .Select(v => new VariableEstimate($"v{v}") { Reading = v < 20 ? ReadingKind.Count : default }),
            ],
            Edges =
            [
                .. Enumerable
                    .Range(1, 40)
                    .Select(v => new EdgeEstimate(new Edge("v0", $"v{v}")) { Probability = 0.5 + (v / 100.0) }),
            ],
        };

        string text = Printed(graph, null, summary => summary.WriteLinks());

        Assert.Equal(
            Enumerable.Range(16, 25).Reverse().Select(v => $"v{v}"),
            text.Split('\n')
                .Where(line => line.StartsWith(" v0", StringComparison.Ordinal))
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1])
        );
        Assert.Contains("first 25 of 40 links. links.csv has them all.", text, StringComparison.Ordinal);
        Assert.Contains("Readings: count for v0, v1, v2, v3, v4, v5, v6, v7 and 12 more.", text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_tables_hold_every_link_and_each_edges_last_lag()
    {
        FitFolder.Write(scratch.Folder, Model.Graph, Model, null, 0.9, null, default);
        string[][] Rows(string name) => [.. File.ReadLines(scratch[name]).Select(line => line.Split(','))];
        static bool IsSlow(string[] row) => row is ["rain", "flow", ..];

        var (links, edges) = (Rows("links.csv"), Rows("edges.csv"));

        Assert.Equal(Model.Graph.Links.Select(link => (link.Cause, link.Effect)), links[1..].Select(row => (row[0], row[1])));
        Assert.Equal(["8", "15", "false", "false", "false"], links.Single(IsSlow)[4..9]);
        Assert.Equal(2, double.Parse(links.Single(IsSlow)[9], CultureInfo.InvariantCulture), 0.15);
        Assert.Equal(["greatest", "last_lag", "bent"], edges[0][9..]);
        Assert.Equal(["15", "false"], edges.Last(IsSlow)[10..]);
    }

    [Fact]
    public void Without_a_model_links_have_no_strengths_and_those_not_chosen_no_lags()
    {
        var graph = new CausalGraph
        {
            Variables = [new("=a"), new("b")],
            Edges =
            [
                new(new Edge("=a", "b", 2))
                {
                    Probability = 0.75,
                    LastLag = 5,
                    Bent = true,
                },
            ],
            OtherEdges = [new(new Edge("b", "=a")) { Probability = 0.125 }],
        };

        FitFolder.Write(scratch.Folder, graph, null, null, 0.9, null, default);

        Assert.Equal(
            [
                "cause,effect,chosen,probability,first_lag,last_lag,drifting,bent,direction_uncertain,typical,least,greatest,basis,association",
                "'=a,b,true,0.75,2,5,false,true,false,,,,,",
                "b,'=a,false,0.125,,,false,false,false,,,,,",
            ],
            File.ReadLines(scratch["links.csv"])
        );
    }

    [Fact]
    public void Effects_show_the_lags_of_a_spread_and_say_when_it_outlasts_the_totals()
    {
        ModelFile.Save(Model, scratch["model.json"]);
        string[] effects = ["effects", scratch.Folder, "--cause", "rain"];

        string text = Tool.Run(effects).Output;

        Assert.Matches(@"rain +flow +8-15 ", text);
        Assert.Contains("up to lag 15, beyond the totals", text, StringComparison.Ordinal);
        Assert.DoesNotContain("beyond the totals", Tool.Run([.. effects, "--horizon", "15"]).Output, StringComparison.Ordinal);
        Assert.Equal(15, Tool.Run([.. effects, "--json"]).Json().GetProperty("direct")[0].GetProperty("lastLag").GetInt32());
    }

    [Fact]
    public void A_warning_about_the_knowledge_reaches_the_json_and_the_report()
    {
        string known = scratch.Write("known.txt", "forbiddirect\ngrowth inflation\ninflation:1 growth");

        var fit = Pages.Run(scratch, "fit", Tool.Example, "--columns", "growth,inflation", "--lags", "1", "--knowledge", known);

        Assert.All(
            [fit.GetProperty("warnings"), Pages.Results(scratch["report.html"]).GetProperty("readingWarnings")],
            warnings => Assert.Contains("--tetrad-lags", warnings[0].GetString(), StringComparison.Ordinal)
        );
    }

    private static string Printed(CausalGraph graph, CausalModel model, Action<GraphSummary> write)
    {
        using var output = new StringWriter();
        write(new GraphSummary(new Terminal(output, TextWriter.Null), graph, model));
        return output.ToString();
    }
}
