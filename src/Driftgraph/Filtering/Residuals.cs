using System.Runtime.CompilerServices;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>What a mechanism leaves unexplained, row by row, and how its filter responded.</summary>
internal sealed class Residuals
{
    // One lane would do. With fewer states than this the search's own width is no slower, and spares compiling the filter twice.
    private const int ManyStates = 16;

    private readonly double[] gains;
    private readonly StateSpace space;

    private Residuals(Design design, Mechanism mechanism) =>
        (Design, space, Innovations, gains) = (
            design,
            StateSpace.OfCoefficients(mechanism),
            new Innovation[design.Rows],
            new double[design.Rows * design.States]
        );

    public Design Design { get; }

    /// <summary>All zero in rows whose response is missing.</summary>
    public Innovation[] Innovations { get; }

    /// <summary>The belief about the states after the last row.</summary>
    public Gaussian Last { get; private set; } = null!;

    /// <summary>Each row's <see cref="Innovation.Slope"/>.</summary>
    public double[] Scores => field ??= Array.ConvertAll(Innovations, innovation => innovation.Slope);

    public static Residuals Of(Design design, Mechanism mechanism, LaneWidth width) =>
        (design.States < ManyStates ? width : LaneWidth.Scalar).Run(new Kernel(design, mechanism));

    /// <summary>By row, the slope of the whole log likelihood by the predicted mean: de Jong's smoothing errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Smoothed()
    {
        double[] errors = new double[Design.Rows],
            later = new double[Design.States];
        for (int row = errors.Length - 1; row >= 0; row--)
        {
            errors[row] = Innovations[row].Slope - (Innovations[row].Precision * Vectors.Dot(later, Gain(row)));
            Vectors.AddScaled(later, Design.Loadings(row), errors[row]);
            space.Retreat(later, Design.Restarts(row));
        }

        return errors;
    }

    /// <summary>See <see cref="MechanismFilter{T}.Gain"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Gain(int row) => gains.AsSpan(row * Design.States, Design.States);

    private sealed class Kernel(Design design, Mechanism mechanism) : ILaneKernel<Residuals>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Residuals Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var residuals = new Residuals(design, mechanism);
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

            residuals.Last = filter.State.Coefficients;
            return residuals;
        }
    }
}
