using Driftgraph.Data;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Completion;

/// <summary>Each figure is the mean of its period's values, or the last of them; see <see cref="Aggregation"/>.</summary>
internal sealed class PeriodFigures : Sensor
{
    // The figures are exact. This is their error, in standard deviations, for the sake of the arithmetic.
    private const double Tolerance = 1e-4;

    private readonly double[] figures;
    private readonly Slope[] slopes;

    public PeriodFigures(StandardisedData data, int variable)
        : base(variable)
    {
        figures = data.Values(variable).ToArray();
        var (aggregation, profiles) = (data.PeriodsOf(variable)!, new List<double[]>());
        foreach (var recording in data.Recordings)
        {
            for (int row = recording.Start; row < recording.End; row++)
            {
                // Of a period that began before the recording, the rows that are there stand for all.
                int rows = double.IsNaN(figures[row]) ? 0 : aggregation.RowsEndingAt(recording.Time, row - recording.Start);
                rows = Math.Min(aggregation.Rule == AggregationRule.Last ? Math.Min(rows, 1) : rows, row - recording.Start + 1);
                for (int lag = 0; lag < rows; lag++)
                {
                    if (lag == profiles.Count)
                    {
                        profiles.Add(new double[data.Rows]);
                    }

                    profiles[lag][row] = 1.0 / rows;
                }
            }
        }

        slopes = [.. profiles.Select((profile, lag) => new Slope(variable, lag, 1 / Tolerance, profile))];
    }

    /// <summary>Values to start from: each row has the next figure, or the last.</summary>
    public double[] Steps()
    {
        double[] steps = [.. figures];
        double next = Array.FindLast(figures, double.IsFinite);
        for (int row = steps.Length - 1; row >= 0; row--)
        {
            steps[row] = next = double.IsNaN(steps[row]) ? next : steps[row];
        }

        return steps;
    }

    public override Constraint Read(double[] values, RandomStream random) => new(Residuals(values), slopes);

    /// <summary>Up to a constant.</summary>
    public override double LogEvidence(double[] values) => -0.5 * Residuals(values).Sum(residual => residual * residual);

    private double[] Residuals(double[] values)
    {
        double[] residuals = new double[values.Length];
        for (int row = 0; row < residuals.Length; row++)
        {
            for (int lag = 0; lag < slopes.Length && slopes[lag].Profile[row] > 0; lag++)
            {
                residuals[row] += slopes[lag].Profile[row] * (values[row - lag] - figures[row]) / Tolerance;
            }
        }

        return residuals;
    }
}
