namespace Driftgraph.Report.Content;

/// <summary>Where a graph's shared events fall in a recording.</summary>
internal static class EventRows
{
    /// <summary>The events of a recording, each with its first and last row there.</summary>
    public static IEnumerable<(SharedEvent Event, int First, int Last)> In(CausalModel model, int recording)
    {
        var (all, own) = (model.Fitted.Recordings, model.Fitted.Recordings[recording]);
        return model
            .Graph.SharedEvents.Where(shared => all.Length == 1 || shared.Recording == own.Name)
            .Select(shared => (shared, own.Time.RowOf(shared.From), own.Time.RowOf(shared.To)));
    }
}
