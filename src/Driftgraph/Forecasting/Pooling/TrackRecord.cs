using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Forecasting.Pooling;

/// <summary>What a variable's track record says about forecasts at one step.</summary>
/// <param name="Weights">Each member's weight.</param>
/// <param name="Error">The absolute error to expect of the pool now, in standardised units.</param>
internal sealed record Verdict(double[] Weights, double Error);

/// <summary>How the members would have forecast one variable from each of some consecutive origins.</summary>
/// <param name="forecasts">By origin, member and step, in the variable's own units.</param>
/// <param name="outcomes">The rows from the first origin on, in the same units; NaN where missing.</param>
/// <param name="units">The variable's units.</param>
/// <param name="prior">The members' weights with no record.</param>
internal sealed class TrackRecord(double[][][] forecasts, double[] outcomes, Units units, double[] prior)
{
    private const int FewestCases = 8;

    // Errors at any step grow as this power of the recent errors one step ahead, which are remembered for so many rows.
    private const double Elasticity = 0.6,
        RecentRows = 12;

    // What is left of the errors' size after that, and which members did best, are remembered for this share of the record,
    // and at least so many rows.
    private const double RememberedShare = 0.3,
        FewestRememberedRows = 20;

    // The expected error is raised by this over the number of independent cases, as a t's quantile is over a normal's.
    private const double ShortRecordPenalty = 2;

    /// <summary>A verdict for each step, as far as the record has enough cases.</summary>
    public Verdict[] Verdicts(int steps)
    {
        var (verdicts, turbulence) = (new List<Verdict>(), (double[]?)null);
        for (int step = 0; step < steps && Origins(step) is { Length: >= FewestCases } origins; step++)
        {
            double[] weights = Weigh(origins, step),
                errors = Array.ConvertAll(origins, origin => Error(weights, origin, step));
            turbulence ??= Turbulence(origins, errors);
            verdicts.Add(new Verdict(weights, ExpectedError(origins, errors, turbulence, step)));
        }

        return [.. verdicts];
    }

    private int[] Origins(int step) =>
        [.. Enumerable.Range(0, Math.Max(0, outcomes.Length - step)).Where(origin => !double.IsNaN(outcomes[origin + step]))];

    /// <summary>Forecasts from neighbouring origins err alike, so they count for the effective sample size of their squared errors.</summary>
    private double[] Weigh(int[] origins, int step)
    {
        var products = new SymmetricMatrix(prior.Length);
        double[] errors = new double[prior.Length];
        double unit = units.Deviation,
            previous = 0,
            squares = 0,
            neighbours = 0;
        foreach (int origin in origins)
        {
            for (int member = 0; member < errors.Length; member++)
            {
                errors[member] = (forecasts[origin][member][step] - outcomes[origin + step]) / unit;
            }

            products.AddOuter(errors, Remembered(origin, origins[^1]));
            double shared = Vectors.Dot(prior, errors);
            (squares, neighbours, previous) = (squares + (shared * shared), neighbours + (shared * previous), shared);
        }

        double overlap = squares > 0 ? Math.Pow(neighbours / squares, 2) : 0;
        return Stacking.Weights(products, prior, origins.Length * (1 - overlap) / (1 + overlap));
    }

    private double Remembered(int origin, int latest) =>
        Math.Exp((origin - latest) / Math.Max(RememberedShare * outcomes.Length, FewestRememberedRows));

    private double Error(double[] weights, int origin, int step)
    {
        double pooled = 0;
        for (int member = 0; member < weights.Length; member++)
        {
            pooled += weights[member] * forecasts[origin][member][step];
        }

        return Math.Abs(units.Standardise(pooled) - units.Standardise(outcomes[origin + step]));
    }

    /// <summary>At each origin and at the present, the factor on errors that those of the rows before it foretold.</summary>
    private double[] Turbulence(int[] origins, double[] errors)
    {
        double usual = errors.Average() + NoiseFloor.Least,
            recent = 1;
        double[] factors = new double[outcomes.Length + 1];
        for (int origin = 0, next = 0; origin < factors.Length; origin++)
        {
            factors[origin] = Math.Pow(recent, Elasticity);
            if (next < origins.Length && origins[next] == origin)
            {
                recent = double.Lerp((errors[next++] + NoiseFloor.Least) / usual, recent, Math.Exp(-1 / RecentRows));
            }
        }

        return factors;
    }

    private double ExpectedError(int[] origins, double[] errors, double[] turbulence, int step)
    {
        double sum = 0,
            cases = 0;
        for (int k = 0; k < origins.Length; k++)
        {
            double weight = Remembered(origins[k], origins[^1]);
            (sum, cases) = (sum + (weight * errors[k] / turbulence[origins[k]]), cases + weight);
        }

        return turbulence[^1] * sum / cases * (1 + (ShortRecordPenalty * (step + 1) / cases));
    }
}
