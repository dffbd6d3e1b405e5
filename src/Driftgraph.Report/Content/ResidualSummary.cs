using Driftgraph.Discovery.Checks;
using MathNet.Numerics;

namespace Driftgraph.Report.Content;

/// <summary>How far one variable's residuals are from being independent and of a steady size.</summary>
internal sealed class ResidualSummary
{
    private const int MostLags = 12,
        RowsPerLag = 5;

    /// <param name="residuals">By row; NaN where nothing was predicted.</param>
    /// <param name="recordings">The recordings, across which no lag reaches.</param>
    public ResidualSummary(double[] residuals, IReadOnlyList<Recording> recordings)
    {
        Sorted = Array.FindAll(residuals, double.IsFinite);
        Array.Sort(Sorted);
        int lags = Math.Clamp(Sorted.Length / recordings.Count / RowsPerLag, 1, MostLags);
        (Autocorrelations, Independence) = Portmanteau(residuals, lags, recordings);
        SteadySize = Portmanteau(Array.ConvertAll(residuals, Math.Abs), lags, recordings).PValue;
    }

    /// <summary>The residuals that exist, in increasing order.</summary>
    public double[] Sorted { get; }

    /// <summary>At lags from one.</summary>
    public double[] Autocorrelations { get; }

    /// <summary>The p-value of the hypothesis that all the autocorrelations are zero.</summary>
    public double Independence { get; }

    /// <summary>The same for the residuals' absolute values.</summary>
    public double SteadySize { get; }

    /// <summary>
    /// Box and Pierce's test, with each lag's standard error allowing for changing variances and for gaps.
    /// Each recording is taken around its own mean.
    /// </summary>
    private static (double[] Correlations, double PValue) Portmanteau(
        double[] series,
        int lags,
        IReadOnlyList<Recording> recordings
    )
    {
        double[] prepared = Correlation.Prepare(Centred(series, recordings)),
            correlations = new double[lags];
        double statistic = 0,
            variance = Correlation.Of(prepared, prepared, 0, recordings).Value;
        for (int lag = 1; lag <= lags; lag++)
        {
            var (value, z) = Correlation.Of(prepared, prepared, lag, recordings, ByCentring(prepared, lag, recordings));
            correlations[lag - 1] = variance > 0 ? value / variance : 0;
            statistic += z * z;
        }

        return (correlations, SpecialFunctions.GammaUpperRegularized(lags / 2.0, statistic / 2));
    }

    private static double[] Centred(double[] series, IReadOnlyList<Recording> recordings) =>
        [
            .. recordings.SelectMany(recording =>
            {
                double[] own = series[recording.Start..recording.End];
                double mean = own.Where(double.IsFinite).DefaultIfEmpty().Average();
                return own.Select(value => value - mean);
            }),
        ];

    /// <summary>
    /// The mean product at a lag if each recording's values were shuffled. They add up to nothing, and so oppose each other, which
    /// over many short recordings would pass for a pattern.
    /// </summary>
    private static double ByCentring(double[] prepared, int lag, IReadOnlyList<Recording> recordings)
    {
        double total = 0;
        foreach (var recording in recordings)
        {
            double[] own = prepared[recording.Start..recording.End];
            double known = own.Count(value => value != 0),
                pairs = own.Zip(own.Skip(lag)).Count(pair => pair.First * pair.Second != 0);
            total -= pairs == 0 ? 0 : pairs * own.Sum(value => value * value) / (known * (known - 1));
        }

        return total / Math.Max(1, recordings.Sum(recording => Math.Max(0, recording.Rows - lag)));
    }
}
