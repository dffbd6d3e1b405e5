using System.Buffers.Binary;
using System.Drawing;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Driftgraph.Discovery;
using Driftgraph.Files.Results;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Driftgraph.Tests.Report;

/// <summary>Every visit also asserts that there was no console error, no request, no NaN and no sideways scrolling.</summary>
public sealed partial class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string Markup = "</script><b>",
        Positive = "#0072b2",
        Negative = "#d55e00";

    private readonly Scratch scratch = new();

    private string ReversalPage => Pages.Save(scratch, Pages.Reversal.Model, Pages.Reversal.Table);

    public void Dispose() => scratch.Dispose();

    [ChromiumFact]
    public Task The_findings_date_a_change_of_sign_and_the_slider_shows_it() => chromium.Visit(ReversalPage, async page =>
        {
            await Expect(page.Locator("#finding-list")).ToContainTextAsync(SignChange());
            var link = page.Locator("#network .line");
            await Expect(link).ToHaveAttributeAsync("stroke", Negative);

            await page.GetByLabel("Time", new() { Exact = true }).FillAsync("14");
            await Expect(link).ToHaveAttributeAsync("stroke", Positive);
            await Expect(page.Locator("#timebar output")).ToHaveTextAsync("Mar 2001");
            await Expect(page.Locator("#chosen svg")).ToContainTextAsync("Mar 2001");
        });

    [ChromiumFact]
    public Task Each_link_has_one_sentence_arrow_and_row_and_its_edges_come_on_request() =>
        chromium.Visit(Pages.Save(scratch, Pages.Measured.Model, Pages.Measured.Table), async page =>
        {
            var findings = page.Locator("#finding-list");
            await Expect(page.Locator("#summary"))
                .ToContainTextAsync("4 links were found among the 8 variables, 1 of them bent. No strength was found to change");
            await Expect(findings).ToContainTextAsync("Higher load raises echo after 1 to 2 days.");
            await Expect(findings).ToContainTextAsync("Higher rain raises flow after 8 to 15 days.");
            await Expect(findings).ToContainTextAsync("1% more budget changes sales by 0.");
            await Expect(findings).ToContainTextAsync("is used for budget and sales.");
            await Expect(page.Locator("#network .line")).ToHaveCountAsync(4);
            await Expect(page.Locator("#link-table tbody tr")).ToHaveCountAsync(4);
            await Expect(page.Locator("#heat-map g > title")).ToContainTextAsync(["rain → flow: >0.99"]);

            int edges = Pages.Measured.Model.Graph.Edges.Count;
            Assert.True(edges > 4);
            await page.SelectOptionAsync("#strength-detail select", "single edges and own lags");
            await page.SelectOptionAsync("#graph-detail select", "single edges and own lags");
            await Expect(page.Locator("#link-table tbody tr")).ToHaveCountAsync(edges);
            await Expect(page.Locator("#network .link > title")).ToContainTextAsync(["load → echo, lag 2"]);
        });

    [ChromiumFact]
    public Task A_bend_and_a_season_are_drawn_and_described_on_a_phone() =>
        chromium.Visit(Pages.Save(scratch, Pages.Measured.Model, Pages.Measured.Table), width: 375, check: async page =>
        {
            await Expect(page.Locator("#curves figcaption b")).ToHaveTextAsync(["load → strain, lag 1"]);
            await Expect(page.Locator("#curves .note").First).ToContainTextAsync("its curve falls while load is below");
            await Expect(page.Locator("#curves svg polygon")).ToHaveCountAsync(1);
            await Expect(page.Locator("#seasons figcaption b")).ToHaveTextAsync(["visits: weekly season"]);
            await Expect(page.Locator("#seasons figure")).ToContainTextAsync("Highest: Sat, +");
        });

    [ChromiumFact]
    public Task A_transformed_series_is_named_as_such()
    {
        Pages.Run(scratch, "fit", Tool.Example, "--columns", "growth,interest", "--transform", "interest=diff", "--lags", "1");
        return chromium.Visit(scratch["report.html"], async page =>
        {
            await Expect(page.Locator("#transforms")).ToContainTextAsync("as transformed: interest (diff).");
            await Expect(page.Locator("#fans figcaption b"))
                .ToHaveTextAsync(["Forecast of growth", "Forecast of interest (diff)"]);
        });
    }

    [ChromiumFact]
    public Task A_long_path_is_shown_close_up_around_the_slider()
    {
        var (model, table) = Pages.Reversal;
        double[] Repeated(int column) => [.. Enumerable.Range(0, 4800).Select(row => table.Column(column)[row % 240])];
        var longer = model.Update(new SeriesTable(table.Names, [Repeated(0), Repeated(1)]));
        return chromium.Visit(Pages.Save(scratch, longer, null), async page =>
        {
            var path = page.Locator("#chosen svg");
            await page.GetByLabel("Time", new() { Exact = true }).FillAsync("2400");
            await Expect(path).ToContainTextAsync("Jan 2200");
            await Expect(path).Not.ToContainTextAsync("2400");
            await page.Locator("#graph-controls select").Last.SelectOptionAsync("the whole period");
            await Expect(path).ToContainTextAsync("2400");
        });
    }

    [ChromiumFact]
    public Task A_figure_is_saved_as_svg_and_png() => chromium.Visit(ReversalPage, async page =>
        {
            async Task<string> Save(string format)
            {
                var download = await page.RunAndWaitForDownloadAsync(() =>
                    page.GetByLabel($"Save Causal graph as {format}").ClickAsync()
                );
                Assert.Equal($"Causal-graph.{format}", download.SuggestedFilename, ignoreCase: true);
                return await download.PathAsync();
            }

            var drawing = XDocument.Load(await Save("SVG")).Root;
            byte[] picture = await File.ReadAllBytesAsync(await Save("PNG"));
            Assert.Contains(drawing.Descendants(), element => element is { Name.LocalName: "text", Value: "answer" });
            Assert.Equal("PNG"u8.ToArray(), picture[1..4]);
            Assert.Equal(3 * (int)drawing.Attribute("width"), BinaryPrimitives.ReadInt32BigEndian(picture.AsSpan(16)));
        });

    [ChromiumFact]
    public Task Markup_in_names_stays_text_and_recordings_with_gaps_fit_a_phone()
    {
        var table = Systems.Chain(300, 3).Table.Map((column, row, value) => column == 1 && row % 40 == 9 ? double.NaN : value);
        string data = Pages.Csv(scratch, $"scan,{Markup},<!--<script>,__proto__,d", table, row => row < 150 ? "<i>one" : "two");
        var edges = Pages.Run(scratch, "fit", data, "--group", "scan", "--lags", "0").GetProperty("edges");
        Assert.True(edges.GetArrayLength() > 1);
        return chromium.Visit(scratch["report.html"], width: 375, check: async page =>
        {
            await Expect(page.Locator("#network .node text").GetByText(Markup, new() { Exact = true })).ToBeVisibleAsync();
            await Expect(page.Locator("#finding-list")).ToContainTextAsync(Markup);
            await Expect(page.Locator("script")).ToHaveCountAsync(2);
            await Expect(page.Locator("#facts")).ToContainTextAsync("300 rows in 2 recordings · 8 missing values");

            string before = await page.InnerTextAsync("#link-table");
            await page.SelectOptionAsync("#recording select", "two");
            Assert.NotEqual(before, await page.InnerTextAsync("#link-table"));

            foreach (var link in await page.Locator("#network .link").AllAsync())
            {
                await link.PressAsync("Enter");
                await Expect(page.Locator("#chosen figcaption b"))
                    .ToHaveTextAsync(await link.Locator("title").TextContentAsync());
            }
        });
    }

    [ChromiumFact]
    public Task The_papers_method_shows_traces_and_no_probabilities()
    {
        var table = Pages.Reversal.Table;
        var model = Causal.Fit(
            table,
            new FitOptions
            {
                Method = FitMethod.Saem,
                Saem = new SaemOptions { Sweeps = 40 },
            }
        );
        return chromium.Visit(Pages.Save(scratch, model, table), async page =>
        {
            await Expect(page.Locator("#traces svg")).ToHaveCountAsync(3);
            await Expect(page.Locator("#probability-guide")).ToContainTextAsync("gives no probabilities");
            await Expect(page.Locator("#link-table")).Not.ToContainTextAsync("Probability");
        });
    }

    [ChromiumFact]
    public Task One_variable_with_no_edges_and_no_table_still_has_a_forecast()
    {
        var model = Causal.Fit(Pages.Reversal.Table.Select([0]), new FitOptions { Lags = 0 });
        return chromium.Visit(Pages.Save(scratch, model, null), async page =>
        {
            await Expect(page.Locator("#summary")).ToContainTextAsync("With one variable");
            await Expect(page.Locator("#timebar")).ToBeHiddenAsync();
            await Expect(page.Locator("#curves")).ToBeHiddenAsync();
            await Expect(page.Locator("#fans")).ToContainTextAsync("Jan 2020");
        });
    }

    [ChromiumFact]
    public Task Fifty_variables_stand_apart_and_one_can_be_singled_out()
    {
        static Mechanism Branch(int v, Func<int, int> place) =>
            Systems.Variable(
                place(v),
                Systems.Steady(),
                [.. new[] { v / 2, v / 3 }.Where(cause => cause < v).Select(cause => Systems.Constant(place(cause), 0.5))]
            );

        // The true graph is given, which spares the test a search.
        var data = new StandardisedData(Systems.Draw(40, 4, [.. Enumerable.Range(0, 50).Select(v => Branch(v, c => c))]).Table);
        Mechanism[] given = [.. data.TableColumns.Select(v => Branch(v, column => Array.IndexOf(data.TableColumns, column)))];
        var options = new FitOptions { Method = FitMethod.Saem };
        var fitted = ModelAssembly.Build(
            data,
            [.. given.Select(m => new[] { new Hypothesis(m, 0) })],
            options,
            Workers.Of(1, default),
            null
        );
        var model = new CausalModel(GraphDescription.Of(data, given, 0), fitted, options.Method, 1);
        return chromium.Visit(Pages.Save(scratch, model, null), async page =>
        {
            await Expect(page.Locator("#network .line")).ToHaveCountAsync(60);
            await page.Locator("#graph-controls select").Nth(2).SelectOptionAsync($"all {model.Graph.Edges.Count} links");
            await Expect(page.Locator("#network .line")).ToHaveCountAsync(model.Graph.Edges.Count);
            float[][] boxes = await page.Locator("#network .node rect")
                .EvaluateAllAsync<float[][]>(
                    "all => all.map(node => node.getBoundingClientRect()).map(box => [box.x, box.y, box.width, box.height])"
                );
            RectangleF[] nodes = [.. boxes.Select(box => new RectangleF(box[0], box[1], box[2], box[3]))];
            Assert.Equal(50, nodes.Length);
            Assert.All(nodes, node => Assert.Single(nodes, node.IntersectsWith));
            Assert.All(nodes, node => Assert.InRange(node.Height, 20, 40));

            await page.Locator("#network .node").Last.ClickAsync();
            await Expect(page.Locator("#network .node text")).ToHaveTextAsync(["x17", "x25", "x50"]);
        });
    }

    [ChromiumFact]
    public Task A_backtest_shows_every_methods_score_and_predictions()
    {
        var scores = Pages
            .Run(
                scratch,
                "backtest",
                Tool.Example,
                "--columns",
                "inflation,interest",
                "--target",
                "inflation",
                "--from",
                "1975",
                "--until",
                "1979",
                "--lags",
                "1",
                "--refit-every",
                "99",
                "--baselines",
                "ar,random-walk"
            )
            .GetProperty("scores");
        static double Rmse(JsonElement score) => score.GetProperty("rmse").GetDouble();
        return chromium.Visit(scratch["backtest.html"], async page =>
        {
            await Expect(page.Locator("#facts")).ToContainTextAsync("20 predictions");
            foreach (var score in scores.EnumerateArray())
            {
                var row = page.Locator($"#scores tr:has(:text-is('{score.GetProperty("method")}'))");
                await Expect(row).ToContainTextAsync(Figures.Rounded(Rmse(score), Rmse(scores[0])));
            }

            await page.SelectOptionAsync("#method-controls select", "ar");
            await Expect(page.Locator("#prediction-charts figcaption")).ToContainTextAsync("as predicted by ar");
        });
    }

    [GeneratedRegex("changes sign once, by (Jan|Feb|Mar|Apr) 2010")]
    private static partial Regex SignChange();
}
