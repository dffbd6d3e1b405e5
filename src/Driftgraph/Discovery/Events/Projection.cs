using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Events;

/// <summary>
/// Weighted least squares on fixed columns, for any number of responses. The columns are made orthonormal in turn, so a further
/// one costs a single pass over the others.
/// </summary>
internal sealed class Projection
{
    // A column that keeps less than this share of its sum of squares adds nothing to those before it.
    private const double Redundant = 1e-10;

    private readonly double[] roots;
    private readonly List<double[]> basis;

    /// <param name="roots">By row, the square root of its weight.</param>
    public Projection(double[] roots)
        : this(roots, []) { }

    private Projection(double[] roots, List<double[]> basis) => (this.roots, this.basis) = (roots, basis);

    public Projection With(IEnumerable<double[]> columns)
    {
        var wider = new Projection(roots, [.. basis]);
        foreach (double[] column in columns)
        {
            double[] weighted = Weighted(column);
            double whole = Vectors.Dot(weighted, weighted);
            wider.Sweep(weighted);
            if (Vectors.Dot(weighted, weighted) is var left && left > Redundant * whole)
            {
                wider.basis.Add(Vectors.Combine([1 / Math.Sqrt(left)], [weighted], weighted.Length));
            }
        }

        return wider;
    }

    /// <summary>What the columns leave of a response, times the root of each row's weight.</summary>
    public double[] WeightedResiduals(double[] response)
    {
        double[] weighted = Weighted(response);
        Sweep(weighted);
        return weighted;
    }

    /// <summary>By row, the inner product of a weighted series with a unit step that begins there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] StepProducts(double[] weighted)
    {
        double[] products = new double[roots.Length];
        double sum = 0;
        for (int row = products.Length - 1; row >= 0; row--)
        {
            products[row] = sum += roots[row] * weighted[row];
        }

        return products;
    }

    /// <summary>By row, the weighted sum of squares that the columns leave of a unit step that begins there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] StepInformation()
    {
        double[] information = StepProducts(roots);
        foreach (double[] direction in basis)
        {
            double[] products = StepProducts(direction);
            for (int row = 0; row < products.Length; row++)
            {
                information[row] = Math.Max(0, information[row] - (products[row] * products[row]));
            }
        }

        return information;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Weighted(double[] column)
    {
        double[] weighted = new double[roots.Length];
        for (int row = 0; row < weighted.Length; row++)
        {
            weighted[row] = roots[row] * column[row];
        }

        return weighted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(double[] weighted)
    {
        foreach (double[] direction in basis)
        {
            Vectors.AddScaled(weighted, direction, -Vectors.Dot(direction, weighted));
        }
    }
}
