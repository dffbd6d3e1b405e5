using System.Text.RegularExpressions;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

/// <summary>The sample in docs/library.md, run as it is printed.</summary>
public partial class LibraryPageTests
{
    [Fact]
    public void The_sample_is_this_code()
    {
        // Sample begins.
        var system = Causal.Simulate(
            new SimulationOptions
            {
                Variables = 3,
                EdgeProbability = 1,
                DriftingVariance = true,
            }
        );
        var faults = Causal.Inspect(system.Table).Faults;
        var model = Causal.Fit(system.Table, new FitOptions { Lags = 0 });
        var missed = system.Edges.Except(model.Graph.Edges.Select(estimate => estimate.Edge));

        var why = model.Explain(system.Table, new ExplainOptions("x1", From: "990"));
        double explained = why.Parts.Sum(part => part.Size.Mean);
        var shares = model.Effects().VarianceShares.Where(share => share.Effect == "x1");
        double lastShock = model.Shocks(system.Table)[0].Standardised[^1];
        // Sample ends.

        static string Text(string path) =>
            Spaces().Replace(File.ReadAllText(Path.Combine(Tool.Root, path)), "").Replace(",}", "}");
        string sample = Text("tests/Driftgraph.Tests/Commands/LibraryPageTests.cs")
            .Split("//Samplebegins.")[1]
            .Split("//Sampleends.")[0];
        Assert.Contains(sample, Text("docs/library.md"), StringComparison.Ordinal);
        Assert.Empty(faults);
        Assert.Empty(missed);
        Assert.Equal(why.Actual - why.Expected, explained, 1e-6);
        Assert.Equal(1, shares.Sum(share => share.Share.Mean), 1e-6);
        Assert.InRange(lastShock, -4, 4);
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
