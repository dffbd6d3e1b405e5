using Driftgraph.Benchmarks;
using Driftgraph.Data;
using Driftgraph.Files;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Forecasting;

/// <summary>Known mechanisms in which x3 is never recorded: it is hidden, or has only a figure for each quarter.</summary>
public sealed class LatentTests : IDisposable
{
    // From February 2000 to April 2003, the first month of a quarter.
    private const int Rows = 39,
        Draws = 10_000;
    private const double Tolerance = 0.04;

    private static readonly Mechanism[] Mechanisms =
    [
        Variable(0, Steady(0.5), Constant(0, 0.3, 1), Constant(2, 1)),
        Variable(1, Steady(0.3), Constant(2, -0.8, 1)),
        Variable(2, Steady(), Constant(2, 0.8, 1)),
    ];

    private static readonly TimeAxis Months = TimeAxis.Dated([
        .. Enumerable.Range(0, Rows + 1).Select(month => new DateTime(2000, 1, 1).AddMonths(month)),
    ]);
    private static readonly SeriesTable Truth = Draw(Rows, 1, Mechanisms).Table;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_hidden_cause_is_inferred_from_new_rows_and_carried_into_forecasts()
    {
        var (model, exact) = Seen(figures: null);

        exact.AssertAt(2, Rows - 1, model.HiddenPaths()[0][Rows], Tolerance);
        Assert.All(model.Forecast(new() { Horizon = 3, Draws = Draws }).Values, value =>
            exact.AssertAt(value.Variable[1] - '1', Rows + value.Step - 1, value.Value, Tolerance)
        );

        // Nothing links x1 and x2 but the hidden cause.
        exact.Observe(1, Rows, [-4]);
        var nowcast = model.Forecast(
            new()
            {
                Given = new Dictionary<string, double> { ["x2"] = -4 },
                Draws = Draws,
            }
        );
        exact.AssertAt(0, Rows, nowcast["x1"], Tolerance);
        Assert.DoesNotContain(model.Effects().Responses, response => response.Cause != response.Effect);
    }

    [Fact]
    public void A_quarter_is_nowcast_from_its_months_so_far_and_one_that_is_not_yet_published_is_filled_in()
    {
        var (model, exact) = Seen(Figures(before: Rows - 2));

        var forecast = model.Forecast(
            new()
            {
                Horizon = 3,
                Fill = true,
                Draws = Draws,
            }
        );

        exact.AssertAt(2, Rows - 2, Assert.Single(forecast.Filled).Value, Tolerance, span: 3);
        exact.AssertAt(2, Rows + 1, forecast["x3", 1], Tolerance, span: 3);
        Assert.Equal(forecast["x3", 1], forecast["x3", 2]);
        exact.AssertAt(2, Rows + 4, forecast["x3", 3], Tolerance, span: 3);
    }

    [Fact]
    public void A_given_figure_informs_the_months_of_its_quarter()
    {
        var (model, exact) = Seen(Figures(before: Rows));
        exact.Observe(2, Rows + 1, [3], span: 3);

        var forecast = model.Forecast(
            new()
            {
                Given = new Dictionary<string, double> { ["x3"] = 3 },
                Horizon = 2,
                Draws = Draws,
            }
        );

        Assert.Equal(new Estimate(3, 3, 3), forecast["x3"]);
        exact.AssertAt(0, Rows + 1, forecast["x1", 2], Tolerance);
        exact.AssertAt(1, Rows, forecast["x2"], Tolerance);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Saving_between_updates_changes_nothing(bool quarterly)
    {
        var (start, rows) = Begin(quarterly ? Figures(before: Rows) : null);

        ModelFile.Save(start.Update(rows.Slice(0, 19)), scratch["model.json"]);
        var (split, whole) = (ModelFile.Load(scratch.Folder).Update(rows.Slice(19, Rows - 19)), start.Update(rows));

        Assert.Equal(whole.Forecast().Values.Select(value => value.Value), split.Forecast().Values.Select(value => value.Value));
    }

    /// <summary>The first quarter began before the rows, and has none.</summary>
    private static double[] Figures(int before) =>
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(row =>
                    row % 3 == 1 && row > 1 && row < before
                        ? Truth.Column(2)[(row - 2)..(row + 1)].ToArray().Average()
                        : double.NaN
                ),
        ];

    private static (CausalModel Model, JointNormal Exact) Seen(double[] figures)
    {
        var ((start, rows), exact) = (Begin(figures), new JointNormal(Mechanisms, Rows + 5));
        exact.Observe(0, 0, Truth.Column(0));
        exact.Observe(1, 0, Truth.Column(1));
        exact.Observe(2, 0, figures, span: 3);
        return (start.Update(rows), exact);
    }

    /// <summary>A model that has seen one row of zeros, and the rows that follow.</summary>
    private static (CausalModel Model, SeriesTable Rows) Begin(double[] figures)
    {
        var known = Oracle.AtRest(Mechanisms, Truth.Names);
        var (_, _, paths, state) = known.Fitted.Recordings[0];
        var fitted = known.Fitted with
        {
            Recordings =
            [
                new FittedRecording("", Months.Slice(0, 1), [.. paths[..2], paths[2] with { Latent = new([0], [0]) }], state),
            ],
            Aggregations = figures is null ? [] : new Dictionary<string, Aggregation> { ["x3"] = new(AggregationRule.Mean, 3) },
        };
        var graph = figures is not null
            ? known.Graph
            : known.Graph with
            {
                Variables = [.. known.Graph.Variables.Take(2)],
                Edges = [.. known.Graph.Edges.Where(estimate => estimate.Edge.Cause != "x3")],
                HiddenCauses = [new("x3", ["x1", "x2"])],
            };
        var rows = new SeriesTable(
            Truth.Names,
            [Truth.Column(0).ToArray(), Truth.Column(1).ToArray(), figures ?? new double[Rows]],
            Months.Slice(1, Rows)
        );
        return (new CausalModel(graph, fitted, FitMethod.Search, 1), rows);
    }
}
