using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>What a fit settles about the classical forecasters of one variable. Their states follow from its history.</summary>
/// <param name="Smoothing">The gains of exponential smoothing.</param>
/// <param name="Levels">The prior of an autoregression on its own past.</param>
/// <param name="Changes">The same on its own changes.</param>
/// <param name="Dense">The prior of its equation in a vector autoregression.</param>
/// <param name="Companions">The other variables in that equation.</param>
/// <param name="Seasons">The periods of its seasons in the graph, and of any others that are plausible.</param>
internal sealed record MemberTuning(
    Gains Smoothing,
    Shrinkage Levels,
    Shrinkage Changes,
    Shrinkage Dense,
    int[] Companions,
    double[] Seasons
)
{
    /// <summary>With fewer values, there are too few past forecasts to weigh the members by.</summary>
    public const int FewestValues = 32;

    /// <summary>The probability that the graph's mechanisms are wrong, which moves weight from it to these forecasters.</summary>
    public double Doubt { get; init; }

    /// <summary>By variable; null for one that is left to the graph.</summary>
    /// <param name="model">The model.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="askedSeasons">The periods that the user asked for, if any.</param>
    /// <param name="workers">The means of computing.</param>
    public static MemberTuning?[] OfEach(
        FittedModel model,
        FittedRecording recording,
        IEnumerable<double>? askedSeasons,
        Workers workers
    )
    {
        bool Suits(VariableState state, int v) =>
            !model.IsLatent(v) && state.Units.Reading.ShowsNoise && state.History.Count(double.IsFinite) >= FewestValues;
        double[] plausible = Waves.Plausible(askedSeasons, recording.Time, recording.HistoryRows);
        double[]?[] seasons =
        [
            .. recording.State.Select(
                (state, v) => Suits(state, v) ? model.Mechanisms[v][0].Seasons.Union(plausible).Order().ToArray() : null
            ),
        ];
        var series = MemberSeries.Of(model, recording, seasons, ahead: 0, workers);
        return workers.Map(seasons.Length, v => seasons[v] is { } periods ? Of(series, v, periods) : null);
    }

    private static MemberTuning Of(MemberSeries series, int variable, double[] seasons)
    {
        int[] dense = BayesianAutoregression.WithCompanions(series.Plain, variable);
        return new MemberTuning(
            ExponentialSmoothing.Tune(series.Multiplicative[variable]!),
            new ShrunkenEquation(series.AllSeasons, new Inputs([variable])).Tune(),
            new ShrunkenEquation(series.Plain, new Inputs([variable], OnChanges: true)).Tune(),
            new ShrunkenEquation(series.Plain, new Inputs(dense)).Tune(),
            dense[1..],
            seasons
        );
    }
}
