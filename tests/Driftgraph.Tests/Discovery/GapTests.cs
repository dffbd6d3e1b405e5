using Driftgraph.Completion;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class GapTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Gaps_in_one_of_a_Gaussian_pair_give_it_no_direction(int gappy)
    {
        double Probability(int seed)
        {
            var table = Draw(500, seed, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.9))).Table;
            var blanked = table.Map((column, row, value) => column == gappy && row % 4 == 1 ? double.NaN : value);
            return Causal.FindGraph(blanked, new FitOptions { Lags = 0 }).Find("x1", "x2")?.Probability ?? 0;
        }

        // A stand-in is not the exact marginal, so one sample can lean by a nat or two. They must not lean together.
        Assert.InRange(Enumerable.Range(15, 12).Average(Probability), 0.25, 0.75);
    }

    [Fact]
    public void Gaps_and_a_ragged_column_cost_the_others_nothing()
    {
        var random = Random(8);
        var table = Chain(600, 8)
            .Table.Map((column, row, value) => random.NextDouble() < 0.05 || (column == 3 && row < 560) ? double.NaN : value);

        var model = Causal.Fit(table);

        Assert.Equal(["x1 -> x2", "x2 -> x3"], model.Graph.Links());
        Assert.All(model.Coefficients(), path => Assert.Equal(600, path.Time.Count));
    }

    [Theory]
    [InlineData(20, 0, false)]
    [InlineData(1000, 100, false)]
    [InlineData(1000, 250, true)]
    public void Gaps_in_a_mediator_do_not_join_its_neighbours(int everyNth, int lateBy, bool warns)
    {
        var table = Mediated(500, 16)
            .Map((column, row, value) => column == 1 && (row % everyNth == 7 || row < lateBy) ? double.NaN : value);

        var graph = Causal.FindGraph(table);

        Assert.Equal(["x1 -> x2", "x2 -> x3"], graph.Links());
        Assert.Equal(warns, graph.Warnings.Any(warning => warning.StartsWith("Much of 'x2'", StringComparison.Ordinal)));
    }

    [Fact]
    public void Drawn_values_depend_on_neither_threads_nor_the_order_of_columns()
    {
        var table = Mediated(300, 18).Map((column, row, value) => (row + (3 * column)) % 8 == 0 ? double.NaN : value);

        var one = Causal.FindGraph(table, new FitOptions { Threads = 1 });
        var other = Causal.FindGraph(table.Select([2, 0, 1]), new FitOptions { Threads = 3 });

        Assert.NotEmpty(one.Links());
        Assert.Equal(one.Edges.Concat(one.OtherEdges).ToHashSet(), other.Edges.Concat(other.OtherEdges).ToHashSet());
    }

    [Fact]
    public void A_missing_mediator_is_drawn_from_its_exact_conditional()
    {
        const int Rows = 4000;
        var table = Mediated(Rows, 17);
        var data = new StandardisedData(table.Map((column, row, value) => column == 1 && row % 4 == 1 ? double.NaN : value));
        int[] at = [.. table.Names.Select(name => Array.IndexOf(data.Names, name))];
        var graph = new ScoredStructure[3];
        for (int v = 0; v < 3; v++)
        {
            var structure = Structure.Plain.With(v == 0 ? new Lagged(at[0], 1) : new Lagged(at[v - 1], 0), TermKind.Mean);
            graph[at[v]] = new MechanismScorer(data, at[v], LaneWidths.Widest).Score(structure);
        }

        var completed = Imputation.Under(graph, data).Complete(seed: 1, Workers.Single);

        // With b = 0.8 a + e and c = 0.8 b + e, b given both has the mean 0.8 (a + c) / 1.64 and the variance 0.36 / 1.64.
        var (scaling, drawn) = (data.Units[0][at[1]].Scaling, completed.Response(at[1]));
        int[] gaps = [.. Enumerable.Range(0, Rows).Where(row => row % 4 == 1)];
        double Error(int row, double value) =>
            scaling.Restore(value) - (0.8 * (table.Column(0)[row] + table.Column(2)[row]) / 1.64);
        Assert.Equal(0.36 / 1.64, gaps.Average(row => Math.Pow(Error(row, drawn[row]), 2)), 0.04);
        Assert.All(gaps, row => Assert.Equal(0, Error(row, completed.Fillers[at[1]][row].Value), 0.2));
        Assert.Equal(0.36 / 1.64, completed.Fillers[at[1]][gaps[9]].Variance * scaling.Scale * scaling.Scale, 0.03);
    }

    private static SeriesTable Mediated(int rows, int seed) =>
        Draw(
            rows,
            seed,
            Variable(0, Steady(), Constant(0, 0.6, 1)),
            Variable(1, Steady(0.36), Constant(0, 0.8)),
            Variable(2, Steady(0.36), Constant(1, 0.8))
        ).Table;
}
