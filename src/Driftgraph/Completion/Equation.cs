using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Completion;

/// <summary>One variable of a <see cref="LinearSystem"/>: the terms that it has at present, and their last drawn numbers.</summary>
internal sealed class Equation
{
    // As in the search, a strength has a prior standard deviation of a half.
    private const double StrengthVariance = 0.25;

    private readonly Regressors regressors;
    private readonly SparseRegression regression;
    private readonly double shrinkage;
    private double[] coefficients = [];

    public Equation(Regressors regressors, int effect, Offer offer, StandardisedData data)
    {
        (this.regressors, Effect, TermsFrom) = (regressors, effect, new int[data.Variables]);
        Optional = [.. offer.Optional.Except(offer.Kept).Select(regressors.IndexOf)];
        int response = regressors.ResponseOf(effect);
        regression = new SparseRegression(regressors, response) { KnownVariance = effect >= data.Observed ? 1 : null };
        var own = offer.Kept.Union(offer.Optional.Where(feature => feature == new Lagged(effect, 1)));
        shrinkage = (regression.KnownVariance ?? SparseRegression.Unexplained(regressors, response, own)) / StrengthVariance;
        Array.ForEach(offer.Kept, feature => Set(regressors.IndexOf(feature), present: true));
    }

    public int Effect { get; }

    /// <summary>The columns that may come and go.</summary>
    public int[] Optional { get; }

    /// <summary>By cause, the number of its terms.</summary>
    public int[] TermsFrom { get; }

    public IEnumerable<Feature> Features => regression.Columns.Select(column => regressors.Features[column]);

    /// <inheritdoc cref="SparseRegression.LogEvidence"/>
    public double LogEvidence => regression.LogEvidence;

    /// <summary>The sum of the last drawn coefficients of a cause.</summary>
    public double NetEffect(int cause) =>
        Features.Zip(coefficients).Where(term => term.First.Variable == cause).Sum(term => term.Second);

    public bool Has(int column) => regression.Has(column);

    /// <inheritdoc cref="SparseRegression.Gain(int, double)"/>
    public double Gain(int column) => regression.Gain(column, shrinkage);

    /// <returns>The change in the number of terms.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Set(int column, bool present)
    {
        int before = regression.Columns.Count;
        if (present && !Has(column))
        {
            regression.Add((column, shrinkage));
        }
        else if (!present && Has(column))
        {
            regression.Remove(column);
        }

        int change = regression.Columns.Count - before;
        if (change != 0 && regressors.Features[column] is { HasCause: true, Variable: var cause })
        {
            TermsFrom[cause] += change;
        }

        return change;
    }

    /// <summary>Takes up newly drawn series.</summary>
    public void Refresh() => regression.Refresh();

    /// <summary>Draws the coefficients and the noise's size, and says what they imply of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Constraint Draw(RandomStream random)
    {
        (coefficients, double deviation) = regression.Draw(random);
        List<Slope> slopes = [new(Effect, 0, 1 / deviation, regressors.Weights)];
        for (int k = 0; k < coefficients.Length; k++)
        {
            if (regressors.Features[regression.Columns[k]] is Lagged row && Regressors.IsRenewed(row))
            {
                slopes.Add(new(row.Variable, row.Lag, -coefficients[k] / deviation, regressors.Weights));
            }
        }

        return new Constraint(regression.Residuals(coefficients, deviation), [.. slopes]);
    }
}
