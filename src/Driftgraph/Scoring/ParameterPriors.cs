using Driftgraph.Features;
using Driftgraph.Readings;

namespace Driftgraph.Scoring;

/// <summary>A normal prior, by mean and standard deviation.</summary>
internal readonly record struct NormalPrior(double Mean, double Deviation)
{
    /// <summary>The prior of the logarithm of a quantity that is typically <paramref name="median"/>.</summary>
    public static NormalPrior LogOf(double median, double deviation) => new(Math.Log(median), deviation);
}

/// <summary>
/// What is believed of a mechanism's numbers before the data are seen. All of it follows from the columns being
/// standardised, and from a recording's length: a change is visible only if it is slower than a row and faster than the record.
/// </summary>
internal sealed class ParameterPriors(StandardisedData data, int effect)
{
    // Above this, the two scales of a strength are too alike to be worth telling apart.
    private const double MostFaintShare = 0.2;

    private readonly double rowsPerRecording = (double)data.Rows / data.Recordings.Count;

    /// <summary>The standard deviation at which a trend levels off. A much larger one could turn as fast as the data do.</summary>
    public const double LargestTrend = 4;

    public static NormalPrior LogVariance => new(-1.5, 3);

    public static NormalPrior VolatilityScale => NormalPrior.LogOf(0.7, 0.6);

    public static NormalPrior RecordingScale => NormalPrior.LogOf(0.1, 1);

    public static NormalPrior PartialCorrelation => new(0, 0.6);

    // A further noise component's log weight, mean and log variance, relative to a standard normal first component.
    public static NormalPrior ComponentWeight => new(-1, 1.5);

    public static NormalPrior ComponentMean => new(0, 2.5);

    public static NormalPrior ComponentVariance => new(1, 2);

    /// <summary>Halfway, on a log scale, between one row and the whole recording.</summary>
    public NormalPrior Timescale => new(0.5 * Math.Log(rowsPerRecording), 0.18 * Math.Log(rowsPerRecording + 10));

    /// <summary>The least timescale of a trend. Anything faster is a cycle, which lags describe.</summary>
    public double ShortestTrend => rowsPerRecording / 6;

    /// <summary>
    /// The share of the effect's variance that is new in each row. A persistent variable adds up its cause over many rows, so
    /// a strength on this scale moves it as far as an ordinary one moves white noise. Both scales are on offer, since two
    /// persistent variables can also be tied one for one.
    /// </summary>
    public double FaintShare { get; } = 1 - Math.Pow(Math.Max(data.Persistence(effect), 0), 2);

    /// <summary>The forms in which a feature can get a constant coefficient.</summary>
    public TermKind[] ConstantKinds(Feature feature) =>
        HasFaintForm(feature) ? [TermKind.Mean, TermKind.Mean | TermKind.Faint] : [TermKind.Mean];

    /// <summary>The log prior probability of either form, where there are two.</summary>
    public double LogShareOfForm(Feature feature) => HasFaintForm(feature) ? Math.Log(0.5) : 0;

    /// <summary>A level that holds for only a few rows can lie several standard deviations from the rest.</summary>
    public double MeanVariance(TermChoice term) =>
        term.Feature is LevelShift ? 2 : (IsOwnFirstLag(term.Feature) ? 0.5 : 0.25) * (term.IsFaint ? FaintShare : 1);

    /// <summary>
    /// Recordings differ in every edge, in level and in persistence. Seasons and the finer shape of memory are shared.
    /// </summary>
    public bool VariesByRecording(Feature feature) =>
        feature.IsLevel || IsOwnFirstLag(feature) || (feature.HasCause && feature.Variable != effect);

    public NormalPrior DriftScale(TermChoice term) =>
        term.Feature.IsLevel ? NormalPrior.LogOf(term.IsSmooth ? 0.8 : 0.3, 1.2)
        : !term.Feature.HasCause ? NormalPrior.LogOf(0.1, 1.2)
        : NormalPrior.LogOf((term.Feature.Variable == effect ? 0.15 : 0.35) * (term.IsFaint ? Math.Sqrt(FaintShare) : 1), 0.8);

    /// <summary>A level or a season is for slow change. What fades quickly is left to the variable's own lags.</summary>
    public NormalPrior DriftTimescale(TermChoice term) =>
        term.IsSmooth ? NormalPrior.LogOf(rowsPerRecording / 3, 1.2)
        : term.Feature.HasCause ? Timescale
        : term.Feature.IsLevel ? new(0.75 * Math.Log(rowsPerRecording), 1)
        : NormalPrior.LogOf(rowsPerRecording, 0.7);

    private bool HasFaintForm(Feature feature) => FaintShare < MostFaintShare && feature.HasCause && !IsOwnFirstLag(feature);

    private bool IsOwnFirstLag(Feature feature) => feature is Lagged { Lag: 1 } && feature.Variable == effect;
}
