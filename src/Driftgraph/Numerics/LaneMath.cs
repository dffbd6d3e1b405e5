using System.Runtime.CompilerServices;

namespace Driftgraph.Numerics;

/// <summary>
/// Elementary functions for the hot loops. They are good to about eleven digits and take no care of NaN or infinity,
/// which makes them small enough to inline and the same at every width.
/// </summary>
internal static class LaneMath
{
    private const double Ln2 = 0.6931471805599453;
    private const int MantissaBits = 52;

    // From 2^52 up a double has no fraction: its low bits are an integer, so adding this rounds and converts at once.
    private const double Integers = 1L << MantissaBits;

    /// <summary>The exponential of x, which is first held within ±700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        x = T.Min(T.Max(x, -700), 700);
        T doublings = T.MultiplyAdd(x, 1 / Ln2, 1.5 * Integers);
        T r = T.MultiplyAdd(doublings - (1.5 * Integers), -Ln2, x);

        // Taylor's series on |r| <= ln 2 / 2, split into odd and even powers to halve the chain of dependent operations.
        T r2 = r * r;
        T odd = T.MultiplyAdd(T.MultiplyAdd(r2, 1.0 / 362880, 1.0 / 5040), r2, 1.0 / 120);
        T even = T.MultiplyAdd(T.MultiplyAdd(r2, 1.0 / 40320, 1.0 / 720), r2, 1.0 / 24);
        odd = T.MultiplyAdd(T.MultiplyAdd(odd, r2, 1.0 / 6), r2, 1);
        even = T.MultiplyAdd(T.MultiplyAdd(even, r2, 0.5), r2, 1);
        return T.AddBits(T.MultiplyAdd(odd, r, even), doublings << MantissaBits);
    }

    /// <summary>The natural logarithm of a positive, normal x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        const double Root2 = 1.4142135623730951;
        T exponent = (x * Root2) >>> MantissaBits;
        T power = exponent << MantissaBits;

        // ln(x / power) = 2 artanh(s), with |s| < 0.172.
        T s = (x - power) / (x + power),
            s2 = s * s;
        T series = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(s2, 2.0 / 13, 2.0 / 11), s2, 2.0 / 9), s2, 2.0 / 7);
        series = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(series, s2, 2.0 / 5), s2, 2.0 / 3), s2, 2);
        return T.MultiplyAdd((exponent | Integers) - (Integers + 1023), Ln2, series * s);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Abs<T>(T x)
        where T : unmanaged, ILanes<T> => (x << 1) >>> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Load<T>(double[] values, int first)
        where T : unmanaged, ILanes<T> =>
        Unsafe.ReadUnaligned<T>(ref Unsafe.As<double, byte>(ref values.AsSpan(first, T.Count)[0]));

    /// <summary>The sum of some vectors, each times its weight. Four partial sums hide the latency of the additions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Combine<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> weights)
        where T : unmanaged, ILanes<T>
    {
        T a = 0,
            b = 0,
            c = 0,
            d = 0;
        for (; values.Length >= 4 && weights.Length >= 4; values = values[4..], weights = weights[4..])
        {
            a = T.MultiplyAdd(values[0], weights[0], a);
            b = T.MultiplyAdd(values[1], weights[1], b);
            c = T.MultiplyAdd(values[2], weights[2], c);
            d = T.MultiplyAdd(values[3], weights[3], d);
        }

        for (int k = 0; k < values.Length; k++)
        {
            a = T.MultiplyAdd(values[k], weights[k], a);
        }

        return a + (b + (c + d));
    }

    /// <summary>The lanes of a where the mask is set, and of b elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Select<T>(T mask, T a, T b)
        where T : unmanaged, ILanes<T> => b ^ (mask & (a ^ b));

    /// <summary>The first lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double First<T>(T x)
        where T : unmanaged, ILanes<T> => Unsafe.As<T, double>(ref x);

    /// <summary>Copies the first lane of each vector.</summary>
    public static void CopyFirst<T>(ReadOnlySpan<T> source, Span<double> target)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = First(source[i]);
        }
    }
}
