using System.CommandLine;
using Driftgraph.Numerics;

namespace Driftgraph.Benchmarks;

/// <summary>
/// Gaps in a variable that passes a strong effect on. In a → b → c → d, or the fork in which b drives d too, links of 0.8 act after
/// one row, or at once with Laplace noise to tell their direction. Each pattern of gaps in b is tried on the same systems.
/// </summary>
internal static class GapExperiment
{
    private const int Rows = 500;
    private const double Strength = 0.8;

    private static readonly (string Name, Func<int, RandomStream, bool> IsMissing)[] Patterns =
    [
        ("Nothing", (_, _) => false),
        ("5%, scattered", (_, random) => random.NextDouble() < 0.05),
        ("20%, scattered", (_, random) => random.NextDouble() < 0.2),
        ("The first 10%", (row, _) => row < 0.1 * Rows),
        ("The first 50%", (row, _) => row < 0.5 * Rows),
        ("The first 80%", (row, _) => row < 0.8 * Rows),
    ];

    public static Command Command()
    {
        var replicates = new Replicates(20);
        var command = replicates.Command("gaps", "Find a chain or a fork whose middle variable has gaps.");
        command.SetAction(parsed =>
            Markdown.Table(
                ["Missing from b", .. Patterns.Select(pattern => pattern.Name)],
                [
                    [
                        "F1",
                        .. Patterns.Select(pattern =>
                            $"{replicates.Measure(parsed, random => F1(pattern.IsMissing, random)).Average():F2}"
                        ),
                    ],
                ]
            )
        );
        return command;
    }

    private static double F1(Func<int, RandomStream, bool> isMissing, RandomStream random)
    {
        var (lag, isFork) = (random.Next(2), random.Next(2) == 0);
        double Noise() =>
            lag > 0 ? random.NextNormal() : Math.Log((1 - random.NextDouble()) / (1 - random.NextDouble())) / Math.Sqrt(2);
        double[] EffectOf(double[] cause) =>
            [.. cause.Select((_, row) => Noise() + (row < lag ? 0 : Strength * cause[row - lag]))];
        double[] a = EffectOf(new double[Rows]),
            b = EffectOf(a),
            c = EffectOf(b),
            d = EffectOf(isFork ? b : c),
            seen = [.. b.Select((value, row) => isMissing(row, random) ? double.NaN : value)];
        return GraphScores
            .Found(new SeriesTable(["a", "b", "c", "d"], [a, seen, c, d]))
            .F1([("a", "b"), ("b", "c"), (isFork ? "b" : "c", "d")]);
    }
}
