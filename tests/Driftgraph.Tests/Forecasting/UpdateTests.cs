using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Forecasting;

public class UpdateTests
{
    private const int Fitted = 250;

    private static readonly SeriesTable Table = Draw(
        300,
        1,
        Variable(0, Volatile(), Constant(0, 0.6, 1)),
        Variable(1, Skewed, Drifting(0), Constant(0, 0.8, 2))
    ).Table;

    private static readonly CausalModel Model = Causal.Fit(Table.Slice(0, Fitted));

    [Fact]
    public void An_update_equals_filtering_the_longer_series_with_the_same_parameters()
    {
        var (before, after) = (Model.Fitted, Model.Update(Table.Slice(Fitted, 50)).Fitted);
        var data = new StandardisedData(Table.Slice(0, Fitted));
        double[] Whole(int v) =>
            [.. Table.Column(data.TableColumns[v]).ToArray().Select(before.Recordings[0].State[v].Units.Standardise)];
        FeatureColumn Column(Feature r) =>
            new(
                [
                    .. FeatureColumn.Of(r, data).Values,
                    .. Enumerable
                        .Range(Fitted, 50)
                        .Select(row => r.Value(r.HasCause ? Whole(r.Variable).AsSpan(row - r.LastLag, r.Width) : [], row + 1)),
                ],
                [.. FeatureColumn.Of(r, data).Doubts, .. new double[50]],
                FeatureColumn.Of(r, data).Steady
            );

        foreach (var mechanism in before.Mechanisms.SelectMany(own => own))
        {
            var (design, filter) = (
                new Design(mechanism, [double.NaN, .. Whole(mechanism.Effect)[1..]], Column),
                new MechanismFilter<Lanes1>(mechanism)
            );
            for (int row = 0; row < design.Rows; row++)
            {
                filter.Step(design, row);
            }

            var actual = after.Recordings[0].State[mechanism.Effect].Beliefs[
                Array.IndexOf(before.Mechanisms[mechanism.Effect], mechanism)
            ];

            // A spread's running sum starts afresh, which changes its last digit.
            Assert.Equal(Numbers(filter.State), Numbers(actual), (a, b) => Math.Abs(a - b) < 1e-13);
        }

        Assert.Equal(300, after.Recordings[0].Time.Count);
    }

    [Fact]
    public void Rows_may_come_together_or_one_by_one_gaps_and_all()
    {
        var rows = Table
            .Map((column, row, value) => (row + column) % 7 == 0 || row == 298 ? double.NaN : value)
            .Slice(Fitted, 50);

        var (together, oneByOne) = (
            Model.Update(rows),
            Enumerable.Range(0, 50).Aggregate(Model, (model, row) => model.Update(rows.Slice(row, 1)))
        );

        Assert.Equal(together.Coefficients()[0][280], oneByOne.Coefficients()[0][280]);
        Assert.Equal(together.Forecast()["x2"].Mean, oneByOne.Forecast()["x2"].Mean, 1e-9);
        Assert.Equal(Model.Coefficients()[0][100], together.Coefficients()[0][100]);
    }

    [Fact]
    public void Rows_in_other_units_get_a_warning()
    {
        var warnings = new List<string>();

        Model.Update(Table.Slice(Fitted, 5), onWarning: warnings.Add);
        Model.Update(
            Table.Map((column, _, value) => column == 1 ? value + 500 : value).Slice(Fitted, 5),
            onWarning: warnings.Add
        );

        Assert.Matches("'x2' .* Check their units", Assert.Single(warnings));
    }

    private static double[] Numbers(FilterState state) =>
        [
            .. state.Coefficients.Mean,
            .. state.Coefficients.Covariance.Packed,
            .. state.Volatility.Mean,
            .. state.Volatility.Covariance.Packed,
        ];
}
