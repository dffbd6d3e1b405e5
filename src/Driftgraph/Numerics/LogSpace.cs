namespace Driftgraph.Numerics;

/// <summary>Sums of weights that are held as logarithms.</summary>
internal static class LogSpace
{
    /// <summary>The logarithm of the standard normal density at zero.</summary>
    public const double NormalPeak = -0.9189385332046728;

    public static double Add(double a, double b)
    {
        var (larger, smaller) = a > b ? (a, b) : (b, a);
        return double.IsNegativeInfinity(smaller) ? larger : larger + Math.Log(1 + Math.Exp(smaller - larger));
    }

    public static double Sum(IEnumerable<double> logWeights) => logWeights.Aggregate(double.NegativeInfinity, Add);

    public static double NormalDensity(double x, double mean, double variance) =>
        NormalPeak - (0.5 * (Math.Log(variance) + ((x - mean) * (x - mean) / variance)));
}
