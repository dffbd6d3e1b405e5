using System.Runtime.CompilerServices;

namespace Driftgraph.Discovery.Checks;

/// <summary>A correlation, and how many standard errors it lies from zero, allowing for changing variances.</summary>
internal readonly record struct Correlation(double Value, double Z)
{
    /// <summary>A series with mean zero and variance one, and zero where it is missing.</summary>
    public static double[] Prepare(double[] series)
    {
        var scaling = Data.Scaling.Of(series, aroundMean: true);
        return Array.ConvertAll(series, value => double.IsNaN(value) ? 0 : scaling.Standardise(value));
    }

    /// <summary>The correlation of a prepared series with another some rows earlier, within recordings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Correlation Of(double[] earlier, double[] later, int lag, IReadOnlyList<Recording> recordings)
    {
        double sum = 0,
            squares = 0;
        foreach (var recording in recordings)
        {
            for (int row = recording.Start + lag, end = recording.End; row < end; row++)
            {
                double product = earlier[row - lag] * later[row];
                sum += product;
                squares += product * product;
            }
        }

        return new Correlation(sum / later.Length, squares > 0 ? sum / Math.Sqrt(squares) : 0);
    }
}
