using System.CommandLine;
using Driftgraph.Numerics;

namespace Driftgraph.Benchmarks;

/// <summary>Spurious regression: the links found among five unrelated series that trend, over 200, 500 or 1,000 rows.</summary>
internal static class TrendExperiment
{
    private static readonly (string Name, Func<RandomStream, int, IEnumerable<double>> Draw)[] Kinds =
    [
        ("Random walks", (random, rows) => Summed(Noise(random, rows))),
        ("With drift", (random, rows) => Summed(Noise(random, rows, random.NextSigned(0.1, 0.5)))),
        ("Geometric", (random, rows) => Summed(Noise(random, rows, 0.2)).Select(walk => Math.Exp(0.02 * walk))),
        ("Integrated twice", (random, rows) => Summed(Summed(Noise(random, rows)))),
        ("Under white noise", (random, rows) => Summed(Noise(random, rows)).Select(walk => walk + (2 * random.NextNormal()))),
        ("Noise around a line", Around(share => share)),
        ("Around a parabola", Around(share => share * share)),
        ("Around an exponential", Around(share => Math.Exp(4 * (share - 1)))),
        ("Around an S-curve", Around(share => 1 / (1 + Math.Exp(6 - (12 * share))))),
    ];

    public static Command Command()
    {
        var replicates = new Replicates(20);
        var command = replicates.Command("trends", "Count the false links among unrelated series that trend.");
        command.SetAction(parsed =>
            Markdown.Table(
                ["Series", "False links for each system"],
                Kinds.Select(kind =>
                    new[] { kind.Name, $"{replicates.Measure(parsed, random => FalseLinks(kind.Draw, random)).Average():F2}" }
                )
            )
        );
        return command;
    }

    private static int FalseLinks(Func<RandomStream, int, IEnumerable<double>> draw, RandomStream random)
    {
        int rows = ((int[])[200, 500, 1000])[random.Next(3)];
        string[] names = ["a", "b", "c", "d", "e"];
        return GraphScores.Found(new SeriesTable(names, Array.ConvertAll(names, _ => draw(random, rows).ToArray()))).Length;
    }

    private static IEnumerable<double> Noise(RandomStream random, int rows, double mean = 0) =>
        Enumerable.Range(0, rows).Select(_ => mean + random.NextNormal());

    private static IEnumerable<double> Summed(IEnumerable<double> steps)
    {
        double sum = 0;
        return steps.Select(step => sum += step);
    }

    /// <summary>Noise around a curve that runs from about zero to one, stretched to 5 to 30 standard deviations.</summary>
    private static Func<RandomStream, int, IEnumerable<double>> Around(Func<double, double> curve) =>
        (random, rows) =>
        {
            double height = random.NextSigned(5, 30);
            return Noise(random, rows).Select((noise, row) => noise + (height * curve((double)row / rows)));
        };
}
