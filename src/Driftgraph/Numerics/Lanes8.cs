using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Driftgraph.Numerics;

/// <summary>Eight doubles: AVX-512.</summary>
internal readonly struct Lanes8(Vector512<double> v) : ILanes<Lanes8>
{
    private readonly Vector512<double> v = v;

    public static int Count => 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lanes8(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a.v + b.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a.v - b.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a.v * b.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a.v / b.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator &(Lanes8 a, Lanes8 b) => new(a.v & b.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator |(Lanes8 a, Lanes8 b) => new(a.v | b.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator ^(Lanes8 a, Lanes8 b) => new(a.v ^ b.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator <<(Lanes8 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator >>>(Lanes8 a, int bits) => new((a.v.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 AddBits(Lanes8 a, Lanes8 b) => new((a.v.AsUInt64() + b.v.AsUInt64()).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 Sqrt(Lanes8 a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 ReciprocalSqrt(Lanes8 a)
    {
        if (!Avx512F.IsSupported)
        {
            return 1 / Sqrt(a);
        }

        // One third-order correction takes the hardware's 14 bits to 41, at a fraction of the cost of a root and a division.
        var estimate = new Lanes8(Avx512F.ReciprocalSqrt14(a.v));
        Lanes8 shortfall = 1 - (a * estimate * estimate);
        return MultiplyAdd(estimate * shortfall, MultiplyAdd(shortfall, 0.375, 0.5), estimate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 Max(Lanes8 a, Lanes8 b) => new(Vector512.MaxNative(a.v, b.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 Min(Lanes8 a, Lanes8 b) => new(Vector512.MinNative(a.v, b.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 LessThan(Lanes8 a, Lanes8 b) => new(Vector512.LessThan(a.v, b.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 MaxAcross(Lanes8 a)
    {
        var pairs = Vector512.MaxNative(a.v, Vector512.Shuffle(a.v, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6)));
        var fours = Vector512.MaxNative(pairs, Vector512.Shuffle(pairs, Vector512.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return new(Vector512.MaxNative(fours, Vector512.Shuffle(fours, Vector512.Create(4, 5, 6, 7, 0, 1, 2, 3))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 RunningSum(Lanes8 a)
    {
        // An index out of range gives zero.
        var pairs = a.v + Vector512.Shuffle(a.v, Vector512.Create(-1, 0, 1, 2, 3, 4, 5, 6));
        var fours = pairs + Vector512.Shuffle(pairs, Vector512.Create(-1, -1, 0, 1, 2, 3, 4, 5));
        return new(fours + Vector512.Shuffle(fours, Vector512.Create(-1, -1, -1, -1, 0, 1, 2, 3)));
    }
}
