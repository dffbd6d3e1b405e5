using Driftgraph.Fitted;
using Driftgraph.Numerics;

namespace Driftgraph.Explaining;

/// <summary>Pearl's three steps: recover each shock from what happened, hold some variables, and run the mechanisms again.</summary>
internal static class Counterfactual
{
    // In standard deviations. A path that explodes is held there.
    private const double Bound = 1e6;

    /// <summary>The target's path in one draw, in its own units.</summary>
    public static double[] Draw(
        Period period,
        double[][] series,
        Course[] courses,
        double[] deviations,
        Conditions conditions,
        RandomStream random
    )
    {
        double[][] other = Array.ConvertAll(series, own => (double[])[.. own]);
        double Otherwise(int variable, int row)
        {
            double was = series[variable][period.Memory + row],
                mean = 0,
                moved = 0;
            foreach (var (term, coefficients) in period.MechanismOf(variable).Terms.Zip(courses[variable].Actual))
            {
                double value = period.Value(term.Feature, series, row);
                (mean, moved) = (
                    mean + (coefficients[row] * value),
                    moved + (coefficients[row] * (period.Value(term.Feature, other, row) - value))
                );
            }

            if (moved == 0 || period.Imposed(variable, row) is not null)
            {
                return was;
            }

            // A count or a 0/1 shows only the cell in which its shock fell.
            var units = period.UnitsOf(variable);
            double underlying = units.Cell(was) is { IsPoint: false } cell
                ? TruncatedNormal.Draw(cell.Low, cell.High, mean, deviations[variable] * deviations[variable], random)
                : was;
            return units.Record(Math.Clamp(underlying + moved, -Bound, Bound));
        }

        for (int row = 0; row < period.Rows; row++)
        {
            foreach (int v in period.Order)
            {
                other[v][period.Memory + row] =
                    conditions.HeldAt(v, row) is var held && !double.IsNaN(held) ? held : Otherwise(v, row);
            }
        }

        return Array.ConvertAll(other[period.Target][period.Memory..], period.UnitsOf(period.Target).Unrounded);
    }
}
