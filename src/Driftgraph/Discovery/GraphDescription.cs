using Driftgraph.Data;
using Driftgraph.Models;
using Driftgraph.Readings;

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
                .. mechanisms[..data.Observed]
                    .OrderBy(mechanism => data.TableColumns[mechanism.Effect])
                    .Select(mechanism => new VariableEstimate(data.Names[mechanism.Effect])
                    {
                        DriftingVariance = mechanism.Noise.Volatility is not null,
                        DriftingLevel = mechanism.Terms[0].Drift is not null,
                        NonGaussian = !mechanism.Noise.IsGaussian,
                        Scale = data.ReadingOf(mechanism.Effect).Scale.Kind,
                        Reading = data.ReadingOf(mechanism.Effect).Kind,
                        Seasons = new ValueList<SeasonEstimate>(SeasonsOf(mechanism, data.Recordings[0].Time.Frequency)),
                    }),
            ],
            Edges = Sorted(
                data,
                mechanisms[..data.Observed]
                    .SelectMany(mechanism =>
                        mechanism
                            .CausalTerms.Where(term => term.Feature.Variable < data.Observed)
                            .GroupBy(term => Edge.Of(term.Feature, mechanism.Effect, data.Names))
                            .Select(terms =>
                                EdgeEstimate.Of(terms.Key, terms.Select(term => term.Feature)) with
                                {
                                    Drifting = terms.Any(term => term.Drift is not null),
                                }
                            )
                    )
            ),
            HiddenCauses =
            [
                .. Enumerable
                    .Range(data.Observed, data.Variables - data.Observed)
                    .Select(hidden => new HiddenCause(data.Names[hidden], EffectsOf(hidden, mechanisms, data))),
            ],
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

    private static IEnumerable<string> EffectsOf(int hidden, Mechanism[] mechanisms, StandardisedData data) =>
        mechanisms[..data.Observed]
            .Where(mechanism => mechanism.Terms.Any(term => term.Feature.Variable == hidden))
            .OrderBy(mechanism => data.TableColumns[mechanism.Effect])
            .Select(mechanism => data.Names[mechanism.Effect]);

    private static IEnumerable<SeasonEstimate> SeasonsOf(Mechanism mechanism, Frequency frequency) =>
        mechanism
            .Terms.Where(term => term.Feature.Season is not null)
            .GroupBy(term => term.Feature.Season!.Value)
            .Select(waves => new SeasonEstimate(
                waves.Key,
                frequency.Cycles.FirstOrDefault(cycle => Math.Abs((cycle.Rows / waves.Key) - 1) < 0.005).Name,
                waves.Any(term => term.Drift is not null)
            ));
}
