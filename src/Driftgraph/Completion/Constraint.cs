namespace Driftgraph.Completion;

/// <summary>
/// One thing that is believed of every row: a mechanism, a sensor's reading, or a period's figure. Its residuals are independent
/// standard normals, and linear in the values. A row that it says nothing of has no residual and no slopes.
/// </summary>
/// <param name="Residuals">By row, at the values as they stand.</param>
/// <param name="Slopes">How they change with the values.</param>
internal sealed record Constraint(double[] Residuals, Slope[] Slopes)
{
    /// <summary>The most rows between two values of these variables in one residual.</summary>
    public int Reach(int[] variables)
    {
        var (newest, oldest) = (int.MaxValue, 0);
        foreach (var slope in Slopes)
        {
            (newest, oldest) = variables.Contains(slope.Variable)
                ? (Math.Min(newest, slope.Lag), Math.Max(oldest, slope.Lag))
                : (newest, oldest);
        }

        return Math.Max(0, oldest - newest);
    }
}

/// <summary>A row's residual rises by <paramref name="Size"/> × <paramref name="Profile"/>[row] with a variable's value.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Lag">How many rows earlier that value is. Values before the recording never change.</param>
/// <param name="Size">The part that all rows share.</param>
/// <param name="Profile">The part that differs by row.</param>
internal readonly record struct Slope(int Variable, int Lag, double Size, double[] Profile);
