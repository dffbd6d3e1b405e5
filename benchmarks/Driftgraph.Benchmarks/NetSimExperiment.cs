using System.CommandLine;
using Driftgraph.Files;
using Driftgraph.Numerics;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Benchmarks;

/// <summary>The five-node simulations of fMRI by Smith et al. (2011): each subject alone, and all of them as one grouped fit.</summary>
internal static class NetSimExperiment
{
    private static readonly string[] Nodes = ["n1", "n2", "n3", "n4", "n5"];
    private static readonly (string, string)[] Truth = [("n1", "n2"), ("n2", "n3"), ("n3", "n4"), ("n4", "n5"), ("n1", "n5")];

    public static Command Command()
    {
        var folder = new Argument<DirectoryInfo>("FOLDER")
        {
            Description = "A CSV file for each simulation, with the columns subject, t and n1 to n5.",
        }.AcceptExistingOnly();
        var command = new Command("netsim", "Find the graph of NetSim's simulated fMRI.") { folder };
        command.SetAction(parsed =>
        {
            var files = parsed.GetRequiredValue(folder).GetFiles("*.csv");
            Require.That(files.Length > 0, $"There is no CSV file in '{parsed.GetRequiredValue(folder)}'.");
            Markdown.Table(
                ["Simulation", "Subjects", "Single subjects", "Grouped", "Its false links"],
                files.OrderBy(file => file.Name, StringComparer.Ordinal).Select(Line)
            );
        });
        return command;
    }

    private static string[] Line(FileInfo file)
    {
        var table = TableFile.Read(file.FullName, new TableOptions { Group = "subject", Columns = Nodes });
        double[] alone = Workers
            .Of(null, CancellationToken.None)
            .Map(table.Recordings.Count, k =>
                GraphScores.Found(table.Slice(table.Recordings[k].Start, table.Recordings[k].Rows)).F1(Truth)
            );
        var grouped = GraphScores.LinksOf(Causal.FindGraph(table));
        return
        [
            file.Name,
            $"{alone.Length}",
            $"{alone.Mean():F2} ± {alone.StandardDeviation() / Math.Sqrt(alone.Length):F2}",
            $"{grouped.F1(Truth):F2}",
            string.Join(", ", grouped.Except(Truth).Select(link => $"{link.Item1} -> {link.Item2}")),
        ];
    }
}
