using Driftgraph.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Driftgraph.Tests.Support;

/// <summary>
/// Every cell of a constant linear Gaussian system as one normal, x = (I − B)⁻¹ noise from rest, conditioned by the textbook
/// formula. It shares no recursion with the code under test.
/// </summary>
internal sealed class JointNormal
{
    private const double Reach = 1.6448536269514722;

    private readonly int variables;
    private Vector<double> mean;
    private Matrix<double> covariance;

    public JointNormal(Mechanism[] mechanisms, int rows)
    {
        variables = mechanisms.Length;
        var system = CreateMatrix.DenseIdentity<double>(rows * variables);
        foreach (var (mechanism, term) in mechanisms.SelectMany(own => own.CausalTerms, (mechanism, term) => (mechanism, term)))
        {
            for (int row = term.Feature.Lag; row < rows; row++)
            {
                system[(row * variables) + mechanism.Effect, ((row - term.Feature.Lag) * variables) + term.Feature.Variable] -=
                    term.Mean;
            }
        }

        var inverse = system.Inverse();
        var noise = CreateMatrix.DenseDiagonal(rows * variables, rows * variables, cell =>
            Math.Exp(mechanisms[cell % variables].Noise.LogVariance)
        );
        (mean, covariance) = (CreateVector.Dense<double>(rows * variables), inverse * noise * inverse.Transpose());
    }

    /// <summary>Takes in a variable's values from a row on, each the mean of so many rows up to its own. NaN says nothing.</summary>
    public void Observe(int variable, int firstRow, ReadOnlySpan<double> values, int span = 1)
    {
        for (int k = 0; k < values.Length; k++)
        {
            if (!double.IsNaN(values[k]))
            {
                var weights = Weights(variable, firstRow + k, span);
                var cross = covariance * weights;
                mean += cross * ((values[k] - (weights * mean)) / (weights * cross));
                covariance -= cross.OuterProduct(cross) / (weights * cross);
            }
        }
    }

    /// <summary>Asserts a 90% interval and its mean, to within a share of the standard deviation.</summary>
    public void AssertAt(int variable, int row, Estimate actual, double tolerance, int span = 1)
    {
        var weights = Weights(variable, row, span);
        double middle = weights * mean,
            deviation = Math.Sqrt(Math.Max(weights * covariance * weights, 0)),
            slack = (tolerance * deviation) + 1e-6;
        Assert.Equal(middle, actual.Mean, slack);
        Assert.Equal(middle - (Reach * deviation), actual.Lower, 2 * slack);
        Assert.Equal(middle + (Reach * deviation), actual.Upper, 2 * slack);
    }

    private Vector<double> Weights(int variable, int lastRow, int span) =>
        CreateVector.Dense(mean.Count, cell =>
            cell % variables == variable && lastRow - (cell / variables) is >= 0 and var back && back < span ? 1.0 / span : 0
        );
}
