using Driftgraph.Data;
using Driftgraph.Readings;

namespace Driftgraph;

/// <summary>
/// The paper's S(p) = E[x²(t) x²(t + p)] for a standardised variable. For a root cause it is the same at every lag p ≥ 1;
/// behind a drifting coefficient it falls with p. It assumes constant noise variances and no lagged effects.
/// </summary>
public sealed class RootCauseStatistic
{
    private RootCauseStatistic(string variable, double[] moments, double decline) =>
        (Variable, Moments, Decline) = (variable, moments, decline);

    /// <summary>The variable's name.</summary>
    public string Variable { get; }

    /// <summary>S(1), S(2) and so on.</summary>
    public IReadOnlyList<double> Moments { get; }

    /// <summary>
    /// How far S falls from the first quarter of the lags to the last half, in standard errors for a root.
    /// A root gives about a standard normal; a large value shows a drifting cause.
    /// </summary>
    public double Decline { get; }

    internal static RootCauseStatistic[] OfEach(SeriesTable table, int lags)
    {
        DataChecks.Require(table);
        Require.InRange("The number of lags", lags, 2, table.Recordings.Max(recording => recording.Rows) / 4);
        var data = new StandardisedData(table, aroundMean: true);
        return [.. table.Names.Select(name => Of(data, Array.IndexOf(data.Names, name), lags))];
    }

    private static RootCauseStatistic Of(StandardisedData data, int variable, int lags)
    {
        // Squares less their mean of one give the same differences of S, with less noise. A missing value adds nothing.
        double[] excess = Array.ConvertAll(data.Values(variable).ToArray(), value => (value * value) - 1);
        double Covariance(int lag) =>
            data
                .Recordings.SelectMany(recording => Enumerable.Range(recording.Start, Math.Max(0, recording.Rows - lag)))
                .Select(row => excess[row] * excess[row + lag])
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Average();

        double[] moments = [.. Enumerable.Range(1, lags).Select(lag => 1 + Covariance(lag))];
        int near = Math.Max(1, lags / 4),
            far = lags / 2;
        double error = Covariance(0) * Math.Sqrt(((1.0 / near) + (1.0 / far)) / excess.Count(double.IsFinite));
        return new RootCauseStatistic(
            data.Names[variable],
            moments,
            error > 0 ? (moments[..near].Average() - moments[^far..].Average()) / error : 0
        );
    }
}
