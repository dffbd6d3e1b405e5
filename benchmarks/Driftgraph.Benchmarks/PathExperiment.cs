using System.CommandLine;
using Driftgraph.Files;

namespace Driftgraph.Benchmarks;

/// <summary>The graph and the coefficient paths of files whose true paths are known, such as the examples of the paper's own code.</summary>
internal static class PathExperiment
{
    private const string Suffix = "-true-coefficients.csv";

    public static Command Command()
    {
        var folder = new Argument<DirectoryInfo>("FOLDER")
        {
            Description = $"Each NAME.csv beside a NAME{Suffix}, whose columns are headed like x1->x2.",
        }.AcceptExistingOnly();
        var command = new Command("paths", "Compare fitted lag-0 coefficients with their true paths.") { folder };
        command.SetAction(parsed =>
        {
            string[] truths = Directory.GetFiles(parsed.GetRequiredValue(folder).FullName, "*" + Suffix);
            Require.That(truths.Length > 0, $"No file's name in '{parsed.GetRequiredValue(folder)}' ends with {Suffix}.");
            Markdown.Table(
                ["File", "True edges", "Found", "False links", "Path RMSE", "90% bands cover"],
                truths.Order(StringComparer.Ordinal).Select(Line)
            );
        });
        return command;
    }

    private static string[] Line(string truthFile)
    {
        string file = truthFile[..^Suffix.Length] + ".csv";
        var (model, truth) = (Causal.Fit(TableFile.Read(file)), TableFile.Read(truthFile));
        static string Heading(string cause, string effect) => $"{cause}->{effect}";
        var found = model
            .Coefficients()
            .Where(path => path.Edge.Lag == 0 && truth.Names.Contains(Heading(path.Edge.Cause, path.Edge.Effect)))
            .ToArray();
        (double True, Estimate Fitted)[] rows =
        [
            .. found.SelectMany(path =>
                truth.Column(Heading(path.Edge.Cause, path.Edge.Effect)).ToArray().Select((value, row) => (value, path[row]))
            ),
        ];
        return
        [
            Path.GetFileName(file),
            $"{truth.Names.Count}",
            $"{found.Length}",
            $"{GraphScores.LinksOf(model.Graph).Count(link => !truth.Names.Contains(Heading(link.Cause, link.Effect)))}",
            $"{Math.Sqrt(rows.Sum(row => Math.Pow(row.True - row.Fitted.Mean, 2)) / rows.Length):F2}",
            Markdown.Share(rows, row => row.Fitted.Lower <= row.True && row.True <= row.Fitted.Upper),
        ];
    }
}
