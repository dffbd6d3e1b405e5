using CsCheck;
using Driftgraph.Discovery.Moves;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Fitted;
using Driftgraph.Forecasting;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Features;

public class FeatureTests
{
    private static readonly Gen<Feature> Features = Gen.Select(Gen.Int[0, 4], Gen.Int[1, 6], Gen.Int[1, 9], Gen.Double[-2, 1])
        .Select(
            (kind, lag, width, knot) =>
                kind switch
                {
                    0 => Feature.Level,
                    1 => new Harmonic(14 + knot, lag, width % 2 == 0),
                    2 => new Lagged(0, lag),
                    3 => new Spread(0, lag, lag + width),
                    _ => new Bend(0, lag, width == 1 ? -Bend.Open : knot, width == 2 ? Bend.Open : knot + (0.3 * width)),
                }
        );

    /// <summary>Two recordings, with gaps in the response.</summary>
    private static readonly StandardisedData Short = new(
        SeriesTable.Stack([
            ("a", Chain(18, 1).Table.Map((column, row, value) => column == 2 && row % 5 == 3 ? double.NaN : value)),
            ("b", Chain(15, 2).Table),
        ])
    );

    [Fact]
    public void Filling_a_column_gives_the_value_of_each_row() => Seeded.Sample(Gen.Select(Features, Gen.Int[1, 40]), 200, test =>
        {
            var (feature, rows) = test;
            double[] series = Tabulated.Normals(rows + feature.Width, rows),
                clock = Tabulated.Column(rows, row => 700_000 + row),
                filled = new double[rows];

            feature.Fill(series, clock, filled);

            Assert.Equal(
                Tabulated.Column(rows, row => feature.Value(series.AsSpan(row, feature.Width), clock[row])),
                filled,
                Close
            );
        });

    [Fact]
    public void A_slope_is_the_derivative_as_all_rows_rise() =>
        Seeded.Sample(Gen.Select(Features.Where(feature => feature.HasCause), Gen.Int[1, 999]), 200, test =>
        {
            var (feature, rows) = (test.Item1, Tabulated.Normals(test.Item1.Width, test.Item2));

            double rise = feature.Value([.. rows.Select(value => value + 1e-7)], 0) - feature.Value(rows, 0);

            Assert.Equal(rise / 1e-7, feature.Slope(rows), 1e-6);
        });

    [Fact]
    public void A_feature_is_restored_from_its_description() =>
        Seeded.Sample(Features, 100, feature =>
            Assert.Equal(feature, feature.Kind.Restore(feature.Variable, feature.Lag, feature.Shape))
        );

    [Fact]
    public void A_column_reads_the_rows_that_its_lags_name()
    {
        var data = new StandardisedData(Tabulated.Table(("x", Tabulated.Normals(30, 1))));
        double[] x = data.Values(0).ToArray();

        Assert.Equal(x[13..18].Average(), FeatureColumn.Of(new Spread(0, 3, 7), data).Values[20], 1e-12);
        Assert.Equal(Math.Abs(x[18]) + x[18], 2 * FeatureColumn.Of(new Bend(0, 2, 0, Bend.Open), data).Values[20], 1e-12);
        Assert.Equal(Math.Sin(Math.Tau * 2 * 21 / 7.5), FeatureColumn.Of(new Harmonic(7.5, 2, true), data).Values[20], 1e-12);
    }

    [Fact]
    public void A_forecast_sees_a_feature_as_the_filter_does() =>
        Seeded.Sample(Gen.Select(Features, Gen.Int[20, 39]), 200, test =>
        {
            var (feature, row) = test;
            double[] series = Tabulated.Noisy(40, row, (at, noise) => at % 9 is 2 or 3 ? double.NaN : noise);
            var data = new StandardisedData(Tabulated.Table(("x", series)));
            var mechanism = Variable(0, Steady(), new Term(feature, 1, 0, 0, null));
            var state = new VariableState(data.Units[0][0], [.. data.Fillers[0][..row].Reverse()], [], []);

            var window = new Window(
                new FittedModel(
                    ["x"],
                    [
                        [mechanism],
                    ],
                    [],
                    []
                ),
                [state],
                data.Clock[row]
            );

            // The filter spares itself the doubt of a few rows in a wide feature.
            var column = FeatureColumn.Of(feature, data);
            double doubt = window.Doubts(mechanism, StateSpace.OfCoefficients(mechanism)).Sum(each => each.Size);
            Assert.Equal(column.Values[row], window[feature], 1e-12);
            Assert.Equal(column.Doubts[row], doubt, column.Doubts[row] == 0 && feature.Width >= 5 ? 0.25 : 1e-12);
        });

    [Fact]
    public void The_likelihood_of_every_kind_of_feature_is_that_of_the_dense_Gaussian()
    {
        var (data, drift) = (new StandardisedData(Chain(30, 1).Table), Autoregression.FirstOrder(8, 0.3));
        var mechanism = Variable(
            2,
            Steady(0.4),
            new(new Harmonic(5.5, 1, false), 0, 0.5, 0.1, drift),
            new(new Harmonic(5.5, 2, true), 0, 0.5, 0, null),
            new(new Bend(0, 0, -0.3, 0.8), 0.2, 0.3, 0, drift),
            new(new Spread(1, 1, 4), 0, 1, 0.05, drift)
        );

        // The dense Gaussian knows no doubts, so the rows before the recording are taken as known.
        FeatureColumn Certain(Feature feature) => FeatureColumn.Of(feature, data) with { Doubts = new double[data.Rows] };
        var design = new Design(mechanism, data.Response(mechanism.Effect), Certain);

        Assert.Equal(
            new DenseGaussian(data, mechanism).LogLikelihood,
            Likelihood.Of(design, [mechanism], LaneWidths.Widest)[0],
            1e-8
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void The_joint_screen_gives_the_exact_gain_of_each_further_term(int width)
    {
        const double Prior = 0.3;
        Feature[] offered =
        [
            new Harmonic(4.5, 1, true),
            new Lagged(Index("x1"), 0),
            new Bend(Index("x1"), 0, 0, Bend.Open),
            new Spread(Index("x4"), 1, 5),
            new Spread(Index("x4"), 2, 9),
        ];
        Term[] kept = [new(Feature.Level, 0, 1, 0.2, null), Drifting(Index("x2"))];
        Mechanism With(params int[] added) =>
            Variable(Index("x3"), Steady(0.7), [.. kept, .. added.Select(k => new Term(offered[k], 0, Prior, 0, null))]);
        double Evidence(params int[] added) => new DenseGaussian(Short, With(added)).LogLikelihood;
        var residuals = Residuals.Of(new Design(Short, With()), With(), (LaneWidth)width);

        var test = ((LaneWidth)width).Run(
            new JointScreen(residuals, With(), [.. offered.Select(feature => FeatureColumn.Of(feature, Short).Values)])
        );

        Assert.Equal(Evidence(3) - Evidence(), test[3].Gain(Prior), 1e-8);
        Assert.Equal(Evidence(1, 2) - Evidence(1), test.After(1, Prior, 2).Gain(Prior), 1e-8);
        Assert.Equal(Evidence(0, 3, 4) - Evidence(0, 3), test.After(3, Prior).After(0, Prior)[4].Gain(Prior), 1e-8);
    }

    private static int Index(string name) => Array.IndexOf(Short.Names, name);

    private static bool Close(double a, double b) => Math.Abs(a - b) < 1e-12;
}
