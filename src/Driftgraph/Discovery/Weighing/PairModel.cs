using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Weighing;

/// <summary>
/// The two ends of a lag-0 edge by least squares, with constant coefficients and plain noise. Only their other causes can then tell
/// one arrangement from another.
/// </summary>
internal sealed class PairModel(StandardisedData data, Structure[] structures, int cause, int effect)
{
    // The nats that count as telling.
    private const double Telling = 3;

    private readonly double rows = data.Rows - data.Recordings.Count;

    /// <summary>What a coefficient costs, in nats.</summary>
    private double Occam => 0.5 * Math.Log(rows);

    /// <summary>Whether the edge fits clearly better than its reverse.</summary>
    public bool IsOriented()
    {
        Feature[] before = Others(cause, _ => true),
            after = Others(effect, feature => !feature.IsInstantaneous);
        return LogLikelihood(cause, before) + LogLikelihood(effect, [.. after, new Lagged(cause, 0)])
            > LogLikelihood(cause, [.. before, new Lagged(effect, 0)]) + LogLikelihood(effect, after) + Telling;
    }

    /// <summary>
    /// Whether two edges within the row explain the pair about as well as its chosen terms do. An acyclic graph can only mimic those,
    /// with one edge and some lags back the other way.
    /// </summary>
    public bool MayBeSimultaneous()
    {
        const int Steps = 200;
        Feature[] chosenBefore = Others(cause, _ => true),
            chosenAfter = Others(effect, _ => true),
            before = Others(cause, _ => false),
            after = Others(effect, _ => false);
        int saved = chosenBefore.Length + chosenAfter.Length - (before.Length + after.Length + 2);

        // With slopes a and b, the likelihood of x = a y + … and y = b x + … has the Jacobian |1 − a b|. Each sum of squares is a
        // quadratic in its slope, so the best b for each a has a closed form, and a is tried on a grid of angles.
        var (xx, xy, yy) = Products(cause, effect, before);
        var (vv, uv, uu) = Products(effect, cause, after);
        double Profile(double a)
        {
            double b = (uv - (a * vv)) / (uu - (a * uv));
            return rows
                * (
                    Math.Log(Math.Abs(1 - (a * b)))
                    - (0.5 * Math.Log((xx - (2 * a * xy) + (a * a * yy)) * (vv - (2 * b * uv) + (b * b * uu))))
                );
        }

        double simultaneous = Enumerable
            .Range(1 - Steps, (2 * Steps) - 1)
            .Max(step => Profile(Math.Tan(step * Math.PI / (2 * Steps))));
        return simultaneous + (saved * Occam) + Telling > LogLikelihood(cause, chosenBefore) + LogLikelihood(effect, chosenAfter);
    }

    /// <summary>One end's features, with only some of those that read the other end.</summary>
    private Feature[] Others(int end, Predicate<Feature> ofOtherEnd) =>
        [
            .. structures[end]
                .Terms.Skip(1)
                .Select(term => term.Feature)
                .Where(feature => feature.Variable != cause + effect - end || ofOtherEnd(feature)),
        ];

    /// <summary>Up to a constant.</summary>
    private double LogLikelihood(int variable, Feature[] features) =>
        -0.5 * rows * Math.Log(Fit(variable, features).SumOfSquares + NoiseFloor.Least);

    /// <summary>The sums of squares and products of what some features leave of two variables.</summary>
    private (double First, double Both, double Second) Products(int first, int second, Feature[] features)
    {
        var (a, b) = (Fit(first, features), Fit(second, features));
        return (a.SumOfSquares + NoiseFloor.Least, Vectors.Dot(a.Residuals, b.Residuals), b.SumOfSquares + NoiseFloor.Least);
    }

    /// <summary>Over the rows in which both ends are there.</summary>
    private LeastSquares Fit(int variable, Feature[] features) =>
        LeastSquares.Fit(
            [
                .. data.Response(variable)
                    .Zip(data.Response(cause + effect - variable), (own, other) => double.IsNaN(other) ? other : own),
            ],
            Array.ConvertAll(features, feature => FeatureColumn.Of(feature, data).Values)
        );
}
