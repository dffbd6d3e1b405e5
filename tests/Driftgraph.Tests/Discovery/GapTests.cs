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
}
