using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Paths;

namespace Driftgraph.Fitted;

/// <summary>
/// A mechanism fitted again by backfitting, with steps in its level and in each drifting strength where they have more evidence.
/// A strength can turn about its cause's usual value, as the model's drift does, or about the cause's zero, as a link that is cut
/// does. The model sees the second as two faint changes, of the strength and of the level, which together are far easier to date.
/// </summary>
internal sealed class StepFit
{
    private const int Rounds = 3;

    // The standard errors beyond which a row counts for less.
    private const double Outlying = 3;

    private readonly Term[] terms;
    private readonly MechanismPaths smooth;
    private readonly double[] pivots;

    // By term and row. Columns and errors are in standard deviations of the row's noise.
    private readonly double[][] columns,
        coefficients;
    private readonly double[] errors;

    // By term, what its freedom costs in log evidence.
    private readonly double[] penalties;
    private readonly double noiseVariance;

    private StepFit(MechanismRows rows, MechanismPaths smooth, double[] pivots)
    {
        (terms, this.smooth, this.pivots) = (rows.Mechanism.Terms, smooth, pivots);
        var (raw, deviations) = rows.AsExact(smooth);
        double[] scales = [.. deviations.Zip(raw, (deviation, error) => double.MaxNumber(deviation, Math.Abs(error) / Outlying))];
        double[] Scaled(double[] values, double pivot) => [.. values.Zip(scales, (value, scale) => (value - pivot) / scale)];
        (errors, columns) = (Scaled(raw, 0), [.. rows.Columns.Zip(pivots, Scaled)]);
        coefficients = Array.ConvertAll(smooth.Coefficients, band => Array.ConvertAll(band.Means, mean => (double)mean));
        (penalties, Paths) = (new double[terms.Length], new SteppedPath?[terms.Length]);
        noiseVariance = rows.Deviations(smooth).Average(deviation => deviation * deviation);
        if (TurnsAboutZero)
        {
            StillTheLevel();
        }
        else
        {
            Array.ForEach(Shifts, k => penalties[k] = Math.Log(errors.Length));
        }

        for (int round = 0; round == 0 || (round < Rounds && Array.Exists(Paths, path => path?.Abrupt == true)); round++)
        {
            // The level comes last, and so takes only what the strengths leave.
            for (int k = terms.Length - 1; k >= 0; k--)
            {
                Refit(k);
            }
        }
    }

    /// <summary>By term, the steps of the level and of each drifting strength; null for the rest.</summary>
    public SteppedPath?[] Paths { get; }

    public bool TurnsAboutZero => Array.Exists(pivots, pivot => pivot != 0);

    private int[] Shifts => [.. Enumerable.Range(0, terms.Length).Where(k => terms[k].Feature is LevelShift)];

    private double LogEvidence => -(0.5 * Squares()) - penalties.Sum();

    /// <summary>The likelier of the two ways of turning.</summary>
    /// <param name="rows">The mechanism's rows.</param>
    /// <param name="smooth">Its paths under its own laws.</param>
    /// <param name="zeros">By term, its feature's value where the cause is zero.</param>
    public static StepFit Of(MechanismRows rows, MechanismPaths smooth, double[] zeros)
    {
        var usual = new StepFit(rows, smooth, new double[zeros.Length]);
        if (!rows.Mechanism.Terms.Where((_, k) => zeros[k] != 0).Any(IsDriftingStrength))
        {
            return usual;
        }

        var cut = new StepFit(rows, smooth, zeros);
        bool hasSwitch = Array.Exists(cut.Paths[1..], path => path?.Abrupt == true);
        return hasSwitch && !cut.Paths[0]!.Drifts && cut.LogEvidence > usual.LogEvidence ? cut : usual;
    }

    /// <summary>By row, the level with every cause at its usual value.</summary>
    public double UsualLevel(int row) => coefficients[0][row] - Turned(row);

    private static bool IsDriftingStrength(Term term) => term is { Drift: not null, Feature.HasCause: true };

    /// <summary>Starts from a level that is constant where the causes are zero, and leaves its moves for the strengths to claim.</summary>
    private void StillTheLevel()
    {
        for (int row = 0; row < errors.Length; row++)
        {
            coefficients[0][row] += Turned(row);
        }

        Array.ForEach(Shifts, k => Replace(k, _ => 0));
        Replace(0, _ => 0);
        double level = LeastSquares(0);
        Replace(0, _ => level);
    }

    private void Refit(int k)
    {
        if (k == 0 || IsDriftingStrength(terms[k]))
        {
            Segment(k);
        }
        else if (terms[k].Feature.HasCause)
        {
            // A constant, and above all a variable's memory, stood in for some of each jump that the smoother blurred.
            double value = coefficients[k][0] + LeastSquares(k);
            Replace(k, _ => value);
        }
    }

    private void Segment(int k)
    {
        Replace(k, _ => 0);
        var (mean, variance) = SteppedPath.PriorAround(smooth.Coefficients[k]);

        // However little the smooth path moved, a strength may vanish, and a level may move by as much as the noise does.
        var (offset, least) = k == 0 ? (Enumerable.Range(0, errors.Length).Average(Turned), noiseVariance) : (0, mean * mean);
        var path = Paths[k] = SteppedPath.Of(errors, columns[k], (mean + offset, Math.Max(variance, least)), terms[k].Drift);
        double before = Squares();
        float[] means = (path.Drifts ? smooth.Coefficients[k] : path.Segments.Path(path.Segments.Coefficient)).Means;
        Replace(k, row => means[row] + (path.Drifts ? offset : 0));
        penalties[k] = (0.5 * (before - Squares())) - path.LogEvidence;
    }

    /// <summary>The level where the causes are at their pivots, less that at their usual values.</summary>
    private double Turned(int row)
    {
        double sum = 0;
        for (int k = 0; k < pivots.Length; k++)
        {
            sum += pivots[k] * coefficients[k][row];
        }

        return sum;
    }

    private void Replace(int k, Func<int, double> coefficient)
    {
        for (int row = 0; row < errors.Length; row++)
        {
            double value = coefficient(row);
            errors[row] -= (value - coefficients[k][row]) * columns[k][row];
            coefficients[k][row] = value;
        }
    }

    /// <summary>The constant that a term's coefficient would best gain.</summary>
    private double LeastSquares(int k) =>
        Seen(row => columns[k][row] * errors[row]) / (Seen(row => columns[k][row] * columns[k][row]) + 1e-12);

    private double Squares() => Seen(row => errors[row] * errors[row]);

    private double Seen(Func<int, double> value) =>
        Enumerable.Range(0, errors.Length).Sum(row => double.IsNaN(errors[row]) ? 0 : value(row));
}
