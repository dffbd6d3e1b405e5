using Driftgraph.Discovery.Checks;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// Volatility and the noise's shape orient a lag-0 edge only if the cause adds the same to its effect in calm rows and in wild
/// ones. Measured shocks often keep a constant correlation instead, each in proportion to its own volatility (Bollerslev, 1990).
/// That has no direction, yet it surely points every edge from the wilder variable to the calmer.
/// </summary>
internal static class CorrelatedNoise
{
    // The nats by which the copula must win. For Gaussian shocks the two are the same model.
    private const double LeastAdvantage = 5;

    /// <summary>Whether a Gaussian copula of the shocks explains a graph's lag-0 links better than its edges do.</summary>
    public static bool Explains(ScoredStructure[] graph, StandardisedData data, Workers workers)
    {
        bool IsInQuestion(int effect) =>
            graph[effect].Parents is [_, ..] parents && parents.Append(effect).Any(v => !graph[v].Structure.HasPlainNoise);
        int[] effects = [.. Enumerable.Range(0, graph.Length).Where(IsInQuestion)];
        if (effects.Length == 0)
        {
            return false;
        }

        var apart = workers.Map(graph.Length, effect =>
            effects.Contains(effect)
                ? new MechanismScorer(data, effect, workers.Width).Score(
                    graph[effect].Structure.Without(feature => feature.IsInstantaneous),
                    graph[effect]
                )
                : graph[effect]
        );
        var shocks = Shocks.Under(Array.ConvertAll(apart, scored => scored.Mechanism), data, workers);
        double Advantage(int effect)
        {
            // The shocks have variance one. Each correlation has the prior of a strength, whose variance is a quarter.
            var (own, parents) = (shocks[effect].Values, graph[effect].Parents);
            double rows = Math.Max(Vectors.Dot(own, own), 1),
                left = LeastSquares.Fit(own, [.. parents.Select(parent => shocks[parent].Values)]).SumOfSquares,
                copula = -0.5 * ((rows * Math.Log((left + 1) / (rows + 1))) + (parents.Length * Math.Log(1 + (rows / 4))));
            return copula - (graph[effect].LogEvidence - apart[effect].LogEvidence);
        }

        return effects.Sum(Advantage) > LeastAdvantage;
    }
}
