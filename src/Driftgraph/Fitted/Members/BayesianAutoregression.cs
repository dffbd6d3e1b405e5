using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>A system of <see cref="ShrunkenEquation"/>s, iterated from any origin with the coefficients that were known there.</summary>
internal sealed class BayesianAutoregression
{
    private const int MostCompanions = 5;

    // In standard deviations of the training rows, beyond the last value. A path that explodes is held there.
    private const double Bound = 30;

    private readonly SeasonalSeries?[] all;
    private readonly (ShrunkenEquation Equation, double[][] Coefficients)?[] fitted;
    private readonly int fewestKnown;

    /// <param name="all">The series; null for one that has no equation and is in none.</param>
    /// <param name="equationOf">The form and the prior of a series' equation.</param>
    /// <param name="fewestKnown">The rows known at the first origin.</param>
    /// <param name="workers">The means of computing.</param>
    public BayesianAutoregression(
        SeasonalSeries?[] all,
        Func<int, (Inputs, Shrinkage)> equationOf,
        int fewestKnown,
        Workers workers
    )
    {
        (this.all, this.fewestKnown) = (all, fewestKnown);
        (ShrunkenEquation, double[][])? Fit(int series)
        {
            var (inputs, prior) = equationOf(series);
            var equation = new ShrunkenEquation(all, inputs);
            return (equation, equation.Coefficients(prior, fewestKnown));
        }

        fitted = workers.Map(all.Length, series => all[series] is null ? null : Fit(series));
    }

    /// <summary>A series, and then the few others whose changes go most with its own, in the same row or the one before.</summary>
    public static int[] WithCompanions(SeasonalSeries?[] all, int series)
    {
        static double[] Changes(SeasonalSeries of) => Vectors.Difference(of.Carried.AsSpan(1..of.Training), of.Carried);
        double[] own = Changes(all[series]!);
        double Affinity(double[] other) =>
            (Math.Pow(Vectors.Dot(own, other), 2) + Math.Pow(Vectors.Dot(own.AsSpan(1), other), 2))
            / (Vectors.Dot(other, other) + double.Epsilon);
        var others = Enumerable.Range(0, all.Length).Where(other => other != series && all[other] is not null);
        return [series, .. others.OrderByDescending(other => Affinity(Changes(all[other]!))).Take(MostCompanions)];
    }

    /// <summary>By series, the rows after the first <paramref name="known"/>, in its own units.</summary>
    public double[]?[] Forecast(int known, int steps)
    {
        const int Depth = ShrunkenEquation.Depth;
        double[]?[] paths = Array.ConvertAll(all, series =>
            series is null ? null : ShrunkenEquation.PathOf(series, known, steps)
        );
        for (int step = 0; step < steps; step++)
        {
            for (int v = 0; v < paths.Length; v++)
            {
                if (fitted[v] is var (equation, coefficients) && paths[v] is { } path)
                {
                    double expected = equation.Predict(coefficients[known - fewestKnown], paths, Depth + step, known + step);
                    path[Depth + step] = Math.Clamp(expected, path[Depth - 1] - Bound, path[Depth - 1] + Bound);
                }
            }
        }

        return [.. paths.Select((path, v) => path is null ? null : Array.ConvertAll(path[Depth..], all[v]!.Restore))];
    }
}
