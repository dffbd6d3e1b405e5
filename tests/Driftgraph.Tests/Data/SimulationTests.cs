using Driftgraph.Files;
using Driftgraph.Tests.Files;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Tests.Data;

public class SimulationTests
{
    [Fact]
    public void The_truth_leaves_standard_normal_noise()
    {
        const int Rows = 4000,
            Lags = 2;
        var system = Causal.Simulate(
            new SimulationOptions
            {
                Rows = Rows,
                Lags = Lags,
                EdgeProbability = 1,
                DriftingVariance = true,
            }
        );
        double Noise(string name, int row) =>
            system.Table.Column(name)[row]
            - system
                .Edges.Where(edge => edge.Effect == name)
                .Sum(edge => system.Coefficients[edge][row] * system.Table.Column(edge.Cause)[row - edge.Lag]);

        Assert.Equal([0, 1, 2], system.Edges.Select(edge => edge.Lag).Distinct().Order());
        Assert.All(system.Table.Names, name =>
            Assert.Equal(
                1,
                Enumerable
                    .Range(Lags, Rows - Lags)
                    .Select(row => Noise(name, row) / system.Volatilities[name][row])
                    .RootMeanSquare(),
                tolerance: 4 / Math.Sqrt(2 * Rows)
            )
        );
    }

    [Fact]
    public void The_command_writes_the_same_system()
    {
        using var scratch = new Scratch();
        var system = Causal.Simulate(new SimulationOptions { Rows = 30, Seed = 7 });

        Tool.Run("simulate", "--rows", "30", "--seed", "7", "--out", scratch.Folder);

        Tables.AssertSame(system.Table, TableFile.Read(scratch["data.csv"]));
        Assert.Equal(
            system.Edges.Select(edge => $"{edge.Cause},{edge.Effect},{edge.Lag}"),
            File.ReadLines(scratch["true-edges.csv"]).Skip(1)
        );
    }

    [Fact]
    public void An_option_out_of_range_is_refused() =>
        Tables.AssertRefused(() => Causal.Simulate(new SimulationOptions { EdgeProbability = 2 }), "edge probability");
}
