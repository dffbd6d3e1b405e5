using Driftgraph.Files;
using Driftgraph.Files.Results;
using Driftgraph.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Driftgraph.Tests.Report;

public sealed class ForecastPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [ChromiumFact]
    public Task A_forecast_has_a_fan_and_weights_for_each_variable_and_names_stay_text()
    {
        var chain = Systems.Chain(60, 1).Table;
        ModelFile.Save(
            Causal.Fit(new SeriesTable([Markup, "=b"], [chain.Column(0).ToArray(), chain.Column(1).ToArray()])),
            scratch["model.json"]
        );

        Pages.Run(scratch, "forecast", scratch.Folder, "--given", $"{Markup}=1,2");

        Assert.Contains(",'=b,", File.ReadAllText(scratch["forecast.csv"]), StringComparison.Ordinal);
        return chromium.Visit(scratch["forecast.html"], async page =>
        {
            await Expect(page.Locator("#fans .canvas > svg")).ToHaveCountAsync(2);
            await Expect(page.Locator("#scenario")).ToContainTextAsync($"Values of {Markup} are given");
            await Expect(page.Locator("#weight-table tbody tr")).ToHaveCountAsync(2);
        });
    }

    [ChromiumFact]
    public Task A_backtest_of_several_horizons_shows_error_and_coverage_by_horizon()
    {
        const string Options =
            "--columns inflation,interest --target inflation,interest --horizon 1-2,4 --from 1975 --until 1977 --refit-every 99 --baselines ets";

        var scores = Pages.Run(scratch, ["backtest", Tool.Example, .. Options.Split(' ')]).GetProperty("scores");

        Assert.Equal(2 * 3 * 2, scores.GetArrayLength());
        return chromium.Visit(scratch["backtest.html"], async page =>
        {
            await Expect(page.Locator("#horizon-charts .canvas > svg")).ToHaveCountAsync(2);
            await page.Locator("#run-controls select").Nth(0).SelectOptionAsync("interest");
            await page.Locator("#run-controls select").Nth(1).SelectOptionAsync("4 steps");
            await Expect(page.Locator("#facts")).ToContainTextAsync("4 steps ahead");
            await Expect(page.Locator("#summary"))
                .ToContainTextAsync(Figures.Rounded(scores[10].GetProperty("rmse").GetDouble()));
        });
    }
}
