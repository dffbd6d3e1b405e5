using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Driftgraph.Discovery.Checks;

/// <summary>A correlation, and how many standard errors it lies from zero, allowing for changing variances.</summary>
internal readonly record struct Correlation(double Value, double Z)
{
    /// <summary>Each kind of check raises a false alarm in about this share of fits, however many variables and lags it tries.</summary>
    public const double FalseAlarms = 0.005;

    // A long series makes the slightest correlation significant. One below this changes no conclusion.
    private const double WorthMentioning = 0.08;

    /// <summary>Whether it is beyond chance as one of so many, by Bonferroni's bound, and large enough to matter.</summary>
    public bool StandsAmong(double tests) =>
        Math.Abs(Value) > WorthMentioning && tests * SpecialFunctions.Erfc(Math.Abs(Z) / Math.Sqrt(2)) < FalseAlarms;

    /// <summary>A series with mean zero and variance one, and zero where it is missing.</summary>
    public static double[] Prepare(double[] series)
    {
        var scaling = Data.Scaling.Of(series, aroundMean: true);
        return Array.ConvertAll(series, value => double.IsNaN(value) ? 0 : scaling.Standardise(value));
    }

    /// <summary>The correlation of a prepared series with another some rows earlier, within recordings, less what is expected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Correlation Of(
        double[] earlier,
        double[] later,
        int lag,
        IReadOnlyList<Recording> recordings,
        double expected = 0
    )
    {
        Vector<double> sums = default,
            squareSums = default;
        double sum = 0,
            squares = 0;
        foreach (var recording in recordings)
        {
            int row = recording.Start + lag,
                end = recording.End;
            sum -= expected * Math.Max(0, end - row);
            for (; row + Vector<double>.Count <= end; row += Vector<double>.Count)
            {
                var products = new Vector<double>(earlier, row - lag) * new Vector<double>(later, row);
                (sums, squareSums) = (sums + products, squareSums + (products * products));
            }

            for (; row < end; row++)
            {
                double product = earlier[row - lag] * later[row];
                (sum, squares) = (sum + product, squares + (product * product));
            }
        }

        (sum, squares) = (sum + Vector.Sum(sums), squares + Vector.Sum(squareSums));
        return new Correlation(sum / later.Length, squares > 0 ? sum / Math.Sqrt(squares) : 0);
    }
}
