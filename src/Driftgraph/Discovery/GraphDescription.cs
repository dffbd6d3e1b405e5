using Driftgraph.Data;
using Driftgraph.Models;

namespace Driftgraph.Discovery;

/// <summary>Puts mechanisms into the user's terms: names, and the table's order.</summary>
internal static class GraphDescription
{
    /// <summary>The graph of some mechanisms, with no probabilities.</summary>
    public static CausalGraph Of(StandardisedData data, Mechanism[] mechanisms, int lags) =>
        new()
        {
            Rows = data.Rows,
            Lags = lags,
            Variables =
            [
                .. mechanisms
                    .OrderBy(mechanism => data.TableColumns[mechanism.Effect])
                    .Select(mechanism => new VariableEstimate(data.Names[mechanism.Effect])
                    {
                        DriftingVariance = mechanism.Noise.Volatility is not null,
                        DriftingLevel = mechanism.Terms[0].Drift is not null,
                        NonGaussian = !mechanism.Noise.IsGaussian,
                    }),
            ],
            Edges = Sorted(
                data,
                mechanisms.SelectMany(mechanism =>
                    mechanism
                        .Terms.Skip(1)
                        .Select(term => new EdgeEstimate(data.EdgeOf(term.Regressor, mechanism.Effect))
                        {
                            Drifting = term.Drift is not null,
                        })
                )
            ),
        };

    /// <summary>Edges between variables come before own lags; then by effect, cause and lag.</summary>
    public static EdgeEstimate[] Sorted(StandardisedData data, IEnumerable<EdgeEstimate> edges)
    {
        var column = data.Table.Names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return
        [
            .. edges
                .OrderBy(estimate => estimate.Edge.Cause == estimate.Edge.Effect ? 1 : 0)
                .ThenBy(estimate => column[estimate.Edge.Effect])
                .ThenBy(estimate => column[estimate.Edge.Cause])
                .ThenBy(estimate => estimate.Edge.Lag),
        ];
    }
}
