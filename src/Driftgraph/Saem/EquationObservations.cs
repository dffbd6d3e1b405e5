using System.Runtime.CompilerServices;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;
using Driftgraph.Readings;

namespace Driftgraph.Saem;

/// <summary>
/// The density of one variable's residual, less any SCAD penalty on its coefficients. Its hidden values are those
/// coefficients and then, if it drifts, the log variance.
/// </summary>
internal sealed class EquationObservations<T> : IObservations<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int terms;
    private readonly double scad,
        scadSteps,
        rounding;
    private readonly Design design;

    public EquationObservations(StandardisedData data, Equation equation, SaemOptions options)
    {
        (terms, scad, scadSteps, rounding) = (
            equation.Features.Length,
            options.Scad,
            options.ScadSteps,
            data.Roundings[equation.Effect]
        );

        // A constant term has one state, so this design has a loading for each coefficient.
        Term[] constants = Array.ConvertAll(equation.Features, feature => new Term(feature, 1, 0, 0, null));
        design = new Design(data, new Mechanism(equation.Effect, constants, new Noise(0, null, Noise.Gaussian)));
    }

    /// <summary>The log variance, if it does not drift.</summary>
    public double LogVariance { get; set; }

    /// <summary>
    /// By row, then term: the total effect of this variable on each lag-0 cause, through the other equations as they stand.
    /// If set, the density includes det(I − B), which is then proportional to 1 − Σ coefficient × feedback.
    /// </summary>
    public double[]? Feedback { get; set; }

    public LogLink<T>? Link => scadSteps > 0 ? LogStepPenalty : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T LogWeight(int row, ReadOnlySpan<T> values)
    {
        ReadOnlySpan<T> coefficients = values[..terms];
        T log = scad > 0 ? 0 - Penalty(coefficients) : 0;
        var observed = design[row];
        if (double.IsNaN(observed.Response))
        {
            return log;
        }

        T residual = observed.Response - LaneMath.Combine(coefficients, observed.Loadings);
        T variance = LaneMath.Exp(values.Length > terms ? values[terms] : LogVariance) + rounding;
        T shift = 0;
        for (int k = 0; k < observed.Doubts.Length; k++)
        {
            shift = T.MultiplyAdd(coefficients[observed.Doubts[k].State], observed.Doubts[k].Size, shift);
            if (Doubt.EndsCause(observed.Doubts, k))
            {
                (variance, shift) = (T.MultiplyAdd(shift, shift, variance), 0);
            }
        }

        T reciprocal = T.ReciprocalSqrt(variance),
            standard = residual * reciprocal;
        T determinant = Feedback is null
            ? 1
            : LaneMath.Abs(1 - LaneMath.Combine(coefficients, Feedback.AsSpan(row * terms, terms)));
        return T.MultiplyAdd(-0.5 * standard, standard, log) + LaneMath.Log(determinant * reciprocal);
    }

    /// <summary>The sum of squared residuals along a path, and their number, over the rows with nothing missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Squares, double Count) Residuals(ReadOnlySpan<double[]> path, int from, int to)
    {
        double squares = 0,
            count = 0;
        for (int row = from; row < to; row++)
        {
            var observed = design[row];
            double residual = observed.Response;
            for (int k = 0; k < terms; k++)
            {
                residual -= path[k][row] * observed.Loadings[k];
            }

            (squares, count) =
                double.IsNaN(residual) || !observed.Doubts.IsEmpty
                    ? (squares, count)
                    : (squares + (residual * residual), count + 1);
        }

        return (squares, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Penalty(ReadOnlySpan<T> coefficients)
    {
        T penalty = 0;
        foreach (T coefficient in coefficients)
        {
            penalty += Scad.Penalty(coefficient, scad);
        }

        return penalty;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T LogStepPenalty(ReadOnlySpan<T> values, ReadOnlySpan<T> previous)
    {
        T log = 0;
        for (int k = 0; k < terms; k++)
        {
            log -= Scad.Penalty(values[k] - previous[k], scadSteps);
        }

        return log;
    }
}
