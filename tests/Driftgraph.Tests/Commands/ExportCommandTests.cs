using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

public sealed class ExportCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_model_alone_gives_all_of_its_fit_but_the_shocks()
    {
        string[] Files(string folder) => [.. Directory.GetFiles(scratch[folder]).Select(Path.GetFileName).Order()];
        Tool.Run("fit", Tool.Example, "--lags", "1", "--level", "0.5", "--out", scratch["fit"]);

        var result = Tool.Run("export", scratch["fit/model.json"], "--level", "0.5", "--out", scratch["export"]);

        Assert.Equal(0, result.Status);
        Assert.Equal(Files("fit").Except(["shocks.csv"]), Files("export"));
        Assert.All(Files("export").Except(["report.html"]), name =>
            Assert.Equal(File.ReadAllText(scratch[$"fit/{name}"]), File.ReadAllText(scratch[$"export/{name}"]))
        );
    }

    [Fact]
    public void A_missing_model_leaves_no_folder()
    {
        Tool.Run("export", scratch["absent.json"], "--out", scratch["export"]).AssertRefused("There is no model");

        Assert.False(Directory.Exists(scratch["export"]));
    }
}
