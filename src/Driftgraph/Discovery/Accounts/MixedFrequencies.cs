using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Accounts;

/// <summary>
/// A column with a figure for each period of several rows, such as a quarterly one among months, is a series at the rows' own
/// frequency that is seen only through those figures. It is drawn before any search.
/// </summary>
internal static class MixedFrequencies
{
    /// <summary>Null if there is no such column.</summary>
    public static Completed? Complete(StandardisedData data, SearchRules rules, Searcher searcher)
    {
        int[] all = [.. Enumerable.Range(0, data.Variables)];
        PeriodFigures?[] figures = Array.ConvertAll(all, v =>
            data.Table.AggregationOf(data.TableColumns[v]) is { } periods ? new PeriodFigures(data, v, periods) : null
        );
        Sensor[] sensors = [.. figures.OfType<Sensor>()];
        return sensors.Length == 0
            ? null
            : searcher.Complete(
                "Drawing the rows within each period",
                data.Completed(Array.ConvertAll(figures, own => own?.Steps())),
                Array.ConvertAll(all, v => LinearOffers.Open(v, all, rules.Kept![v], rules)),
                sensors
            );
    }
}
