using System.Collections.Concurrent;
using Driftgraph.Tests.Support;
using Microsoft.Playwright;

namespace Driftgraph.Tests.Report;

internal sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Installed.Lacking("chromium");
}

/// <summary>The system's Chromium, started when a test first needs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright playwright;
    private IBrowser browser;

    /// <summary>Opens a file, runs the checks, and asserts that the page logged no error and asked for nothing else.</summary>
    public async Task Visit(string path, Func<IPage, Task> check, int width = 1280)
    {
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Installed.Find("chromium") ?? throw new FileNotFoundException("Chromium is not installed."),
                Args = ["--disable-gpu", "--disable-quic"],
            }
        );
        await using var context = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 900 },
            }
        );
        var page = await context.NewPageAsync();
        var (faults, requests, address) = (new ConcurrentBag<string>(), new ConcurrentBag<string>(), new Uri(path).AbsoluteUri);
        page.Console += (_, message) => faults.Add(message.Text);
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) => requests.Add(request.Url);

        await page.GotoAsync(address);
        Assert.Empty(faults);
        await check(page);
        string shown = await page.InnerHTMLAsync("header") + await page.InnerHTMLAsync("main");
        Assert.DoesNotMatch(@"NaN|undefined|Infinity|\bnull\b|\[object", shown);
        Assert.True(
            await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            "The page scrolls sideways."
        );
        Assert.Empty(faults);
        Assert.Equal([address], requests.Where(url => !url.StartsWith("blob:", StringComparison.Ordinal)));
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }
}
