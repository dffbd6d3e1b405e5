using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Numerics;

/// <summary>A standard normal that is known to lie in an interval, however narrow that is or far out in a tail.</summary>
internal static class TruncatedNormal
{
    // A narrower interval would lose its probability to cancellation, so it is widened and the result scaled back.
    private const double Narrowest = 1e-3;

    // Stands for infinity, in standard deviations.
    private const double Farthest = 1e8;

    private const double RootTwoPi = 2.5066282746310002;

    // Mills' ratio over t, as a polynomial in 2t − 1 with t = 4 / (4 + x): a Chebyshev interpolant, good to eleven digits.
    private static ReadOnlySpan<double> MillsCoefficients =>
        [
            -3.3949731914617587e-07,
            -5.0196888423670316e-08,
            3.2686511985957623e-06,
            3.0865052735862264e-08,
            -2.1669634648446845e-05,
            -8.91895968635481e-07,
            0.00014465648114736496,
            8.34307685835256e-05,
            -0.00102192379658117,
            -0.0021805423791634304,
            0.0047251077661971674,
            0.037847936774483115,
            0.11688524098294828,
            0.24260238889494923,
            0.3809427277032087,
            0.47330476582573544,
        ];

    /// <summary>The interval's probability and moments. Either end may be infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Between<T>(in T from, in T to, out Moments<T> moments)
        where T : unmanaged, ILanes<T>
    {
        // Mirrored so that a is the end nearer to zero, and b the further and positive one.
        T low = T.Max(from, -Farthest),
            high = T.Min(to, Farthest);
        T sign = LaneMath.Select<T>(T.LessThan(low + high, 0), -1, 1),
            margin = 0.5 * T.Max(Narrowest - (high - low), 0);
        T a = T.Max(low, 0 - high) - margin,
            b = T.Max(high, 0 - low) + margin;
        T outside = T.LessThan(0, a),
            square = outside & (a * a);

        // Densities at the ends, and the probability, relative to the density at the interval's point nearest to zero.
        T atA = LaneMath.Exp(T.Max(0.5 * (square - (a * a)), -300)),
            atB = LaneMath.Exp(T.Max(0.5 * (square - (b * b)), -300));
        T beyondA = atA * Mills(LaneMath.Abs(a));
        T mass = LaneMath.Select(outside, beyondA, RootTwoPi - beyondA) - (atB * Mills(b)),
            reciprocal = 1 / mass;
        (atA, atB) = (atA * reciprocal, atB * reciprocal);
        moments.Square = square;
        moments.Mass = mass * T.Max(high - low, 1e-12) / (b - a);
        moments.First = sign * (atA - atB);
        moments.Second = (a * atA) - (b * atB);
        moments.Third = sign * ((((a * a) - 1) * atA) - (((b * b) - 1) * atB));
        moments.Fourth = (a * ((a * a) - 3) * atA) - (b * ((b * b) - 3) * atB);
    }

    /// <summary>The log probability that a normal lies between two values; its log density there if they are equal.</summary>
    public static double LogLikelihood(double low, double high, double mean, double variance)
    {
        if (low == high)
        {
            return LogSpace.NormalDensity(low, mean, variance);
        }

        double deviation = Math.Sqrt(variance);
        Between<Lanes1>((low - mean) / deviation, (high - mean) / deviation, out var moments);
        return LogSpace.NormalPeak + Math.Log(moments.Mass.Value) - (moments.Square.Value / 2);
    }

    /// <summary>A draw of a normal given that it lies between two values. Equal ones use no random number.</summary>
    public static double Draw(double low, double high, double mean, double variance, RandomStream random)
    {
        if (low == high)
        {
            return low;
        }

        // Mirrored so that the interval lies mostly below the mean, where the distribution function keeps its digits.
        double unit = low - mean > mean - high ? -Math.Sqrt(variance) : Math.Sqrt(variance),
            far = Math.Min((low - mean) / unit, (high - mean) / unit),
            near = Math.Max((low - mean) / unit, (high - mean) / unit),
            share = Math.Clamp(random.NextDouble(), 1e-12, 1 - 1e-12);

        // Beyond thirty standard deviations even that underflows, but the tail is exponential to within a thousandth.
        double standard =
            near < -30
                ? near - (Math.Log(double.Lerp(Math.Exp(near * (near - far)), 1, share)) / near)
                : Normal.InvCDF(0, 1, double.Lerp(Normal.CDF(0, 1, far), Normal.CDF(0, 1, near), share));
        return Math.Clamp(mean + (unit * standard), low, high);
    }

    /// <summary>The upper tail's probability over the density, for x ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Mills<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T t = 4 / (x + 4),
            s = T.MultiplyAdd(t, 2, -1),
            s2 = s * s,
            odd = 0,
            even = 0;
        for (int k = 0; k < MillsCoefficients.Length; k += 2)
        {
            odd = T.MultiplyAdd(odd, s2, MillsCoefficients[k]);
            even = T.MultiplyAdd(even, s2, MillsCoefficients[k + 1]);
        }

        return t * T.MultiplyAdd(odd, s, even);
    }

    /// <summary>
    /// The probability is Mass × φ(√Square), which keeps it from underflowing. The rest are the means of the first four Hermite
    /// polynomials, which are the probability's derivatives by the normal's mean, over the probability.
    /// </summary>
    public struct Moments<T>
        where T : unmanaged, ILanes<T>
    {
        public T Square,
            Mass,
            First,
            Second,
            Third,
            Fourth;
    }
}
