using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>A Minnesota prior. The last four are standard deviations, in those of the noise.</summary>
/// <param name="Persistence">The prior mean of the first own lag.</param>
/// <param name="Tightness">Its prior standard deviation. That of later lags falls with the lag.</param>
/// <param name="Others">The factor on that for other variables.</param>
/// <param name="Level">Of the intercept.</param>
/// <param name="LevelDrift">Of its change in a row.</param>
/// <param name="Season">Of the first harmonic. That of higher ones falls with the order.</param>
/// <param name="SeasonDrift">Of its change in a row.</param>
internal sealed record Shrinkage(
    double Persistence,
    double Tightness,
    double Others,
    double Level,
    double LevelDrift,
    double Season,
    double SeasonDrift
);

/// <summary>What a <see cref="ShrunkenEquation"/> regresses on.</summary>
/// <param name="Series">The series whose past it reads, its own first.</param>
/// <param name="OnChanges">Whether it relates changes, and not levels.</param>
/// <param name="Lags">The user's limit on lags, if any.</param>
internal sealed record Inputs(int[] Series, bool OnChanges = false, int? Lags = null);

/// <summary>One equation of a Bayesian autoregression: lags in spans of growing width, an intercept, and the series' seasons.</summary>
internal sealed class ShrunkenEquation
{
    /// <summary>The most rows of the past that an equation reads.</summary>
    public const int Depth = LongestLag + 2;

    private const int LongestLag = 24,
        FewestLags = 4,
        RowsPerLag = 8;

    // The value a season ago has the prior variance of the second lag.
    private const double SeasonalLagVariance = 0.25;

    private static readonly int[] SpanEnds = [0, 1, 2, 3, 4, 6, 9, 12, 18, LongestLag];

    private readonly SeasonalSeries own;
    private readonly Inputs inputs;
    private readonly LagSpan[] spans;
    private readonly double[][] regressors;

    /// <param name="all">Every series, of which <paramref name="inputs"/> picks some.</param>
    /// <param name="inputs">What it regresses on.</param>
    public ShrunkenEquation(IReadOnlyList<SeasonalSeries?> all, Inputs inputs)
    {
        (own, this.inputs) = (all[inputs.Series[0]]!, inputs);
        int lags = Math.Clamp(inputs.Lags ?? Math.Max(FewestLags, own.Training / RowsPerLag), 1, LongestLag);
        spans =
        [
            .. inputs.Series.SelectMany(series => SpansOf(series, lags, Math.Pow(own.Noise / all[series]!.Noise, 2))),
            .. SeasonalLags(),
        ];
        double[]?[] paths =
        [
            .. all.Select((series, v) => inputs.Series.Contains(v) ? PathOf(series!, 0, own.Values.Length) : null),
        ];
        regressors = new double[own.Values.Length][];
        for (int row = 0; row < regressors.Length; row++)
        {
            Fill(regressors[row] = new double[Size], paths, Depth + row, row);
        }
    }

    private int Size => spans.Length + 1 + own.Harmonics.Length;

    /// <summary>Some rows of a series, after the <see cref="Depth"/> before them. Rows beyond either end repeat that end.</summary>
    public static double[] PathOf(SeasonalSeries series, int start, int count)
    {
        double[] path = new double[Depth + count];
        for (int at = 0; at < path.Length; at++)
        {
            path[at] = series.Carried[Math.Clamp(start - Depth + at, 0, series.Carried.Length - 1)];
        }

        return path;
    }

    /// <summary>Empirical Bayes: one pass of coordinate ascent on the likelihood of the training rows.</summary>
    public Shrinkage Tune()
    {
        var best = new Shrinkage(
            inputs.OnChanges ? 0 : 1,
            0.2,
            0.5,
            inputs.OnChanges ? 0.1 : 3,
            inputs.OnChanges ? 0 : 0.01,
            1,
            0
        );
        double most = Evidence(best);
        void Try(bool applies, double[] values, Func<double, Shrinkage> vary)
        {
            foreach (var candidate in values.Where(_ => applies).Select(vary))
            {
                double evidence = Evidence(candidate);
                (best, most) = evidence > most ? (candidate, evidence) : (best, most);
            }
        }

        Try(!inputs.OnChanges, [0.5, 0], value => best with { Persistence = value });
        Try(true, [0.05, 0.1, 0.4, 0.8], value => best with { Tightness = value });
        Try(inputs.Series.Length > 1, [0.15], value => best with { Others = value });
        Try(inputs.OnChanges, [0.01, 1], value => best with { Level = value });
        Try(!inputs.OnChanges, [0.03, 0.1, 0.3], value => best with { LevelDrift = value });
        Try(own.Harmonics.Length > 0, [0.3, 0.1, 0.03, 3], value => best with { Season = value });
        Try(own.Harmonics.Length > 0, [0.01, 0.03, 0.1], value => best with { SeasonDrift = value });
        return best;
    }

