using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Driftgraph.Numerics;

internal static class LaneGather
{
    /// <summary>Copies whole records between lanes, as resampling copies particles.</summary>
    /// <param name="source">Groups of as many vectors as the target has. Each lane of a group is one record.</param>
    /// <param name="records">For each lane of the target, the number of the record to copy, as an integer in its bits.</param>
    /// <param name="target">One group.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rows<T>(ReadOnlySpan<T> source, in T records, Span<T> target)
        where T : unmanaged, ILanes<T>
    {
        if (T.Count == Vector512<double>.Count && Avx512F.IsSupported && source.Length <= 2 * target.Length)
        {
            // Up to sixteen records, one instruction does it.
            var indices = Unsafe.BitCast<T, Vector512<long>>(records);
            ReadOnlySpan<T> first = source[..target.Length],
                second = source[^target.Length..];
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = Unsafe.BitCast<Vector512<double>, T>(
                    Avx512F.PermuteVar8x64x2(
                        Unsafe.BitCast<T, Vector512<double>>(first[i]),
                        indices,
                        Unsafe.BitCast<T, Vector512<double>>(second[i])
                    )
                );
            }

            return;
        }

        var numbers = MemoryMarshal.Cast<T, long>(new ReadOnlySpan<T>(in records));
        var to = MemoryMarshal.Cast<T, double>(target);
        for (int lane = 0; lane < T.Count; lane++)
        {
            var (group, offset) = Math.DivRem((uint)numbers[lane], (uint)T.Count);
            var from = MemoryMarshal.Cast<T, double>(source[((int)group * target.Length)..]);
            for (int at = 0; at + lane < to.Length; at += T.Count)
            {
                to[at + lane] = from[at + (int)offset];
            }
        }
    }
}
