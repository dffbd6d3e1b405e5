using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Readings;

namespace Driftgraph.Fitted;

/// <summary>A mechanism's regression over the rows of one recording, in standardised units.</summary>
/// <param name="Mechanism">The mechanism.</param>
/// <param name="Units">Its variable's units.</param>
/// <param name="Response">The recorded values; NaN where missing, and in the first row.</param>
/// <param name="Columns">By term, its feature.</param>
internal sealed record MechanismRows(Mechanism Mechanism, Units Units, double[] Response, double[][] Columns)
{
    /// <summary>By recording.</summary>
    public static MechanismRows[] Of(Mechanism mechanism, StandardisedData data)
    {
        double[] response = data.Response(mechanism.Effect);
        double[][] columns = Array.ConvertAll(mechanism.Terms, term => FeatureColumn.Of(term.Feature, data).Values);
        return
        [
            .. data.Recordings.Select(
                (own, index) =>
                    new MechanismRows(
                        mechanism,
                        data.Units[index][mechanism.Effect],
                        response[own.Start..own.End],
                        Array.ConvertAll(columns, column => column[own.Start..own.End])
                    )
            ),
        ];
    }

    /// <summary>By row, the sum of some terms at their posterior means; of all by default.</summary>
    public double[] Sum(MechanismPaths paths, Predicate<Feature>? include = null)
    {
        double[] sum = new double[Response.Length];
        for (int k = 0; k < Columns.Length; k++)
        {
            for (int row = include?.Invoke(Mechanism.Terms[k].Feature) == false ? sum.Length : 0; row < sum.Length; row++)
            {
                sum[row] += paths.Coefficients[k].Means[row] * Columns[k][row];
            }
        }

        return sum;
    }

    /// <summary>By row, the standard deviation of the noise.</summary>
    public double[] Deviations(MechanismPaths paths) =>
        Array.ConvertAll(paths.LogVariance.Means, logVariance => Math.Sqrt(Math.Exp(logVariance) + Mechanism.Noise.Rounding));

    /// <summary>By row, the expected noise given what was recorded; NaN where nothing was.</summary>
    public double[] Errors(MechanismPaths paths) =>
        [
            .. Response
                .Zip(Sum(paths), Deviations(paths))
                .Select(row => Units.Underlying(row.First, row.Second, row.Third * row.Third) - row.Second),
        ];

    /// <summary>
    /// By row, the error and the noise of an exact reading that would say as much of the terms as the recorded one does: the working
    /// values of a generalised linear model.
    /// </summary>
    public (double[] Errors, double[] Deviations) AsExact(MechanismPaths paths)
    {
        var (errors, deviations, means) = (Errors(paths), Deviations(paths), Sum(paths));
        for (int row = 0; row < errors.Length; row++)
        {
            double information = Units.Information(Response[row], means[row], deviations[row]);
            errors[row] /= information;
            deviations[row] /= Math.Sqrt(information);
        }

        return (errors, deviations);
    }
}
