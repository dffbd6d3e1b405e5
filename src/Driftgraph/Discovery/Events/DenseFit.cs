using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Events;

/// <summary>
/// A vector autoregression with every link present, by weighted least squares. What it leaves is seen in two views. Something
/// that happens to one variable shows in the <em>marginal</em> residuals of its lag-0 descendants too, and in the
/// <em>partial</em> residuals, which are given the rest of the row, of its lag-0 causes. Only its own show it in both.
/// </summary>
internal sealed class DenseFit
{
    private const int MostLags = 3,
        RowsPerColumn = 6,
        MostColumns = 150;

    private readonly StandardisedData data;
    private readonly double[] roots;

    // By variable. They are all one, unless the table is so wide that each has only its own past.
    private readonly Projection[] projections;
    private readonly double[][] responses,
        residuals;

    private DenseFit(StandardisedData data, double[] roots, double[][] responses, Projection[] projections)
    {
        (this.data, this.roots, this.responses, this.projections) = (data, roots, responses, projections);
        residuals = [.. projections.Zip(responses, (projection, response) => projection.WeightedResiduals(response))];
        double rows = roots.Count(root => root > 0);
        Deviations = Array.ConvertAll(residuals, own => Math.Sqrt((Vectors.Dot(own, own) / rows) + NoiseFloor.Least));
    }

    /// <summary>By variable, the standard deviation of its residuals in a row whose scale is one.</summary>
    public double[] Deviations { get; }

    /// <summary>By variable, the weights that turn marginal residuals into its partial one, with a variance of one.</summary>
    private double[][] PartialWeights => field ??= WeighPartials();

    /// <param name="data">The data.</param>
    /// <param name="own">By variable, the features without a cause that it needs, its level among them.</param>
    /// <param name="scales">By row, a factor on the standard deviation of the noise.</param>
    public static DenseFit Of(StandardisedData data, Feature[][] own, double[] scales)
    {
        int[] variables = [.. Enumerable.Range(0, data.Variables)];
        double[][] changes = Array.ConvertAll(variables, variable => Changes(data, variable));
        double[] roots = [.. scales.Select((scale, row) => Array.Exists(changes, of => !double.IsNaN(of[row])) ? 1 / scale : 0)];
        Projection Onto(int[] causes, int lags) =>
            new Projection(roots).With(
                causes
                    .SelectMany(cause => own[cause].Concat(Enumerable.Range(1, lags).Select(lag => new Lagged(cause, lag))))
                    .Distinct()
                    .Select(feature => FeatureColumn.Of(feature, data).Values)
            );

        int affordable = Math.Min(MostLags, Math.Min(data.Rows / RowsPerColumn, MostColumns) / data.Variables);
        return new DenseFit(
            data,
            roots,
            Array.ConvertAll(data.Fillers, rows => Trace.Of(rows).Values),
            affordable > 0
                ? [.. Enumerable.Repeat(Onto(variables, affordable), data.Variables)]
                : Array.ConvertAll(variables, variable => Onto([variable], MostLags))
        );
    }

    /// <summary>A variable's change from the row before; NaN if either is missing, since after a gap any value is a surprise.</summary>
    public static double[] Changes(StandardisedData data, int variable)
    {
        double[] changes = data.Response(variable);
        Vectors.AddScaled(changes.AsSpan(1), data.Values(variable), -1);
        return changes;
    }

    /// <summary>This fit with a step in every variable's level at each of some rows.</summary>
    public DenseFit WithSteps(IEnumerable<int> rows)
    {
        double[][] steps = [.. rows.Select(row => FeatureColumn.Of(new LevelShift(data.Clock[row]), data).Values)];
        return steps.Length == 0 ? this : new(data, roots, responses, Each(projection => projection.With(steps)));
    }

    /// <summary>What is unexplained in a variable, whatever the row's scale; NaN where it has no <see cref="Changes"/>.</summary>
    public Views Residuals(int variable)
    {
        double[] changes = Changes(data, variable),
            weights = Array.ConvertAll(PartialWeights[variable], weight => weight / PartialWeights[variable][variable]);
        double[] Unweighted(double[] weighted) =>
            [.. weighted.Select((value, row) => double.IsNaN(changes[row]) ? double.NaN : value / roots[row])];
        return new Views(Unweighted(residuals[variable]), Unweighted(Vectors.Combine(weights, residuals, data.Rows)));
    }

    /// <summary>
    /// By variable and then row, the test of a further step that begins there. Its estimate is the score over the information.
    /// </summary>
    public (double[] Scores, double[] Information)[] StepTests() =>
        [
            .. Each(projection => projection.StepInformation())
                .Select((information, v) => (projections[v].StepProducts(residuals[v]), information)),
        ];

    /// <summary>A change in every variable's mean, as a change in one variable's partial residual.</summary>
    public double Partial(int variable, double[] changes) => Vectors.Dot(PartialWeights[variable], changes);

    private T[] Each<T>(Func<Projection, T> of)
    {
        var results = projections.Distinct().ToDictionary(projection => projection, of);
        return Array.ConvertAll(projections, projection => results[projection]);
    }

    private double[][] WeighPartials()
    {
        // The ridge is negligible until the variables are nearly as many as the rows.
        double rows = roots.Count(root => root > 0),
            ridge = Math.Pow(data.Variables / rows, 2);
        var covariance = new SymmetricMatrix(data.Variables);
        for (int i = 0; i < covariance.Size; i++)
        {
            covariance[i, i] = (1 + ridge) * Deviations[i] * Deviations[i];
            for (int j = 0; j < i; j++)
            {
                covariance[i, j] = Vectors.Dot(residuals[i], residuals[j]) / rows;
            }
        }

        var factor = covariance.Factor();
        double[] WeightsOf(int variable)
        {
            double[] precisions = factor.Solve([.. Deviations.Select((_, v) => v == variable ? 1.0 : 0)]);
            return Array.ConvertAll(precisions, precision => precision / Math.Sqrt(precisions[variable] + double.Epsilon));
        }

        return [.. Enumerable.Range(0, data.Variables).Select(WeightsOf)];
    }
}
