using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>What a fit settles about the classical forecasters of one variable. Their states follow from its history.</summary>
/// <param name="Smoothing">The gains of exponential smoothing.</param>
/// <param name="Levels">The prior of an autoregression on its own past.</param>
/// <param name="Changes">The same on its own changes.</param>
/// <param name="Dense">The prior of its equation in a vector autoregression.</param>
/// <param name="Companions">The other variables in that equation.</param>
internal sealed record MemberTuning(Gains Smoothing, Shrinkage Levels, Shrinkage Changes, Shrinkage Dense, int[] Companions)
{
    /// <summary>With fewer values, there are too few past forecasts to weigh the members by.</summary>
    public const int FewestValues = 32;

    /// <summary>By variable; null for one that is left to the graph.</summary>
    public static MemberTuning?[] OfEach(FittedModel model, FittedRecording recording, Workers workers)
    {
        bool Suits(int v) =>
            !model.IsLatent(v)
            && recording.State[v].Units.Reading.ShowsNoise
            && recording.State[v].History.Count(double.IsFinite) >= FewestValues;
        var all = SeriesOf(model, recording, Suits, ahead: 0, workers);
        return workers.Map(all.Length, v => all[v] is null ? null : Of(all, v));
    }

    /// <summary>The history of each variable that is wanted, with its seasons in the graph, for forecasts of some rows ahead.</summary>
    public static SeasonalSeries?[] SeriesOf(
        FittedModel model,
        FittedRecording recording,
        Func<int, bool> wanted,
        int ahead,
        Workers workers
    )
    {
        int rows = recording.HistoryRows;
        double[] clock = recording.Time.Clocks(recording.Time.Count - rows, rows + ahead);
        return workers.Map(model.Names.Length, v =>
            wanted(v) ? new SeasonalSeries(recording.State[v].RawHistory(), clock, model.Mechanisms[v][0].Seasons, rows) : null
        );
    }

    private static MemberTuning Of(SeasonalSeries?[] all, int variable)
    {
        int[] dense = BayesianAutoregression.WithCompanions(all, variable);
        return new MemberTuning(
            ExponentialSmoothing.Tune(all[variable]!),
            new ShrunkenEquation(all, new Inputs([variable])).Tune(),
            new ShrunkenEquation(all, new Inputs([variable], OnChanges: true)).Tune(),
            new ShrunkenEquation(all, new Inputs(dense)).Tune(),
            dense[1..]
        );
    }
}
