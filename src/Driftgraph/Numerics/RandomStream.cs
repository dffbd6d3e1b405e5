using System.Runtime.CompilerServices;

namespace Driftgraph.Numerics;

/// <summary>What a stream of random numbers is for. Streams of different purposes or items are independent.</summary>
internal enum RandomPurpose
{
    Simulation,
    Orders,
    Paths,
    Saem,
    SaemStart,
    Particles,
    Nowcast,
    Forecast,
    Effects,
    ImputedPaths,
    ImputedValues,
    Residuals,
    UnitLevels,
    Explanations,
}

/// <summary>
/// A SplitMix64 stream named by the seed and the work item, so that no result depends on which thread does the work.
/// <see cref="Random"/>'s own seeded sequence is not promised to stay the same between .NET versions.
/// </summary>
internal sealed class RandomStream(int seed, RandomPurpose purpose, int item = 0) : Random
{
    private ulong state = Mix(Mix(((ulong)(uint)seed << 32) | (uint)purpose) + (uint)item);
    private double? spareNormal;

    public ulong NextBits() => Mix(state += 0x9E3779B97F4A7C15);

    public override double NextDouble() => (NextBits() >> 11) * (1.0 / (1L << 53));

    public override int Next(int maxValue) => (int)(NextDouble() * maxValue);

    public override int Next(int minValue, int maxValue) => minValue + Next(maxValue - minValue);

    public double NextUniform(double low, double high) => low + ((high - low) * NextDouble());

    /// <summary>A standard normal draw, by Marsaglia's polar method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NextNormal()
    {
        if (spareNormal is { } spare)
        {
            spareNormal = null;
            return spare;
        }

        double x,
            y,
            radius;
        do
        {
            (x, y) = (NextUniform(-1, 1), NextUniform(-1, 1));
            radius = (x * x) + (y * y);
        } while (radius is >= 1 or 0);

        double scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
        spareNormal = y * scale;
        return x * scale;
    }

    /// <summary>An index drawn in proportion to its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NextIndex(ReadOnlySpan<double> weights)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        double remaining = NextDouble() * total;
        int index = 0;
        while (index < weights.Length - 1 && (remaining -= weights[index]) >= 0)
        {
            index++;
        }

        return index;
    }

    protected override double Sample() => NextDouble();

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
