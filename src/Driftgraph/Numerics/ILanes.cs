namespace Driftgraph.Numerics;

/// <summary>
/// As many doubles as one vector register holds, all treated alike. A kernel is written once over this interface, and the
/// runtime compiles it for each width. An implementation is exactly <see cref="Count"/> doubles in memory.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    // The bit operators see each lane as an unsigned 64-bit integer.
    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int bits);

    static abstract T operator >>>(T a, int bits);

    /// <summary>The wrapping sum of the lanes' bits.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>a × b + c, fused where the hardware can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Sqrt(T a);

    static abstract T ReciprocalSqrt(T a);

    /// <summary>The larger of two values; unspecified if either is NaN.</summary>
    static abstract T Max(T a, T b);

    /// <summary>The smaller of two values; unspecified if either is NaN.</summary>
    static abstract T Min(T a, T b);

    /// <summary>All bits set where a &lt; b, and none elsewhere.</summary>
    static abstract T LessThan(T a, T b);

    /// <summary>The largest lane, in every lane.</summary>
    static abstract T MaxAcross(T a);

    /// <summary>In each lane, the sum of the lanes up to it.</summary>
    static abstract T RunningSum(T a);
}
