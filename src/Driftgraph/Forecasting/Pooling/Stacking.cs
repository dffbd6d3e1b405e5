using Driftgraph.Numerics;

namespace Driftgraph.Forecasting.Pooling;

/// <summary>Weights under which some forecasters would together have erred least, held toward prior ones.</summary>
internal static class Stacking
{
    private const int Sweeps = 8,
        Bisections = 16;

    // The log odds between two members lie within this of zero.
    private const double WidestLogOdds = 32;

    /// <summary>
    /// The weights w that minimise √cases / 2 × log(wᵀ Σ w) + KL(w ‖ prior), by moving weight between two members at a time. Estimated weights
    /// seldom beat equal ones on a short record, so it takes a large or a long lead to move them.
    /// </summary>
    /// <param name="errors">Σ: the sums of the products of the members' past errors.</param>
    /// <param name="prior">The weights with no record, up to a constant.</param>
    /// <param name="cases">How many independent forecasts the record is worth.</param>
    public static double[] Weights(SymmetricMatrix errors, double[] prior, double cases)
    {
        double[] weights = Array.ConvertAll(prior, weight => weight / prior.Sum());

        // The logarithm lies below its tangent, so a step that lowers the quadratic in its place lowers the objective too.
        for (int sweep = 0; sweep < Sweeps && Vectors.Dot(weights, errors.Times(weights)) is > 0 and var loss; sweep++)
        {
            for (int i = 0; i < weights.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    Balance(weights, i, j, errors, Math.Sqrt(cases) / loss, Math.Log(prior[i] / prior[j]));
                }
            }
        }

        return weights;
    }

    /// <summary>Shares two members' weight so that the objective's slope between them, which only rises, is zero.</summary>
    private static void Balance(double[] weights, int i, int j, SymmetricMatrix errors, double strength, double priorLogOdds)
    {
        double[] gradient = errors.Times(weights);
        double total = weights[i] + weights[j],
            curvature = errors[i, i] + errors[j, j] - (2 * errors[i, j]),
            logOdds = 0;
        for (double step = WidestLogOdds / 2, left = Bisections; left > 0; step /= 2, left--)
        {
            double moved = (total / (1 + Math.Exp(-logOdds))) - weights[i],
                slope = (strength * (gradient[i] - gradient[j] + (curvature * moved))) + logOdds - priorLogOdds;
            logOdds -=
                slope > 0 ? step
                : slope < 0 ? -step
                : 0;
        }

        (weights[i], weights[j]) = (total / (1 + Math.Exp(-logOdds)), total / (1 + Math.Exp(logOdds)));
    }
}
