namespace Driftgraph.Readings;

/// <summary>Consecutive values of a variable, oldest first, and the standard deviations of those that are stand-ins.</summary>
internal readonly record struct Trace(double[] Values, double[] Doubts)
{
    public static Trace Empty { get; } = new([], []);

    public static Trace Of(ReadOnlySpan<GapFiller> rows)
    {
        var trace = new Trace(new double[rows.Length], new double[rows.Length]);
        for (int row = 0; row < rows.Length; row++)
        {
            (trace.Values[row], trace.Doubts[row]) = (rows[row].Value, rows[row].Doubt);
        }

        return trace;
    }
}
