using System.Runtime.CompilerServices;

namespace Driftgraph.Filtering;

/// <summary>
/// How far a state's loading moves when a missing cause is one standard deviation from its stand-in. Missing lags of one
/// variable are taken to err together, and a row lists them side by side.
/// </summary>
internal readonly record struct Doubt(int Cause, int State, double Size)
{
    /// <summary>Whether one of a row's doubts is the last of its cause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool EndsCause(ReadOnlySpan<Doubt> doubts, int k) =>
        k + 1 == doubts.Length || doubts[k + 1].Cause != doubts[k].Cause;

    /// <summary>The variance that a row's missing causes add, given the states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Variance(ReadOnlySpan<Doubt> doubts, ReadOnlySpan<double> states)
    {
        double variance = 0,
            shift = 0;
        for (int k = 0; k < doubts.Length; k++)
        {
            shift += doubts[k].Size * states[doubts[k].State];
            if (EndsCause(doubts, k))
            {
                (variance, shift) = (variance + (shift * shift), 0);
            }
        }

        return variance;
    }
}
