using Driftgraph.Models;

namespace Driftgraph.Discovery.Scoring;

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
internal sealed class ParameterPriors(int effect, double rowsPerRecording)
{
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

    public double MeanVariance(Regressor regressor) => regressor.Variable == effect && regressor.Lag == 1 ? 0.5 : 0.25;

    /// <summary>
    /// Recordings differ in every edge, in level and in persistence. The finer shape of a variable's memory is shared.
    /// </summary>
    public bool VariesByRecording(Regressor regressor) => regressor.Variable != effect || regressor.Lag == 1;

    public NormalPrior DriftScale(TermChoice term) =>
        term.Regressor.IsLevel ? NormalPrior.LogOf(term.IsSmooth ? 0.8 : 0.3, 1.2)
        : term.Regressor.Variable == effect ? NormalPrior.LogOf(0.15, 0.8)
        : NormalPrior.LogOf(0.35, 0.8);

    /// <summary>A level is for slow change. What fades quickly is left to the variable's own lags.</summary>
    public NormalPrior DriftTimescale(TermChoice term) =>
        term.IsSmooth ? NormalPrior.LogOf(rowsPerRecording / 3, 1.2)
        : term.Regressor.IsLevel ? new(0.75 * Math.Log(rowsPerRecording), 1)
        : Timescale;
}
