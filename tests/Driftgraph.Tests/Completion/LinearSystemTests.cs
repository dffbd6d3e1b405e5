using CsCheck;
using Driftgraph.Completion;
using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Driftgraph.Tests.Support.Systems;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Completion;

public class LinearSystemTests
{
    [Fact]
    public void A_columns_gain_is_the_ratio_of_two_dense_marginal_likelihoods() => Seeded.Sample(Gen.Int, 10, seed =>
        {
            Feature[] features = [Feature.Level, new Lagged(0, 1), new Lagged(1, 0), new Spread(2, 1, 3)];
            var regressors = new Regressors(new StandardisedData(Chain(30, seed).Table), features, new double[4][]);
            double[] shrinkages = [1, 0.5, 4, 2];
            var regression = new SparseRegression(regressors, regressors.ResponseOf(0));
            double Exact(params int[] columns) =>
                LogEvidence(regressors, regressors.ResponseOf(0), columns, column => shrinkages[column]);

            var (fit, occam) = regression.Gain(shrinkages.Index());
            regression.Add(shrinkages.Index().Take(3));

            Assert.Equal(Exact(0, 1, 2, 3) - Exact(), fit - occam, 1e-6);
            Assert.Equal(Exact(0, 1, 2, 3) - Exact(0, 1, 2), regression.Gain(3, shrinkages[3]), 1e-6);
            Assert.Equal(Exact(0, 1, 2) - Exact(0, 2), regression.Gain(1, shrinkages[1]), 1e-6);
        });

    [Fact]
    public void Its_edges_follow_the_enumerated_posterior_over_acyclic_graphs()
    {
        var data = new StandardisedData(
            Draw(
                25,
                4,
                Variable(0, Steady()),
                Variable(1, Steady(), Constant(0, 0.6)),
                Variable(2, Steady(), Constant(0, 0.5), Constant(1, 0.6))
            ).Table
        );
        int[] all = [0, 1, 2];
        var system = new LinearSystem(
            data,
            Array.ConvertAll(all, v => new Offer([], [.. all.Except([v]).Select(cause => new Lagged(cause, 0))]))
        );
        var (regressors, random) = (system.Regressors, Random(1));
        (int Cause, int Effect)[] edges = [.. from cause in all from effect in all where cause != effect select (cause, effect)];

        // Each edge has prior odds of 0.8 shared among three variables, and each strength a prior variance of a quarter.
        double Weight(int set)
        {
            int[] Causes(int v) =>
                [.. edges.Where((edge, k) => edge.Effect == v && (set >> k & 1) == 1).Select(edge => edge.Cause)];
            double Family(int v) =>
                LogEvidence(regressors, regressors.ResponseOf(v), Causes(v), _ => 4 * regressors.Product(v, v) / regressors.Rows);
            return Models.Acyclic.Order(3, Causes) is null ? 0 : Math.Pow(0.8 / 3, int.PopCount(set)) * Math.Exp(all.Sum(Family));
        }

        double[] weights = [.. Enumerable.Range(0, 1 << edges.Length).Select(Weight)];
        bool[][] chain =
        [
            .. Enumerable
                .Range(0, 40_000)
                .Select(_ =>
                {
                    system.DrawEdges(random);
                    return Array.ConvertAll(edges, edge => system.Equations[edge.Effect].Has(edge.Cause));
                }),
        ];

        Assert.All(Enumerable.Range(0, edges.Length), k =>
            MonteCarlo.AssertMean(
                weights.Where((_, set) => (set >> k & 1) == 1).Sum() / weights.Sum(),
                chain.Select(state => state[k] ? 1.0 : 0)
            )
        );
    }

    [Theory]
    [InlineData("Mean")]
    [InlineData("Sum")]
    [InlineData("Last")]
    public void Drawn_months_give_their_quarters_figures(string name)
    {
        var periods = new Aggregation(Enum.Parse<AggregationRule>(name), Months: 3);
        var table = Quarterly(Table(("gdp", Normals(120, 1, persistence: 0.7))), periods, "gdp");
        var data = new StandardisedData(table);
        var figures = new PeriodFigures(data, 0);

        var drawn = new Incomplete(
            data.Completed([figures.Steps()]),
            [new([Feature.Level, new Lagged(0, 1)], [])],
            [figures]
        ).Complete(40, Random(1), default);

        double Month(int row) => data.Units[0][0].Restore(drawn.Data.Values(0)[row]);
        Assert.All(Enumerable.Range(0, 40), quarter =>
            Assert.Equal(
                table.Column(0)[(3 * quarter) + 2],
                Enumerable.Range(0, name == "Last" ? 1 : 3).Average(back => Month((3 * quarter) + 2 - back)),
                0.01
            )
        );
        Assert.InRange(drawn.Bands[0].Deviations[60], 0.1, 1.5);
    }

    /// <summary>Up to a constant, with the coefficients and the variance integrated out: a multivariate Student density.</summary>
    private static double LogEvidence(Regressors regressors, int response, int[] columns, Func<int, double> shrinkage)
    {
        int rows = regressors.Weights.Length;
        var covariance = Matrix<double>
            .Build.Dense(rows, rows, (s, t) =>
                (s == t ? 1 : 0) + columns.Sum(k => regressors[k][s] * regressors[k][t] / shrinkage(k))
            )
            .Cholesky();
        var y = Vector<double>.Build.Dense(regressors[response]);
        return -0.5 * (covariance.DeterminantLn + (regressors.Rows * Math.Log(y * covariance.Solve(y))));
    }
}
