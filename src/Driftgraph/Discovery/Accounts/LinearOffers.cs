using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>Puts a search's rules and first graph into the terms of a <see cref="LinearSystem"/>.</summary>
internal static class LinearOffers
{
    /// <summary>A variable that is not among the open ones keeps the terms that the first graph gave it.</summary>
    public static Offer To(int effect, int[] open, Account first)
    {
        var scored = first.Result.Chosen[effect];
        var offer = open.Contains(effect)
            ? Open(effect, open, scored.Structure, first.Rules)
            : new([.. scored.Structure.Terms.Select(term => term.Feature)], []);
        return offer with { Offset = Drift(scored, first.Seen) };
    }

    /// <summary>An open variable may have the near rows of any other, and any later terms of a structure.</summary>
    public static Offer Open(int effect, int[] open, Structure structure, SearchRules rules)
    {
        Feature[] features =
        [
            .. open.SelectMany(cause => NearRows(cause, rules)).Union(structure.Terms.Select(term => term.Feature)),
        ];
        bool IsKept(Feature feature) => !feature.HasCause || rules.Mask.Requires(feature, effect);
        var permitted = features
            .Where(feature => rules.Mask.Permits(feature, effect) && (feature is Lagged || !feature.IsInstantaneous))
            .ToLookup(IsKept);
        return new Offer([.. permitted[true]], [.. permitted[false]]);
    }

    /// <summary>The rows of a variable through which its drawn values can act, the present one first.</summary>
    public static IEnumerable<Feature> NearRows(int variable, SearchRules rules) =>
        Enumerable.Range(0, Math.Min(Regressors.Reach, rules.Lags.Reach) + 1).Select(lag => new Lagged(variable, lag));

    /// <summary>Whether a chain takes a term's drift as given. A wandering level may be the work of the very series that it draws.</summary>
    public static bool IsKnownDrift(TermChoice term) => term.Drifts && (!term.Feature.IsLevel || term.IsSmooth);

    /// <summary>
    /// What the drift of a mechanism's coefficients adds to each row, as the rows before predict it. Constant coefficients would
    /// leave that for the drawn series to explain.
    /// </summary>
    private static double[]? Drift(ScoredStructure scored, StandardisedData data)
    {
        int[] drifting = [.. scored.Structure.Terms.Index().Where(term => IsKnownDrift(term.Item)).Select(term => term.Index)];
        if (drifting.Length == 0)
        {
            return null;
        }

        var mechanism = scored.Mechanism;
        var (design, filter, space) = (
            new Design(data, mechanism),
            new MechanismFilter<Lanes1>(mechanism),
            StateSpace.OfCoefficients(mechanism)
        );
        double[][] paths = new double[data.Rows][];
        for (int row = 0; row < data.Rows; row++)
        {
            space.Coefficients(filter.State.Coefficients.Mean, paths[row] = new double[mechanism.Terms.Length]);
            filter.Step(design, row);
        }

        double[] drift = new double[data.Rows];
        foreach (int term in drifting)
        {
            double mean = paths.Average(coefficients => coefficients[term]);
            Vectors.AddScaled(
                drift,
                [
                    .. FeatureColumn
                        .Of(mechanism.Terms[term].Feature, data)
                        .Values.Select((value, row) => value * (paths[row][term] - mean)),
                ],
                1
            );
        }

        return drift;
    }
}
