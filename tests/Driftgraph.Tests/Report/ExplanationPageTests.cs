using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Tabulated;
using static Microsoft.Playwright.Assertions;

namespace Driftgraph.Tests.Report;

public sealed class ExplanationPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [ChromiumFact]
    public async Task An_explanation_has_its_answer_stacked_parts_and_route_and_names_stay_text()
    {
        double[] first = Noisy(302, 1, (row, noise) => noise + (row > 285 ? 6 : 0)),
            second = Noisy(301, 2, (row, noise) => first[row] + noise);
        var table = Table(("a", first[2..]), ("b", second[1..]), ("c", Noisy(300, 3, (row, noise) => second[row] + noise)));
        string data = Pages.Csv(scratch, $"row,{Markup},=b,c", table, row => $"{row + 1}");
        Pages.Run(scratch, "fit", data, "--until", "280");

        Pages.Run(scratch, "explain", scratch.Folder, data, "--target", "c", "--from", "283", "--set", "=b=0");

        Assert.Contains("\n'=b,shock,", File.ReadAllText(scratch["parts.csv"]), StringComparison.Ordinal);
        foreach (int width in (int[])[1280, 380])
        {
            await chromium.Visit(
                scratch["explanation.html"],
                async page =>
                {
                    await Expect(page.Locator("#sentence")).ToContainTextAsync($"came from shocks to {Markup}");
                    await Expect(page.Locator("#what-if")).ToContainTextAsync("With =b held at 0");
                    await Expect(page.Locator("#stacked .layer")).ToHaveCountAsync(3);
                    await Expect(page.Locator("#route .marked")).ToHaveCountAsync(2);
                    await page.Locator("#route-controls select").SelectOptionAsync("shocks to =b");
                    await Expect(page.Locator("#route .marked")).ToHaveCountAsync(1);
                },
                width
            );
        }
    }

    [ChromiumFact]
    public async Task Quarters_are_named_as_quarters_in_the_answer_and_on_the_axis()
    {
        Pages.Run(scratch, "fit", Tool.Example, "--columns", "growth", "--since", "1990");
        Pages.Run(scratch, "explain", scratch.Folder, Tool.Example, "--target", "growth", "--from", "2009");

        await chromium.Visit(scratch["explanation.html"], async page =>
        {
            await Expect(page.Locator("#sentence")).ToContainTextAsync("From 2009 Q1 to 2009 Q3, growth averaged");
            await Expect(page.Locator("#paths text", new() { HasText = "2009" }))
                .ToHaveTextAsync(["2009 Q1", "2009 Q2", "2009 Q3"]);
        });
    }

    [ChromiumFact]
    public Task The_findings_of_a_fit_mention_its_largest_change() =>
        chromium.Visit(Pages.Save(scratch, Pages.Reversal.Model, Pages.Reversal.Table), async page =>
        {
            await Expect(page.Locator("#finding-list")).ToContainTextAsync("The strength of push → answer fell abruptly from");
            await Expect(page.Locator("#change-table tbody tr")).ToHaveCountAsync(1);
        });
}
