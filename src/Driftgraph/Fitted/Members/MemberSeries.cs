using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>
/// A recording's history as each classical member sees it, by variable; null for one that is left to the graph. The members differ
/// in scale and in seasons, so that they do not all share a wrong choice.
/// </summary>
/// <param name="Plain">As recorded, with the graph's seasons: for the regressions on changes and on all variables.</param>
/// <param name="Multiplicative">The same in logarithms where it is positive: for smoothing.</param>
/// <param name="AllSeasons">That, with any seasons that the graph passed over: for the regression on its own levels.</param>
internal sealed record MemberSeries(SeasonalSeries?[] Plain, SeasonalSeries?[] Multiplicative, SeasonalSeries?[] AllSeasons)
{
    /// <param name="model">The model.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="allSeasons">By variable, the periods of all its plausible seasons; null to leave it out.</param>
    /// <param name="ahead">The rows that will be forecast.</param>
    /// <param name="workers">The means of computing.</param>
    public static MemberSeries Of(
        FittedModel model,
        FittedRecording recording,
        double[]?[] allSeasons,
        int ahead,
        Workers workers
    )
    {
        int rows = recording.HistoryRows;
        double[] clock = recording.Time.Clocks(recording.Time.Count - rows, rows + ahead);
        double[]?[] graphSeasons = [.. allSeasons.Select((wanted, v) => wanted is null ? null : model.Mechanisms[v][0].Seasons)];
        var waves = graphSeasons
            .Concat(allSeasons)
            .OfType<double[]>()
            .Select(periods => new ValueList<double>(periods))
            .Distinct()
            .ToDictionary(periods => periods, periods => new Waves([.. periods], clock, rows));
        SeasonalSeries?[] With(double[]?[] seasons, bool multiplicative) =>
            workers.Map(seasons.Length, v =>
                seasons[v] is { } periods
                    ? new SeasonalSeries(recording.State[v].RawHistory(), waves[new(periods)], multiplicative)
                    : null
            );
        return new MemberSeries(With(graphSeasons, false), With(graphSeasons, true), With(allSeasons, true));
    }
}
