using Driftgraph.Numerics;

namespace Driftgraph.Benchmarks;

/// <summary>
/// A constant linear system with its shocks drawn once, so that it can be run again with a fault. Each variable has a memory and a
/// level of its own, and a link acts after one or two rows.
/// </summary>
internal sealed class RandomSystem
{
    private const int BurnIn = 100;

    private readonly double[] memories,
        levels;

    // By variable and row, of variance one.
    private readonly double[][] noise;

    public RandomSystem(int variables, int rows, RandomStream random)
    {
        memories = [.. Enumerable.Range(0, variables).Select(_ => random.NextUniform(0.1, 0.8))];
        levels = Array.ConvertAll(memories, _ => random.NextUniform(-0.5, 0.5));
        noise = Array.ConvertAll(levels, _ => Enumerable.Range(0, BurnIn + rows).Select(_ => random.NextNormal()).ToArray());
        Links =
        [
            .. from effect in Enumerable.Range(0, variables)
            from cause in Enumerable.Range(0, effect)
            where random.NextDouble() < 0.4
            select new Link(cause, effect, random.Next(1, 3), random.NextSigned(0.4, 0.9)),
        ];
    }

    /// <summary>A cause always has a lower number than its effect.</summary>
    public Link[] Links { get; }

    public double Noise(int variable, int row) => noise[variable][BurnIn + row];

    public int[] Descendants(int variable) =>
        [
            .. Links
                .Where(link => link.Cause == variable)
                .SelectMany(link => Descendants(link.Effect).Append(link.Effect))
                .Distinct(),
        ];

    /// <param name="change">By link and row, what is added to its strength.</param>
    /// <param name="push">By variable and row, what is added to its shock.</param>
    public SeriesTable Table(Func<Link, int, double>? change = null, Func<int, int, double>? push = null)
    {
        double[][] values = Array.ConvertAll(noise, own => new double[own.Length]);
        foreach (var (v, series) in values.Index())
        {
            for (int at = 2; at < series.Length; at++)
            {
                series[at] =
                    (memories[v] * series[at - 1])
                    + levels[v]
                    + noise[v][at]
                    + (push?.Invoke(v, at - BurnIn) ?? 0)
                    + Links
                        .Where(link => link.Effect == v)
                        .Sum(link =>
                            (link.Strength + (change?.Invoke(link, at - BurnIn) ?? 0)) * values[link.Cause][at - link.Lag]
                        );
            }
        }

        return new SeriesTable([.. values.Select((_, v) => $"x{v}")], Array.ConvertAll(values, series => series[BurnIn..]));
    }

    public sealed record Link(int Cause, int Effect, int Lag, double Strength);
}
