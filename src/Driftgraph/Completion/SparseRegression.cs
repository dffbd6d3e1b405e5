using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Completion;

/// <summary>
/// A Gaussian regression with constant coefficients, whose columns come and go. Its prior is conjugate, so the coefficients and the
/// noise variance integrate out, and the Bayes factor of any one column costs a triangular solve. A column's <em>shrinkage</em> is
/// the noise variance over its coefficient's prior variance.
/// </summary>
internal sealed class SparseRegression
{
    // Any further column is refused.
    private const int MostColumns = 128;

    private readonly Regressors regressors;
    private readonly int response;
    private readonly List<int> columns = [];
    private readonly List<double> shrinkages = [];

    // The Cholesky factor of the posterior precision with the reciprocals of its diagonal, and the response whitened by it.
    // The row after the last is scratch space.
    private readonly double[] factor = new double[SymmetricMatrix.PackedLength(MostColumns + 1)],
        whitened = new double[MostColumns + 1];
    private double sumOfSquares;

    public SparseRegression(Regressors regressors, int response)
    {
        (this.regressors, this.response) = (regressors, response);
        Refresh();
    }

    /// <summary>The noise variance if it is fixed, as a hidden series' is; otherwise it has Jeffreys' prior.</summary>
    public double? KnownVariance { get; init; }

    public IReadOnlyList<int> Columns => columns;

    /// <summary>The log marginal likelihood, up to what depends on neither the columns' values nor the response's.</summary>
    public double LogEvidence =>
        Enumerable.Range(0, columns.Count).Sum(k => Math.Log(Row(k)[k]))
        - (0.5 * (sumOfSquares / KnownVariance ?? regressors.Rows * Math.Log(sumOfSquares)));

    /// <summary>The variance of what some columns leave unexplained, by least squares.</summary>
    public static double Unexplained(Regressors regressors, int response, IEnumerable<Feature> features)
    {
        const double NextToNone = 1e-6;
        var regression = new SparseRegression(regressors, response);
        regression.Add(features.Select(feature => (regressors.IndexOf(feature), NextToNone)));
        return regression.sumOfSquares / regressors.Rows;
    }

    public bool Has(int column) => columns.Contains(column);

    /// <summary>The log Bayes factor of the regression with a column against that without it, whichever it now is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Gain(int column, double shrinkage)
    {
        int size = columns.Count,
            place = columns.IndexOf(column);
        if (place < 0)
        {
            double precision = Append(column, shrinkage, size),
                explained = whitened[size] * whitened[size];
            return size == MostColumns ? double.NegativeInfinity : BayesFactor(shrinkage / precision, explained, Less(explained));
        }

        // A column of L⁻¹ gives the coefficient's mean and variance.
        var inverse = Row(size);
        inverse.Clear();
        for (int i = place; i < size; i++)
        {
            inverse[i] = ((i == place ? 1 : 0) - Vectors.Dot(Row(i)[..i], inverse)) * Row(i)[i];
        }

        double variance = Vectors.Dot(inverse, inverse),
            mean = Vectors.Dot(inverse[..size], whitened);
        return BayesFactor(shrinkages[place] * variance, mean * mean / variance, sumOfSquares);
    }

    /// <summary>The same for several columns that it does not have, as what they gain in fit and what they pay for it.</summary>
    public (double Fit, double Occam) Gain(IEnumerable<(int Column, double Shrinkage)> group)
    {
        var (size, before) = (columns.Count, sumOfSquares);
        Add(group);
        double fit = 0.5 * regressors.Rows * Math.Log(before / sumOfSquares),
            occam = -Enumerable.Range(size, columns.Count - size).Sum(k => Math.Log(Row(k)[k] * Math.Sqrt(shrinkages[k])));
        columns.RemoveRange(size, columns.Count - size);
        shrinkages.RemoveRange(size, shrinkages.Count - size);
        sumOfSquares = before;
        return (fit, occam);
    }

    public void Add(params IEnumerable<(int Column, double Shrinkage)> group)
    {
        foreach (var (column, shrinkage) in group.Take(MostColumns - columns.Count))
        {
            Append(column, shrinkage, columns.Count);
            sumOfSquares = Less(whitened[columns.Count] * whitened[columns.Count]);
            columns.Add(column);
            shrinkages.Add(shrinkage);
        }
    }

    public void Remove(params ReadOnlySpan<int> unwanted)
    {
        foreach (int column in unwanted)
        {
            if (columns.IndexOf(column) is >= 0 and var place)
            {
                columns.RemoveAt(place);
                shrinkages.RemoveAt(place);
            }
        }

        Refresh();
    }

    /// <summary>Takes up a change in the columns' values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh()
    {
        sumOfSquares = regressors.Product(response, response) + NoiseFloor.Least;
        for (int k = 0; k < columns.Count; k++)
        {
            Append(columns[k], shrinkages[k], k);
            sumOfSquares = Less(whitened[k] * whitened[k]);
        }
    }

    /// <summary>Coefficients and the noise's standard deviation from their posterior, or without random numbers its centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Coefficients, double Deviation) Draw(RandomStream? random)
    {
        double chiSquared = random is null ? regressors.Rows : Gamma.Sample(random, regressors.Rows / 2.0, 0.5),
            deviation = Math.Sqrt(KnownVariance ?? sumOfSquares / chiSquared);
        double[] coefficients = new double[columns.Count];
        for (int k = 0; k < coefficients.Length; k++)
        {
            coefficients[k] = whitened[k] + (deviation * (random?.NextNormal() ?? 0));
        }

        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            Vectors.AddScaled(coefficients.AsSpan(0, k), Row(k), -(coefficients[k] *= Row(k)[k]));
        }

        return (coefficients, deviation);
    }

    /// <summary>The weighted response less a combination of the columns, over a standard deviation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Residuals(double[] coefficients, double deviation)
    {
        double[] residuals = new double[regressors.Weights.Length];
        Vectors.AddScaled(residuals, regressors[response], 1 / deviation);
        for (int k = 0; k < coefficients.Length; k++)
        {
            Vectors.AddScaled(residuals, regressors[columns[k]], -coefficients[k] / deviation);
        }

        return residuals;
    }

    /// <summary>Writes a column's row of the factor below the first few, and returns its coefficient's precision given theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Append(int column, double shrinkage, int size)
    {
        var row = Row(size);
        for (int i = 0; i < size; i++)
        {
            row[i] = (regressors.Product(column, columns[i]) - Vectors.Dot(Row(i)[..i], row)) * Row(i)[i];
        }

        double precision = shrinkage + Math.Max(0, regressors.Product(column, column) - Vectors.Dot(row[..size], row));
        row[size] = 1 / Math.Sqrt(precision);
        whitened[size] = (regressors.Product(column, response) - Vectors.Dot(row[..size], whitened)) * row[size];
        return precision;
    }

    /// <param name="narrowing">A coefficient's posterior variance over its prior's.</param>
    /// <param name="explained">What it takes off the sum of squares.</param>
    /// <param name="left">The sum of squares that it leaves.</param>
    private double BayesFactor(double narrowing, double explained, double left) =>
        0.5 * (Math.Log(narrowing) + (explained / KnownVariance ?? regressors.Rows * Math.Log(1 + (explained / left))));

    private double Less(double explained) => Math.Max(sumOfSquares - explained, NoiseFloor.Least);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int index) => factor.AsSpan(SymmetricMatrix.PackedLength(index), index + 1);
}
