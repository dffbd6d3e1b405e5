using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Models;

/// <summary>The posterior mean and standard deviation of one hidden value at each row, to seven digits.</summary>
internal sealed record Band(float[] Means, float[] Deviations)
{
    public Band this[Range rows] => new(Means[rows], Deviations[rows]);

    /// <summary>A row of an inferred series, as the stand-in for a value that was not recorded.</summary>
    public GapFiller StandIn(int row, GapFiller like) =>
        like with
        {
            Value = Means[row],
            Variance = Math.Pow(Deviations[row], 2),
        };

    public Band Then(Band later) => new([.. Means, .. later.Means], [.. Deviations, .. later.Deviations]);
}

/// <summary>How a mechanism moved, in standardised units.</summary>
/// <param name="Coefficients">One band for each term.</param>
/// <param name="LogVariance">The band of the noise's log variance.</param>
/// <param name="Correlation">The posterior correlation between the terms' coefficients, averaged over rows.</param>
internal sealed record MechanismPaths(Band[] Coefficients, Band LogVariance, SymmetricMatrix Correlation)
{
    /// <summary>The variable's own values or their stand-ins; null unless a scale or a bend makes a slope depend on them.</summary>
    public float[]? Values { get; init; }

    /// <summary>Each row's <see cref="Units.MarginalEffect"/>; null if the variable has no bound.</summary>
    public float[]? MarginalEffects { get; init; }

    /// <summary>The variable's own values, if they are inferred: a hidden cause's, or the months under a quarterly figure.</summary>
    public Band? Latent { get; init; }

    public MechanismPaths this[Range rows] =>
        new([.. Coefficients.Select(band => band[rows])], LogVariance[rows], Correlation)
        {
            Values = Values?[rows],
            MarginalEffects = MarginalEffects?[rows],
            Latent = Latent?[rows],
        };

    /// <summary>Each row's <see cref="Units.MarginalEffect"/> under these paths' means, taking the noise as Gaussian.</summary>
    public float[] MarginalEffectsOf(Mechanism mechanism, Func<Feature, FeatureColumn> columnOf, Func<int, Units> unitsAt)
    {
        double[][] columns = Array.ConvertAll(mechanism.Terms, term => columnOf(term.Feature).Values);
        return
        [
            .. LogVariance.Means.Select(
                (logVariance, row) =>
                    (float)
                        unitsAt(row)
                            .MarginalEffect(
                                Coefficients.Select((band, k) => band.Means[row] * columns[k][row]).Sum(),
                                Math.Exp(logVariance / 2.0)
                            )
            ),
        ];
    }

    /// <summary>This and then the paths of later rows.</summary>
    public MechanismPaths Then(MechanismPaths later) =>
        new(
            [.. Coefficients.Zip(later.Coefficients, (band, next) => band.Then(next))],
            LogVariance.Then(later.LogVariance),
            Correlation
        )
        {
            Values = Values is null ? null : [.. Values, .. later.Values!],
            MarginalEffects = MarginalEffects is null ? null : [.. MarginalEffects, .. later.MarginalEffects!],
            Latent = Latent?.Then(later.Latent!),
        };

    /// <summary>The posterior of a weighted sum of some terms' coefficients in a row.</summary>
    public (double Mean, double Deviation) Sum(ReadOnlySpan<int> terms, ReadOnlySpan<double> weights, int row)
    {
        double mean = 0,
            variance = 0;
        for (int k = 0; k < terms.Length; k++)
        {
            mean += weights[k] * Coefficients[terms[k]].Means[row];
            for (int l = 0; l < terms.Length; l++)
            {
                variance +=
                    weights[k]
                    * Coefficients[terms[k]].Deviations[row]
                    * (k == l ? 1 : Correlation[terms[k], terms[l]])
                    * weights[l]
                    * Coefficients[terms[l]].Deviations[row];
            }
        }

        return (mean, Math.Sqrt(Math.Max(variance, 0)));
    }
}
