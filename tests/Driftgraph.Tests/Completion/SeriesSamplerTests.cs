using CsCheck;
using Driftgraph.Completion;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Driftgraph.Tests.Support.Systems;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Completion;

public class SeriesSamplerTests
{
    [Fact]
    public void Its_mean_and_density_are_those_of_the_dense_Gaussian() => Seeded.Sample(Gen.Int, 30, seed =>
        {
            var problem = new Problem(seed);
            var (precision, mean) = problem.Exact();

            var sampler = problem.Conditioned();

            Assert.True((problem.Changes(sampler, random: null) - mean).InfinityNorm() < 1e-8);
            double density =
                (mean.Count * LogSpace.NormalPeak) + (0.5 * (precision.Cholesky().DeterminantLn - (mean * precision * mean)));
            Assert.Equal(density, sampler.LogDensity, 1e-7);
        });

    [Fact]
    public void Its_draws_have_the_exact_covariance()
    {
        var problem = new Problem(1);
        var (precision, mean) = problem.Exact();
        var (sampler, random, covariance) = (problem.Conditioned(), Random(2), precision.Inverse());

        var errors = Enumerable.Range(0, 8000).Select(_ => problem.Changes(sampler, random) - mean).ToArray();

        foreach (var (i, j) in new[] { (0, 0), (0, 1), (3, 5), (mean.Count - 1, mean.Count - 2) })
        {
            MonteCarlo.AssertMean(covariance[i, j], errors.Select(error => error[i] * error[j]));
        }
    }

    [Fact]
    public void Revised_residuals_leave_nothing_to_change_at_the_mean()
    {
        var problem = new Problem(3);
        var sampler = problem.Conditioned();

        problem.Changes(sampler, random: null);
        sampler.Revise(problem.Constraints);

        Assert.True(problem.Changes(problem.Conditioned(), random: null).InfinityNorm() < 1e-9);
    }

    /// <summary>Random constraints on three variables in two recordings, with some of the values of two of them unknown.</summary>
    private sealed class Problem
    {
        private const int Rows = 14,
            Reach = 2;

        private readonly StandardisedData data;
        private readonly List<(int Variable, int Row)> unknown;

        public Problem(int seed)
        {
            var random = Random(seed);
            double[] Series() => Column(Rows, _ => random.NextNormal());
            SeriesTable Part() =>
                Table(("a", Series()[..(Rows / 2)]), ("b", Series()[..(Rows / 2)]), ("c", Series()[..(Rows / 2)]));
            data = new StandardisedData(SeriesTable.Stack([("one", Part()), ("two", Part())]));
            unknown =
            [
                .. from row in Enumerable.Range(0, Rows)
                from v in new[] { 0, 2 }
                where row < 2 || random.NextDouble() < 0.7
                select (v, row),
            ];

            Slope[] Others(int effect) =>
                [
                    .. from v in Enumerable.Range(0, 3)
                    from lag in Enumerable.Range(0, Reach + 1)
                    where (lag > 0 || v < effect) && random.NextDouble() < 0.5
                    select new Slope(v, lag, 0.4 * random.NextNormal(), Series()),
                ];
            Constraints =
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(v => new Constraint(
                        Series(),
                        [new(v, 0, 1, Column(Rows, _ => 1 + random.NextDouble())), .. Others(v)]
                    )),
            ];
        }

        public Constraint[] Constraints { get; }

        public SeriesSampler Conditioned()
        {
            var sampler = new SeriesSampler(data, [0, 2], (v, row) => unknown.Contains((v, row)), Reach);
            sampler.Condition(Constraints);
            return sampler;
        }

        public Vector<double> Changes(SeriesSampler sampler, RandomStream random)
        {
            double[][] values = [new double[Rows], new double[Rows], new double[Rows]];
            sampler.Draw(values, random);
            return Vector<double>.Build.DenseOfEnumerable(unknown.Select(cell => values[cell.Variable][cell.Row]));
        }

        public (Matrix<double> Precision, Vector<double> Mean) Exact()
        {
            var jacobian = Matrix<double>.Build.Dense(3 * Rows, unknown.Count, (residual, cell) =>
                Constraints[residual / Rows]
                    .Slopes.Where(slope =>
                        residual % (Rows / 2) >= slope.Lag && unknown[cell] == (slope.Variable, (residual % Rows) - slope.Lag)
                    )
                    .Sum(slope => slope.Size * slope.Profile[residual % Rows])
            );
            var residuals = Vector<double>.Build.DenseOfEnumerable(Constraints.SelectMany(constraint => constraint.Residuals));
            var precision = jacobian.TransposeThisAndMultiply(jacobian);
            return (precision, -precision.Solve(jacobian.TransposeThisAndMultiply(residuals)));
        }
    }
}
