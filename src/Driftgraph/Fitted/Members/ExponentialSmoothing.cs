using System.Runtime.CompilerServices;

namespace Driftgraph.Fitted.Members;

/// <summary>The gains of <see cref="ExponentialSmoothing"/>, each from zero to one.</summary>
/// <param name="Level">The share of an error that moves the level: α.</param>
/// <param name="Trend">The share of the level's move that moves the slope: β*.</param>
/// <param name="Damping">What is left of the slope after a row: φ.</param>
/// <param name="Season">The share of the rest of the error that moves the season: γ*.</param>
internal sealed record Gains(double Level, double Trend, double Damping, double Season);

/// <summary>ETS(A, Ad, A): a level, a damped trend and a season, each corrected by a share of every error.</summary>
internal sealed class ExponentialSmoothing
{
    // A longer season, or one that is not a whole number of rows, is taken as fixed.
    private const int LongestMovingSeason = 60;

    // One step alone favours a trend that chases noise, and steps beyond these add little.
    private const int MostTunedSteps = 8;

    private readonly SeasonalSeries series;
    private readonly RunningSeason season;
    private readonly double damping;
    private readonly int period;

    // By the number of rows known.
    private readonly double[] levels,
        slopes;

    // By row, how far its phase has moved from the fixed season, once that row is known.
    private readonly double[] departures;

    public ExponentialSmoothing(SeasonalSeries series, Gains gains)
        : this(series, new RunningSeason(series), gains) { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ExponentialSmoothing(SeasonalSeries series, RunningSeason season, Gains gains)
    {
        int rows = series.Values.Length;
        (this.series, this.season, damping, period) = (series, season, gains.Damping, PeriodOf(series));
        (levels, slopes, departures) = (new double[rows + 1], new double[rows + 1], new double[rows]);
        levels[0] = series.Carried[0];
        for (int row = 0; row < rows; row++)
        {
            double slope = damping * slopes[row],
                departure = row < period ? 0 : departures[row - period],
                error = series.Values[row] - (levels[row] + slope + season.Next[row] + departure);
            error = double.IsNaN(error) ? 0 : error;
            levels[row + 1] = levels[row] + slope + (gains.Level * error);
            slopes[row + 1] = slope + (gains.Level * gains.Trend * error);
            departures[row] = departure + ((1 - gains.Level) * gains.Season * error);
        }
    }

    /// <summary>The gains that forecast the training rows best at each step up to a horizon.</summary>
    public static Gains Tune(SeasonalSeries series, int horizon = MostTunedSteps)
    {
        int steps = Math.Min(horizon, MostTunedSteps);
        double[] levels = [0.02, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1],
            trends = [0.02, 0.05, 0.15, 0.4, 0.8],
            dampings = [0.8, 0.9, 0.98],
            seasons = PeriodOf(series) > 1 ? [0, 0.1, 0.25, 0.5] : [0];
        var grid =
            from level in levels
            from trend in trends
                .SelectMany(_ => dampings, (gain, damping) => (Gain: gain, Damping: damping))
                .Prepend((Gain: 0, Damping: 0))
            from season in seasons
            select new Gains(level, trend.Gain, trend.Damping, season);
        var running = new RunningSeason(series);
        double[][] ahead =
        [
            .. Enumerable
                .Range(0, series.Training)
                .Select(known => running.After(known, Math.Min(steps, series.Training - known))),
        ];
        return grid.MinBy(gains => new ExponentialSmoothing(series, running, gains).Loss(ahead, steps))!;
    }

    /// <summary>The rows after the first <paramref name="known"/>, in the series' own units.</summary>
    public double[] Forecast(int known, int steps)
    {
        double[] path = season.After(known, steps);
        Extrapolate(known, path, path);
        return Array.ConvertAll(path, series.Restore);
    }

    private static int PeriodOf(SeasonalSeries series) =>
        (int)series.Waves.Periods.Where(period => double.IsInteger(period) && period <= LongestMovingSeason).Append(1).Max();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extrapolate(int known, double[] seasons, double[] path)
    {
        var (level, slope, samePhase) = (levels[known], slopes[known], known - period);
        for (int step = 0; step < seasons.Length; step++)
        {
            level += slope *= damping;
            path[step] = level + seasons[step] + (samePhase < 0 ? 0 : departures[samePhase]);
            samePhase += samePhase + 1 < known ? 1 : 1 - period;
        }
    }

    /// <summary>The sum over steps of the log of the squared errors, so that each step counts alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Loss(double[][] seasons, int steps)
    {
        double[] path = new double[steps],
            squares = new double[steps];
        for (int known = 1; known < series.Training; known++)
        {
            Extrapolate(known, seasons[known], path);
            for (int step = 0; step < seasons[known].Length; step++)
            {
                double error = series.Values[known + step] - path[step];
                squares[step] += double.IsNaN(error) ? 0 : error * error;
            }
        }

        return squares.Sum(sum => Math.Log(sum + double.Epsilon));
    }
}
