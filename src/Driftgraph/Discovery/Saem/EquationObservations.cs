using System.Runtime.CompilerServices;
using Driftgraph.Data;
using Driftgraph.Numerics;
using Driftgraph.Particles;

namespace Driftgraph.Discovery.Saem;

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
    private readonly double[] response,
        loadings;
    private readonly double[]?[] doubts;

    public EquationObservations(StandardisedData data, Equation equation, SaemOptions options)
    {
        (terms, scad, scadSteps, response) = (
            equation.Regressors.Length,
            options.Scad,
            options.ScadSteps,
            data.Response(equation.Effect)
        );
        (loadings, doubts, rounding) = (new double[data.Rows * terms], new double[]?[data.Rows], data.Roundings[equation.Effect]);
        for (int k = 0; k < terms; k++)
        {
            var column = data.Column(equation.Regressors[k]);
            for (int row = 0; row < data.Rows; row++)
            {
                loadings[(row * terms) + k] = column.Values[row];
                if (column.Doubts[row] > 0)
                {
                    (doubts[row] ??= new double[terms])[k] = column.Doubts[row];
                }
            }
        }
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
        if (double.IsNaN(response[row]))
        {
            return log;
        }

        T residual = response[row] - Combine(coefficients, loadings.AsSpan(row * terms, terms));
        T variance = LaneMath.Exp(values.Length > terms ? values[terms] : LogVariance) + rounding;
        if (doubts[row] is { } doubt)
        {
            variance += VarianceFromMissingCauses(coefficients, doubt);
        }

        T reciprocal = T.ReciprocalSqrt(variance),
            standard = residual * reciprocal;
        T determinant = Feedback is null ? 1 : LaneMath.Abs(1 - Combine(coefficients, Feedback.AsSpan(row * terms, terms)));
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
            double residual = response[row];
            for (int k = 0; k < terms; k++)
            {
                residual -= path[k][row] * loadings[(row * terms) + k];
            }

            (squares, count) =
                double.IsNaN(residual) || doubts[row] is not null
                    ? (squares, count)
                    : (squares + (residual * residual), count + 1);
        }

        return (squares, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Combine(ReadOnlySpan<T> coefficients, ReadOnlySpan<double> weights)
    {
        T sum = 0;
        for (int k = 0; k < coefficients.Length; k++)
        {
            sum = T.MultiplyAdd(coefficients[k], weights[k], sum);
        }

        return sum;
    }

    private static T VarianceFromMissingCauses(ReadOnlySpan<T> coefficients, double[] doubt)
    {
        T variance = 0;
        for (int k = 0; k < coefficients.Length; k++)
        {
            variance += coefficients[k] * coefficients[k] * (doubt[k] * doubt[k]);
        }

        return variance;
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
