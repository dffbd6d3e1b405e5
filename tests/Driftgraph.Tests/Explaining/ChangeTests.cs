using System.Globalization;
using Driftgraph.Files;
using Driftgraph.Numerics;
using Driftgraph.Paths;
using Driftgraph.Tests.Report;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Explaining;

public class ChangeTests
{
    [Fact]
    public void The_posterior_of_a_date_is_that_of_a_dense_gaussian()
    {
        const int Rows = 30;
        double[] column = Normals(Rows, 1),
            response = Noisy(Rows, 2, (row, noise) => ((row < 14 ? -1 : 1.5) * column[row]) + noise);
        double LogEvidence(int date)
        {
            var covariance = new SymmetricMatrix(Rows);
            foreach (var (i, j) in Enumerable.Range(0, Rows).SelectMany(i => Enumerable.Range(0, i + 1), (i, j) => (i, j)))
            {
                covariance[i, j] = (i == j ? 1 : 0) + (i < date == j < date ? 2 * column[i] * column[j] : 0);
            }

            double[] white = covariance.Factor().Whiten([.. response.Zip(column, (y, x) => y - (0.3 * x))]);
            return -0.5 * (Vectors.Dot(white, white) + covariance.Factor().LogDeterminant);
        }

        var segments = new Segmentation(response, column, 0.3, 2);

        double[] weights = [.. Enumerable.Range(8, 15).Select(date => Math.Exp(LogEvidence(date)))];
        Assert.Equal(1, segments.Changes);
        Assert.All(Enumerable.Range(0, 15), k =>
            Assert.Equal(weights[..(k + 1)].Sum() / weights.Sum(), segments.DateOf(1).By(8 + k), 1e-9)
        );
    }

    [Fact]
    public void The_level_of_an_alarm_is_how_often_it_is_on()
    {
        double[] load = Normals(800, 3),
            alarm = Noisy(800, 4, (row, noise) => (2 * load[row]) + noise + (row < 400 ? -2 : 1) > 0 ? 1 : 0);

        var change = Causal.Fit(Table(("load", load), ("alarm", alarm))).Changes.First(each => each.Kind == ChangeKind.Level);

        Assert.Equal(alarm[..400].Average(), change.Before, 0.06);
        Assert.Equal(alarm[400..].Average(), change.After, 0.06);
    }

    [Fact]
    public void A_coin_toss_holds_the_probits_share_of_the_information()
    {
        var units = Recorded.UnitsOf(ReadingKind.Binary);
        double threshold = units.Cell(1).Low;

        Assert.Equal(2 / Math.PI, units.Information(1, threshold, deviation: 3), 1e-5);
        Assert.Equal(0, units.Information(0, threshold - 20, deviation: 3), 1e-5);
    }

