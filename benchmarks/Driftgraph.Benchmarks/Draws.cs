using Driftgraph.Numerics;

namespace Driftgraph.Benchmarks;

internal static class Draws
{
    /// <summary>A number of either sign whose size is uniform between two bounds.</summary>
    public static double NextSigned(this RandomStream random, double low, double high) =>
        (random.Next(2) == 0 ? -1 : 1) * random.NextUniform(low, high);
}
