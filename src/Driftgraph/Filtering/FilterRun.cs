using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Filtering;

internal static class FilterRun
{
    /// <summary>Each feature's expected coefficient after the last row.</summary>
    public static Dictionary<Feature, double> LastCoefficients(StandardisedData data, Mechanism mechanism)
    {
        double[] coefficients = new double[mechanism.Terms.Length];
        StateSpace.OfCoefficients(mechanism).Coefficients(Over(data, mechanism)[^1].Coefficients.Mean, coefficients);
        return mechanism.Terms.Select(term => term.Feature).Zip(coefficients).ToDictionary();
    }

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