    /// <summary>Once a spike all but rules out the next, the rows say nothing more of how strongly it does.</summary>
    [Fact]
    public void A_slow_change_that_the_readings_cannot_show_has_no_steps()
    {
        int steps = Enumerable
            .Range(1, 3)
            .Sum(seed =>
            {
                double[] sound = Normals(1200, seed);
                double last = 0;
                double[] spikes = Noisy(1200, 10 + seed, (row, noise) =>
                    last = (1.2 * sound[row]) - ((1 + (row / 400.0)) * last) + noise > 0.8 ? 1 : 0
                );
                return Causal.Fit(Table(("sound", sound), ("spikes", spikes))).Changes.Count(change => change.Abrupt);
            });

        Assert.InRange(steps, 0, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_swings_of_a_persistent_series_under_a_noisy_sensor_are_no_changes(int seed)
    {
        double hidden = 0;
        double[] truth = Noisy(600, seed, (_, noise) => hidden = (0.9 * hidden) + noise),
            read = Noisy(600, 10 + seed, (row, noise) => truth[row] + (1.5 * noise));

        Assert.Empty(Causal.Fit(Table(("read", read))).Changes);
    }

    [Fact]
    public void A_switch_is_dated_drawn_as_a_step_and_saved()
    {
        using var scratch = new Scratch();
        var model = Pages.Reversal.Model;

        var (change, path) = (Assert.Single(model.Changes), model.Coefficients().Single());
        ModelFile.Save(model, scratch["model.json"]);

        Assert.Equal((ChangeKind.Strength, new Edge("push", "answer"), true), (change.Kind, change.Edge, change.Abrupt));
        Assert.InRange("2010-01-01", change.Earliest, change.Latest);
        Assert.All([change.Before, path[0].Mean, path[116].Mean], value => Assert.Equal(1, value, 0.1));
        Assert.All([change.After, path[123].Mean, path[239].Mean], value => Assert.Equal(-1, value, 0.1));
        Assert.Equal(model.Changes, ModelFile.Load(scratch["model.json"]).Changes);
    }

    /// <summary>The cause lies far from zero, so the effect's level jumps too, and tells the date better than the slope does.</summary>
    [Fact]
    public void A_link_that_is_cut_is_one_change_dated_by_its_level_too()
    {
        double[] x = Noisy(601, 1, (_, noise) => 5 + noise),
            y = Noisy(600, 2, (row, noise) => (row is < 200 or >= 400 ? x[row] : 0) + noise);

        var changes = Causal.Fit(Table(("x", x[1..]), ("y", y))).Changes;

        Assert.All(changes, change => Assert.Equal((new Edge("x", "y", 1), true), (change.Edge, change.Abrupt)));
        Assert.Equal([200, 400], changes.Select(change => Row(change.Time)).Order());
        Assert.All(changes, change => Assert.InRange(Row(change.Latest) - Row(change.Earliest), 0, 2));
    }

    [Fact]
    public void A_level_that_moves_apart_from_a_link_keeps_its_own_date()
    {
        double[] x = Noisy(601, 1, (_, noise) => 5 + noise),
            y = Noisy(600, 2, (row, noise) => ((row < 200 ? 1 : -1) * (x[row] - 5)) + (row < 400 ? 0 : 3) + noise);

        var changes = Causal.Fit(Table(("x", x[1..]), ("y", y))).Changes;

        Assert.Equal(200, Row(changes.Single(change => change.Kind == ChangeKind.Strength).Time), 5.0);
        Assert.Equal(400, Row(changes.Single(change => change.Kind == ChangeKind.Level).Time), 2.0);
    }

    [Fact]
    public void A_slow_rise_is_one_gradual_change()
    {
        double[] x = Normals(601, 1),
            y = Noisy(600, 2, (row, noise) => (Math.Tanh((row - 300) / 120.0) * x[row]) + (0.2 * noise));

        var change = Causal.Fit(Table(("x", x[1..]), ("y", y))).Changes[0];

        Assert.False(change.Abrupt);
        Assert.True(Row(change.Earliest) < 260 && Row(change.Latest) > 340);
        Assert.True(change.Before < -0.8 && change.After > 0.8);
    }

    [Theory]
    [InlineData(ChangeKind.Level, 10, 16)]
    [InlineData(ChangeKind.Volatility, 2, 8)]
    public void Levels_and_volatilities_are_in_the_datas_units(ChangeKind kind, double before, double after)
    {
        double[] x = Noisy(500, 3, (row, noise) =>
            kind == ChangeKind.Level ? (row < 200 ? before : after) + (2 * noise) : (row < 200 ? before : after) * noise
        );

        var change = Assert.Single(Causal.Fit(Table(("x", x))).Changes);

        Assert.Equal((kind, true), (change.Kind, change.Abrupt));
        Assert.Equal(200, Row(change.Time), 5.0);
        Assert.Equal(1, change.Before / before, 0.12);
        Assert.Equal(1, change.After / after, 0.12);
    }

    [Fact]
    public void A_constant_system_has_no_change_and_its_shocks_are_its_noise()
    {
        double[] x = Normals(401, 1, 0.6),
            noise = Normals(400, 2),
            y = Column(400, row => 5 + (2 * x[row]) + (3 * noise[row]));
        var table = Table(("x", x[1..]), ("y", y));

        var model = Causal.Fit(table);

        var path = model.Shocks(table)[1];
        Assert.Empty(model.Changes);
        Assert.True(double.IsNaN(path.Shocks[0]));
        Assert.All(Enumerable.Range(1, 399), row =>
        {
            Assert.Equal(y[row], path.Fitted[row] + path.Shocks[row], 1e-9);
            Assert.Equal(noise[row], path.Standardised[row], 0.4);
        });
    }

    private static int Row(string label) => int.Parse(label, CultureInfo.InvariantCulture) - 1;
}
