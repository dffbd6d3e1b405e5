using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Filtering;

internal static class FilterRun
{
    /// <summary>The filter's beliefs after the last row of each recording.</summary>
    public static FilterState[] Over(StandardisedData data, Mechanism mechanism)
    {
        var design = new Design(data, mechanism);
        var filter = new MechanismFilter<Lanes1>(mechanism);
        var states = new List<FilterState>();
        foreach (var recording in data.Recordings)
        {
            for (int row = recording.Start; row < recording.End; row++)
            {
                filter.Step(design, row);
            }

            states.Add(filter.State);
        }

        return [.. states];
    }
}
