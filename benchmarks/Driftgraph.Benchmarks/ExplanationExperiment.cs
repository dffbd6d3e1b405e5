using System.CommandLine;
using Driftgraph.Numerics;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Benchmarks;

/// <summary>
/// Root causes. A model is fitted to normal rows. In the later ones one variable is pushed, or one link into it changes, and a
/// descendant is explained. A case is clear if the fault moved the descendant's mean by three of that mean's usual standard deviations.
/// </summary>
internal static class ExplanationExperiment
{
    private const int Normal = 500,
        Start = Normal + 20,
        FaultsPerSystem = 12;
    private const double Clear = 3;

    public static Command Command()
    {
        var replicates = new Replicates(100);
        var command = replicates.Command("explain", "Find the variable behind a simulated incident.");
        command.SetAction(parsed =>
        {
            Trial[] trials = [.. replicates.Measure(parsed, random => Trials(random).ToArray()).SelectMany(own => own)];
            static string[] Row(string name, Trial[] own) =>
                [
                    name,
                    $"{own.Length}",
                    Markdown.Share(own, trial => trial.IsFound),
                    Markdown.Share(own, trial => trial.IsFoundByZ),
                    Markdown.Share(own, trial => trial.IsTold),
                ];
            Markdown.Table(
                ["Fault", "Clear cases", "Right variable first", "By largest z-score", "Right variable and kind"],
                [
                    Row("A variable is pushed", Array.FindAll(trials, trial => !trial.IsLink)),
                    Row("A link changes", Array.FindAll(trials, trial => trial.IsLink)),
                    Row("Both", trials),
                ]
            );
        });
        return command;
    }

    private static IEnumerable<Trial> Trials(RandomStream random)
    {
        var system = new RandomSystem(6, Start + 40, random);
        var calm = system.Table();
        var model = Causal.Fit(calm.Slice(0, Normal), new FitOptions { Threads = 1 });
        for (int fault = 0; fault < FaultsPerSystem && system.Links.Length > 0; fault++)
        {
            var link = system.Links[random.Next(system.Links.Length)];
            var (isLink, rows, sign) = (fault % 2 == 1, random.Next(10, 31), random.Next(2) == 0 ? -1 : 1);
            int culprit = isLink ? link.Effect : link.Cause;
            double size = sign * (isLink ? random.NextUniform(0.8, 2) : random.NextUniform(1.5, 4));
            bool IsDuring(int row) => row >= Start && row < Start + rows;
            var faulty = system.Table(
                (each, row) => isLink && each == link && IsDuring(row) ? size : 0,
                (variable, row) => !isLink && variable == culprit && IsDuring(row) ? size : 0
            );
            int[] descendants = system.Descendants(culprit);
            int target = descendants.Length > 0 ? descendants[random.Next(descendants.Length)] : culprit;

            double MeanOf(SeriesTable table, int v, int from) => table.Column(v).Slice(from, rows).ToArray().Mean();
            double usual = Enumerable.Range(0, Normal - rows).Select(from => MeanOf(calm, target, from)).StandardDeviation();
            if (Math.Abs(MeanOf(faulty, target, Start) - MeanOf(calm, target, Start)) < Clear * usual)
            {
                continue;
            }

            double Z(int v)
            {
                var (mean, deviation) = calm.Column(v)[..Normal].ToArray().MeanStandardDeviation();
                return Math.Abs(MeanOf(faulty, v, Start) - mean) / deviation;
            }

            var options = new ExplainOptions(calm.Names[target], $"{Start + 1}") { To = $"{Start + rows}", Threads = 1 };
            var first = model.Explain(faulty, options).Parts[0];
            bool isFound = first.Variable == calm.Names[culprit];
            yield return new Trial(
                isLink,
                isFound,
                IsFoundByZ: Enumerable.Range(0, calm.Names.Count).MaxBy(Z) == culprit,
                IsTold: isFound && first.Kind == (isLink ? PartKind.Link : PartKind.Shock)
            );
        }
    }

    private sealed record Trial(bool IsLink, bool IsFound, bool IsFoundByZ, bool IsTold);
}