    /// <summary>The coefficients once <paramref name="fewestKnown"/> rows are known, and after each further row.</summary>
    public double[][] Coefficients(Shrinkage prior, int fewestKnown)
    {
        var (regression, kept) = (Start(prior), new List<double[]>());
        for (int row = 0; row < regressors.Length; row++)
        {
            regression.Learn(regressors[row], Response(row));
            if (row + 1 >= fewestKnown)
            {
                kept.Add([.. regression.Coefficients]);
            }
        }

        return [.. kept];
    }

    /// <summary>The expected value of a row, which has the place <paramref name="at"/> in each series' path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Predict(double[] coefficients, double[]?[] paths, int at, int row)
    {
        Span<double> values = stackalloc double[Size];
        Fill(values, paths, at, row);
        return Vectors.Dot(coefficients, values) + (inputs.OnChanges ? paths[inputs.Series[0]]![at - 1] : 0);
    }

    /// <summary>A span has the prior variance of its lags together.</summary>
    private IEnumerable<LagSpan> SpansOf(int series, int lags, double varianceRatio) =>
        from ends in SpanEnds.Zip(SpanEnds[1..])
        where ends.First < lags
        let first = ends.First + 1
        let width = Math.Min(ends.Second, lags) - ends.First
        select new LagSpan(series, first, width, varianceRatio * width * (inputs.OnChanges ? width : 1) / (first * first));

    private IEnumerable<LagSpan> SeasonalLags() =>
        from period in own.Waves.Periods
        where inputs.Lags is null && double.IsInteger(period) && period is > FewestLags and <= LongestLag
        from lag in Enumerable.Range((int)period, inputs.OnChanges ? 1 : 2)
        select new LagSpan(inputs.Series[0], lag, 1, SeasonalLagVariance);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<double> values, double[]?[] paths, int at, int row)
    {
        for (int k = 0; k < spans.Length; k++)
        {
            var (series, lag, width, _) = spans[k];
            var read = paths[series].AsSpan(at - lag - width, width + 1);
            values[k] = (inputs.OnChanges ? read[^1] - read[0] : Vectors.Sum(read[1..])) / width;
        }

        values[spans.Length] = 1;
        own.Waves[row].CopyTo(values[(spans.Length + 1)..]);
    }

    /// <summary>The first two rows have too little past to teach anything.</summary>
    private double Response(int row) => row < 2 ? double.NaN : own.Values[row] - (inputs.OnChanges ? own.Carried[row - 1] : 0);

    private RobustRegression Start(Shrinkage prior)
    {
        double Variance(double deviation) => Math.Pow(deviation * own.Noise, 2);
        double Tightness(LagSpan span) => prior.Tightness * (span.Series == inputs.Series[0] ? 1 : prior.Others);
        return new RobustRegression(
            [
                .. spans.Select((span, k) => (k == 0 ? prior.Persistence : 0, span.Variance * Math.Pow(Tightness(span), 2), 0.0)),
                (0, Variance(prior.Level), Variance(prior.LevelDrift)),
                .. own.Harmonics.Select(wave =>
                    (0.0, Variance(prior.Season) / wave.Order, Variance(prior.SeasonDrift) / wave.Order)
                ),
            ],
            Variance(1)
        );
    }

    private double Evidence(Shrinkage prior)
    {
        var regression = Start(prior);
        for (int row = 0; row < own.Training; row++)
        {
            regression.Learn(regressors[row], Response(row));
        }

        return regression.LogLikelihood;
    }

    /// <summary>The mean of a series over some consecutive lags, and its prior variance at a tightness of one.</summary>
    private readonly record struct LagSpan(int Series, int Lag, int Width, double Variance);
}
