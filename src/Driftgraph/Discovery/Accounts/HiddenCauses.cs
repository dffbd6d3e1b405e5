using Driftgraph.Completion;
using Driftgraph.Discovery.Checks;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using MathNet.Numerics.LinearAlgebra;

namespace Driftgraph.Discovery.Accounts;

/// <summary>
/// The account in which unrecorded autoregressions drive several variables each. The chain starts with more of them than are likely,
/// and those that the evidence does not support lose their effects.
/// </summary>
internal static class HiddenCauses
{
    private const int MostCauses = 10;

    /// <summary>Null if the first graph shows no trace of a hidden cause, or none survives.</summary>
    public static Account? Of(Account first, Searcher searcher)
    {
        var (data, rules, _) = first;
        if (Suspects(first.Structures) is not { Length: >= 3 } suspects)
        {
            return null;
        }

        int causes = Math.Min(suspects.Length / 2, Math.Min(2 + (suspects.Length / 3), MostCauses));
        var start = data.Completed([.. new double[]?[data.Variables], .. Components(data, suspects, rules, causes)]);
        Feature[] hidden = [.. Enumerable.Range(data.Observed, causes).SelectMany(v => LinearOffers.NearRows(v, rules))];
        Offer OfferTo(int v) =>
            v >= data.Observed ? new Offer([.. LinearOffers.NearRows(v, rules).Where(row => row.Lag == 1)], [])
            : LinearOffers.To(v, suspects, first) is var offer && suspects.Contains(v)
                ? offer with
                {
                    Optional = [.. offer.Optional, .. hidden],
                }
            : offer;
        return LatentAccount.Of(
            "hidden causes",
            new(start, [.. Enumerable.Range(0, start.Variables).Select(OfferTo)], []),
            first,
            searcher
        );
    }

    /// <summary>
    /// Unseen, a common cause joins its effects within a row. Three of them make a triangle, and two also need lags between them. The
    /// suspects are the variables in such places, and their neighbours.
    /// </summary>
    private static int[] Suspects(Structure[] graph)
    {
        var variables = Enumerable.Range(0, graph.Length);
        int[][] neighbours =
        [
            .. variables.Select(a =>
                variables.Where(b => a != b && graph[a].FeaturesOf(b).Length + graph[b].FeaturesOf(a).Length > 0).ToArray()
            ),
        ];
        var pairs =
            from effect in variables
            from cause in graph[effect].Parents()
            where graph[effect].KindOf(new Lagged(cause, 0)).HasFlag(TermKind.Mean)
            where
                neighbours[cause].Intersect(neighbours[effect]).Any()
                || graph[effect].FeaturesOf(cause).Concat(graph[cause].FeaturesOf(effect)).Any(feature => feature.Lag > 0)
            select neighbours[cause].Concat(neighbours[effect]);
        return [.. pairs.SelectMany(near => near).Distinct().Order()];
    }

    /// <summary>The first principal components of what the suspects' own pasts leave unexplained.</summary>
    private static IEnumerable<double[]> Components(StandardisedData data, int[] suspects, SearchRules rules, int count)
    {
        double[][] surprises = Array.ConvertAll(suspects, v =>
        {
            var own = LinearOffers.NearRows(v, rules).Skip(1);
            var features = rules.Kept![v].Terms.Skip(1).Select(term => term.Feature).Concat(own);
            return Correlation.Prepare(
                LeastSquares
                    .Fit(data.Response(v), [.. features.Select(feature => FeatureColumn.Of(feature, data).Values)])
                    .Residuals
            );
        });
        var vectors = Matrix<double>
            .Build.Dense(suspects.Length, suspects.Length, (a, b) => Vectors.Dot(surprises[a], surprises[b]))
            .Evd(Symmetricity.Symmetric)
            .EigenVectors;
        return Enumerable
            .Range(1, count)
            .Select(rank =>
                Correlation.Prepare(Vectors.Combine(vectors.Column(suspects.Length - rank).ToArray(), surprises, data.Rows))
            );
    }
}
