using CsCheck;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class PathTests
{
    [Fact]
    public void Bands_cover_the_true_paths_in_the_data_s_own_units()
    {
        var system = Chain(1500, 1);
        double[] units = [100, 0.1, 3, 1];

        var model = Causal.Fit(system.Table.Map((column, _, value) => (value * units[column]) + 40));

        static double Coverage(TimePath path, IEnumerable<double> truth) =>
            truth.Select((value, row) => path[row].Lower <= value && value <= path[row].Upper ? 1.0 : 0).Average();
        Assert.All(system.Coefficients.Index(), truth =>
            Assert.InRange(
                Coverage(
                    model.Coefficients().Single(path => path.Edge == truth.Item.Edge),
                    truth.Item.Path.Select(b => b * units[truth.Index + 1] / units[truth.Index])
                ),
                0.84,
                0.96
            )
        );
        Assert.InRange(
            Coverage(model.Volatilities()[2], system.Deviations[2].Select(deviation => deviation * units[2])),
            0.8,
            0.97
        );
        Assert.Equal(100, model.Volatilities()[0][0].Mean, 5.0);
    }

    [Fact]
    public void Higher_orders_apply_to_the_paths_of_the_search()
    {
        var cycling = new Term(new Lagged(0, 0), 0, 0, 0, new([1.6, -0.75], 0.05));
        var table = Draw(1500, 2, Variable(0, Steady()), Variable(1, Steady(0.1), cycling)).Table;

        var model = Causal.Fit(table, new FitOptions { Orders = new(Coefficients: 2), Lags = 0 }).Fitted;

        double[] found = model.Mechanisms[Array.IndexOf(model.Names, "x2")][0].Terms[1].Drift.Coefficients;
        Assert.Equal(1.6, found[0], 0.1);
        Assert.Equal(-0.75, found[1], 0.1);
    }

    /// <summary>
    /// Counters, ties, spikes, copies a row late, and long gaps: data far outside the model must still give finite results.
    /// </summary>
    [Fact]
    public void Awkward_columns_give_finite_paths_and_forecasts() =>
        Seeded.Sample(Gen.Select(Gen.Int, Gen.Int[12, 80], Gen.Int[0, 9].Array[1, 3]), 40, test =>
        {
            var (seed, rows, kinds) = test;
            var plain = Draw(rows, seed, [.. kinds.Select((_, v) => Variable(v, Steady()))]).Table;
            var table = plain.Map(
                (column, row, value) =>
                    kinds[column] switch
                    {
                        0 => row,
                        1 => Math.Round(value),
                        2 => row > rows / 2 ? 1 : 0,
                        3 => row == 5 ? 1e9 : value,
                        4 => plain.Column(0)[Math.Max(0, row - 1)],
                        5 => row % 2 == 0 || row > rows - 3 ? double.NaN : value,
                        6 => Math.Exp(row / 3.0) * (1 + (0.01 * value)),
                        7 => Math.Max(0, value - 0.5),
                        8 => row % 4,
                        _ => value * 1e-100,
                    }
            );
            if (Driftgraph.Data.DataChecks.Faults(table).Any())
            {
                Assert.Throws<InputException>(() => Causal.Fit(table));
                return;
            }

            using var scratch = new Scratch();
            Driftgraph.Files.ModelFile.Save(
                Causal.Fit(
                    table,
                    new FitOptions
                    {
                        Method = (FitMethod)(seed % 4 == 0 ? 1 : 0),
                        Saem = new() { Sweeps = 50 },
                    }
                ),
                scratch["m.json"]
            );
            var model = Driftgraph.Files.ModelFile.Load(scratch["m.json"]);

            var estimates = model
                .Coefficients()
                .Concat<TimePath>(model.Volatilities())
                .SelectMany(path => Enumerable.Range(0, rows).Select(row => path[row]))
                .Concat(model.Forecast(new ForecastOptions { Horizon = 3, Draws = 100 }).Values.Select(value => value.Value));
            Assert.All(estimates, estimate =>
                Assert.True(double.IsFinite(estimate.Mean + estimate.Upper) && estimate.Lower <= estimate.Upper, $"{estimate}")
            );
        });
}
