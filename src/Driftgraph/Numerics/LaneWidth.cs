using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Driftgraph.Numerics;

/// <summary>How many doubles a kernel handles at once. Results agree between widths up to rounding.</summary>
internal enum LaneWidth
{
    Scalar = 1,
    Two = 2,
    Four = 4,
    Eight = 8,
}

/// <summary>Work that can run at any <see cref="LaneWidth"/>.</summary>
internal interface ILaneKernel<out TResult>
{
    TResult Run<T>()
        where T : unmanaged, ILanes<T>;
}

internal static class LaneWidths
{
    // Vector512.IsHardwareAccelerated is false on processors that slow their clock for AVX-512, but these kernels still gain.
    public static LaneWidth Widest =>
        Avx512F.IsSupported ? LaneWidth.Eight
        : Vector256.IsHardwareAccelerated ? LaneWidth.Four
        : Vector128.IsHardwareAccelerated ? LaneWidth.Two
        : LaneWidth.Scalar;

    public static TResult Run<TResult>(this LaneWidth width, ILaneKernel<TResult> kernel) =>
        width switch
        {
            LaneWidth.Eight => kernel.Run<Lanes8>(),
            LaneWidth.Four => kernel.Run<Lanes4>(),
            LaneWidth.Two => kernel.Run<Lanes2>(),
            _ => kernel.Run<Lanes1>(),
        };
}
