using Driftgraph.Files.Results;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;
using static Microsoft.Playwright.Assertions;

namespace Driftgraph.Tests.Report;

/// <summary>Hidden causes, associations, shared events and doubt, on the page of a model whose graph is given.</summary>
public sealed class FindingPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const int Rows = 120,
        Hidden = 6;

    private static readonly Lazy<(CausalModel Model, SeriesTable Table)> Given = new(Build);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [ChromiumFact]
    public Task Each_finding_is_told_and_drawn_with_no_more_certainty_than_it_has() =>
        chromium.Visit(Pages.Save(scratch, Given.Value.Model, Given.Value.Table), async page =>
        {
            await Expect(page.Locator("#summary"))
                .ToContainTextAsync("2 links were found among the 6 variables. Of these, 1 is uncertain.");
            await Expect(page.Locator("#finding-list li"))
                .ToContainTextAsync([
                    "x5 and x6 move together in the same month",
                    "x3 and x6 move together in the same month. Each seems to act on the other",
                    "Higher x1 may raise x4 in the same month.",
                    "A rise in it raises x1 and x2, and lowers x3.",
                    "A shock hit x1 and x5 from Mar 2004 to May 2004. The level shifted in x2 at Jan 2007.",
                    "an error of measurement: 25% for x2.",
                ]);
            await Expect(page.Locator("#finding-list")).ToContainTextAsync("The direction rests on the shape of the noise.");
            await Expect(page.Locator("#link-table tbody tr")).ToHaveCountAsync(2);
            await Expect(page.Locator("#pair-table tbody tr")).ToContainTextAsync(["x5 and x60.98", "x3 and x60.93"]);

            var names = await page.Locator("#network g:has(> .line) > title").AllTextContentsAsync();
            Assert.Equal(
                ["hidden 1 → x1", "hidden 1 → x2", "hidden 1 → x3", "x1 → x4", "x3 – x6", "x4 → x5", "x5 – x6"],
                names.Order(StringComparer.Ordinal)
            );
            await Expect(page.Locator("#hidden .event > title"))
                .ToHaveTextAsync(["shared shock from Mar 2004 to May 2004", "shared break at Jan 2007"]);
            await page.Locator("#graph-controls select").Nth(1).SelectOptionAsync("pairs that move together");
            await Expect(page.Locator("#network .line")).ToHaveCountAsync(2);
            await page.Locator("#graph-controls select").Nth(1).SelectOptionAsync("everything");
            await page.Locator("#network .node", new() { HasText = "hidden 1" }).ClickAsync();
            await Expect(page.Locator("#network .node")).ToHaveCountAsync(4);
        });

    [Fact]
    public void A_hidden_causes_path_has_the_same_band_in_its_table_and_on_the_page()
    {
        var (model, table) = Given.Value;
        var expected = model.HiddenPaths()[0][1];

        FitFolder.Write(scratch.Folder, model.Graph, model, null, 0.9, null, default);
        var page = Pages.Results(Pages.Save(scratch, model, table)).GetProperty("recordings")[0].GetProperty("hidden")[0];

        string[] lines = File.ReadAllLines(scratch["hidden-paths.csv"]);
        Assert.Equal((Rows + 1, "time,cause,mean,lower,upper"), (lines.Length, lines[0]));
        Assert.Equal(
            FormattableString.Invariant($"2000-02-01,hidden 1,{expected.Mean:G7},{expected.Lower:G7},{expected.Upper:G7}"),
            lines[2]
        );
        Assert.Equal(expected.Upper, Pages.Band(page.GetProperty("band"))[1].Upper, 1e-5);
    }

    private static Mechanism[] Truth(Func<int, int> at) =>
        [
            Variable(at(0), Steady(), Constant(at(Hidden), 1)),
            Variable(at(1), Steady(), Constant(at(Hidden), 0.8)),
            Variable(at(2), Steady(), Constant(at(Hidden), -1)),
            Variable(at(3), Steady(), Constant(at(0), 0.2)),
            Variable(at(4), Volatile(), Constant(at(3), 0.8)),
            Variable(at(5), Steady(), Drifting(at(4), 0.3, mean: 0.6)),
            Variable(at(Hidden), Steady(0.2), Constant(at(Hidden), 0.9, lag: 1)),
        ];

    private static (CausalModel, SeriesTable) Build()
    {
        var all = Draw(Rows, 3, Truth(v => v)).Table;
        var months = TimeAxis.Dated([.. Enumerable.Range(0, Rows).Select(new DateTime(2000, 1, 1).AddMonths)]);
        var table = new SeriesTable(
            [.. all.Names.Take(Hidden)],
            [.. Enumerable.Range(0, Hidden).Select(v => all.Column(v).ToArray())],
            months
        );
        double[] hidden = all.Column(Hidden).ToArray();
        var data = new StandardisedData(table).Completed([.. new double[Hidden][], hidden]);
        Mechanism[] mechanisms = [.. Truth(column => Array.IndexOf(data.TableColumns, column)).OrderBy(own => own.Effect)];
        var fitted = ModelAssembly.Build(
            data,
            [.. mechanisms.Select(own => new[] { new Hypothesis(own, 0) })],
            new FitOptions { Method = FitMethod.Saem },
            Workers.Single,
            progress: null,
            new Dictionary<int, Band> { [Hidden] = new([.. hidden.Select(value => (float)value)], [.. hidden.Select(_ => 0.3f)]) }
        );
        var graph = new CausalGraph
        {
            Rows = Rows,
            Probabilities = ProbabilityKind.Exact,
            Variables =
            [
                .. table.Names.Select(name => new VariableEstimate(name)
                {
                    SensorNoise = name == "x2" ? 0.25 : 0,
                    DriftingVariance = name == "x5",
                }),
            ],
            Edges =
            [
                new(new Edge("x1", "x4")) { Probability = 0.7 },
                new(new Edge("x4", "x5")) { Probability = 0.99 },
                new(new Edge("x5", "x6"))
                {
                    Probability = 0.55,
                    DirectionUncertain = true,
                    Drifting = true,
                },
            ],
            OtherEdges = [new(new Edge("x6", "x5")) { Probability = 0.43 }],
            Bases = new Dictionary<(string, string), DirectionBasis> { [("x4", "x5")] = DirectionBasis.NoiseShape },
            Associations =
            [
                new("x5", "x6", 0.98, AssociationKind.OpenDirection),
                new("x3", "x6", 0.93, AssociationKind.Feedback),
            ],
            HiddenCauses = [new("hidden 1", ["x1", "x2", "x3"])],
            SharedEvents =
            [
                new(SharedEventKind.Shock, "", "2004-03-01", "2004-05-01", ["x1", "x5"]),
                new(SharedEventKind.Break, "", "2007-01-01", "2007-01-01", ["x2"]),
            ],
        };
        return (new CausalModel(graph, fitted, FitMethod.Search, 1), table);
    }
}
