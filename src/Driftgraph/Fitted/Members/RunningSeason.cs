using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>
/// A series' seasons, taken as fixed, as they were known at each origin. They are a regression on quasi-differences, in which a
/// wandering level is nearly white noise.
/// </summary>
internal sealed class RunningSeason
{
    private const double Persistence = 0.9;

    private readonly SeasonalSeries series;

    // By the number of rows known.
    private readonly double[][] amplitudes;

    public RunningSeason(SeasonalSeries series)
    {
        (this.series, amplitudes) = (series, new double[series.Values.Length + 1][]);
        var regression = new RobustRegression(
            [.. series.Harmonics.Select(wave => (0.0, 1.0 / (wave.Order * wave.Order), 0.0)), (0, 1, 0)],
            series.Noise * series.Noise
        );
        amplitudes[0] = amplitudes[1] = [.. regression.Coefficients];
        for (int row = 1; row < series.Values.Length; row++)
        {
            double[] regressors = [.. series.Waves[row], 1];
            Vectors.AddScaled(regressors.AsSpan(..^1), series.Waves[row - 1], -Persistence);
            regression.Learn(regressors, series.Values[row] - (Persistence * series.Values[row - 1]));
            amplitudes[row + 1] = [.. regression.Coefficients];
        }

        Next = [.. series.Values.Select((_, row) => Vectors.Dot(series.Waves[row], amplitudes[row]))];
    }

    /// <summary>By row, the seasons' sum as it was expected from the row before.</summary>
    public double[] Next { get; }

    /// <summary>The same in some rows after the first <paramref name="known"/>.</summary>
    public double[] After(int known, int steps) =>
        [.. Enumerable.Range(known, steps).Select(row => Vectors.Dot(series.Waves[row], amplitudes[known]))];
}
