using System.Runtime.CompilerServices;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>What a mechanism leaves unexplained, row by row, and how its filter responded.</summary>
internal sealed class Residuals
{
    private readonly double[] gains;

    private Residuals(Design design) =>
        (Design, Innovations, gains) = (design, new Innovation[design.Rows], new double[design.Rows * design.States]);

    public Design Design { get; }

    /// <summary>All zero in rows whose response is missing.</summary>
    public Innovation[] Innovations { get; }

    /// <summary>Each row's <see cref="Innovation.Slope"/>.</summary>
    public double[] Scores => field ??= Array.ConvertAll(Innovations, innovation => innovation.Slope);

    public static Residuals Of(Design design, Mechanism mechanism, LaneWidth width) => width.Run(new Kernel(design, mechanism));

    /// <summary>See <see cref="MechanismFilter{T}.Gain"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Gain(int row) => gains.AsSpan(row * Design.States, Design.States);

    // One lane would do. The search's own width is no slower, and spares the runtime compiling the filter twice.
    private sealed class Kernel(Design design, Mechanism mechanism) : ILaneKernel<Residuals>
    {
        public Residuals Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var residuals = new Residuals(design);
            var filter = new MechanismFilter<T>(mechanism);
            for (int row = 0; row < design.Rows; row++)
            {
                filter.Step(design, row);
                if (!double.IsNaN(design[row].Response))
                {
                    residuals.Innovations[row] = filter.LastInnovation();
                    LaneMath.CopyFirst(filter.Gain, residuals.gains.AsSpan(row * design.States));
                }
            }

            return residuals;
        }
    }
}
