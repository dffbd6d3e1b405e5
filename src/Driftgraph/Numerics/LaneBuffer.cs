using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Driftgraph.Numerics;

/// <summary>
/// Zeroed storage for vectors that starts on a cache line, since a load that straddles two costs double.
/// Should the collector move it, only speed is lost.
/// </summary>
internal readonly struct LaneBuffer<T>
    where T : unmanaged, ILanes<T>
{
    private const int CacheLine = 64;
    private readonly double[] storage;
    private readonly int offset;

    public LaneBuffer(int length)
    {
        Length = length;
        storage = new double[(length * T.Count) + (CacheLine / sizeof(double))];
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref storage[0]);
        offset = (int)(-address & (CacheLine - 1)) / sizeof(double);
    }

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            MemoryMarshal.CreateSpan(
                ref Unsafe.As<double, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(storage), offset)),
                Length
            );
    }

    /// <summary>The same memory, lane after lane.</summary>
    public Span<double> Doubles => storage.AsSpan(offset, Length * T.Count);

    public ref double this[int index, int lane] => ref storage[offset + (index * T.Count) + lane];
}
