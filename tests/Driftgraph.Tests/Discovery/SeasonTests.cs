using Driftgraph.Features;
using Driftgraph.Files;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Discovery;

public class SeasonTests
{
    private const int Days = 140;

    /// <summary>One shop closes at weekends, and the other on Sundays.</summary>
    private static readonly Lazy<CausalModel> Shops = new(() =>
        Causal.Fit(
            Table(
                Every(24, Days),
                ("a", Noisy(Days, 1, (row, z) => row % 7 >= 5 ? 0 : Math.Round(50 + (7 * z)))),
                ("b", Noisy(Days, 2, (row, z) => row % 7 == 6 ? 0 : Math.Max(0, Math.Round(3 + (1.5 * z)))))
            )
        )
    );

    [Fact]
    public void A_sharp_season_takes_few_states_and_keeps_its_shape_through_a_model_file()
    {
        const int Rows = 24 * 25;
        static double Rush(int row) => row % 24 == 8 ? 10 : 0;
        using var scratch = new Scratch();
        var table = Table(
            Every(1, Rows),
            ("a", Noisy(Rows, 1, (row, noise) => Rush(row) + (0.5 * noise))),
            ("b", Noisy(Rows, 2, (row, noise) => Rush(row + 23) + (0.5 * noise)))
        );

        ModelFile.Save(Causal.Fit(table), scratch["model.json"]);
        var model = ModelFile.Load(scratch["model.json"]);
        var forecast = model.Forecast(new() { Horizon = 24 });

        Assert.Empty(model.Graph.Chosen());
        Assert.All(model.Fitted.Mechanisms, own => Assert.Single(own[0].Terms, term => term.Feature is SeasonalProfile));
        Assert.All(model.Fitted.Mechanisms, own => Assert.InRange(own[0].Terms.Length, 1, 8));
        Assert.All(Enumerable.Range(0, 24), hour => Assert.Equal(Rush(hour), forecast["a", hour + 1].Mean, 0.4));
    }

    [Fact]
    public void A_day_and_a_week_are_both_found_and_forecast_and_earn_no_link()
    {
        const int Hours = 4 * 168;
        static double Pattern(int row) => (2 * Wave(row, 24)) + Wave(row + 2, 12) + (1.5 * Wave(row, 168));

        var model = Causal.Fit(
            Table(
                Every(1, Hours),
                ("a", Noisy(Hours, 1, (row, z) => Pattern(row) + (0.5 * z))),
                ("b", Noisy(Hours, 2, (row, z) => Pattern(row - 2) + (0.5 * z)))
            )
        );

        Assert.Empty(model.Graph.Chosen());
        Assert.All(model.Graph.Variables, variable =>
            Assert.Equal([(24, "day"), (168, "week")], variable.Seasons.Select(season => (season.Period, season.Cycle)))
        );
        AssertForecast(model, "a", Hours, 100, Pattern, 0.3);
    }

    [Fact]
    public void A_year_of_weeks_keeps_its_phase()
    {
        const int Weeks = 260;
        static double Pattern(int row) => 10 * Wave(row, 365.2425 / 7);

        var model = Causal.Fit(
            Table(
                Every(168, Weeks, from: 72),
                ("a", Noisy(Weeks, 1, (row, z) => Pattern(row) + z)),
                ("b", Noisy(Weeks, 2, (row, z) => Pattern(row - 3) + z))
            )
        );

        var season = Assert.Single(model.Graph.Variable("a").Seasons);
        Assert.Empty(model.Graph.Chosen());
        Assert.Equal(("year", 52.18, false), (season.Cycle, Math.Round(season.Period, 2), season.Drifting));
        AssertForecast(model, "a", Weeks, 110, Pattern, 0.5);
    }

    [Fact]
    public void A_period_that_no_calendar_gives_is_found_across_gaps()
    {
        static double Pattern(int row) => 2 * Wave(row, 11.3);

        var model = Causal.Fit(Table(("a", Noisy(300, 1, (row, z) => row % 13 == 5 ? double.NaN : Pattern(row) + (0.5 * z)))));

        var season = Assert.Single(model.Graph.Variables[0].Seasons);
        Assert.Equal((11.3, null), (Math.Round(season.Period, 1), season.Cycle));
        AssertForecast(model, "a", 300, 12, Pattern, 0.4);
    }

    [Fact]
    public void A_season_that_changes_is_forecast_as_it_now_is()
    {
        static double Pattern(int row) => (1 + (row / 100.0)) * Wave(row + (row / 150.0), 7);

        var model = Causal.Fit(Table(Every(24, 350), ("a", Noisy(350, 1, (row, z) => Pattern(row) + (0.4 * z)))));

        Assert.True(Assert.Single(model.Graph.Variables[0].Seasons).Drifting);
        AssertForecast(model, "a", 350, 7, Pattern, 0.7);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void Two_readings_a_day_have_a_season_at_whatever_hours(int hour)
    {
        static double Pattern(int row) => row % 2 == 0 ? -3 : 3;

        var model = Causal.Fit(
            Table(Every(12, 80, from: hour), ("a", Noisy(80, 1, (row, z) => Pattern(row) + z))),
            new() { Seasons = [2] }
        );

        AssertForecast(model, "a", 80, 40, Pattern, 0.4);
    }

    [Fact]
    public void Recordings_that_start_on_different_days_share_their_week()
    {
        static double Pattern(int day) => 3 * Wave(day, 7);
        static (string, SeriesTable) From(int day) =>
            (
                $"from {day}",
                Table(Every(24, 42, from: 24 * day), ("a", Noisy(42, day, (row, z) => Pattern(day + row) + (0.5 * z))))
            );

        var model = Causal.Fit(SeriesTable.Stack([From(1), From(4), From(62)]));

        Assert.Equal(
            ("week", false),
            model.Graph.Variables[0].Seasons.Select(season => (season.Cycle, season.Drifting)).Single()
        );
        AssertForecast(model, "a", 62 + 42, 7, Pattern, 0.4);
    }

    [Fact]
    public void Options_impose_a_season_or_forbid_all()
    {
        var table = Table(Every(24, 70), ("a", Noisy(70, 1, (row, z) => (3 * Wave(row, 7)) + z)));
        double[] Periods(double[] asked) =>
            [.. Causal.FindGraph(table, new() { Seasons = asked }).Variables[0].Seasons.Select(season => season.Period)];

        Assert.Equal([7], Periods(null));
        Assert.Equal([7, 9.5], Periods([9.5, 7]));
        Assert.Empty(Periods([]));
    }

    [Fact]
    public void Closed_days_are_forecast_as_exactly_zero()
    {
        var forecast = Shops.Value.Forecast(new() { Horizon = 14 });

        int[] Closed(string shop) => [.. Enumerable.Range(1, 14).Where(step => forecast[shop, step] == default)];
        Assert.Empty(Shops.Value.Graph.Chosen());
        Assert.Equal([6, 7, 13, 14], Closed("a"));
        Assert.Equal([7, 14], Closed("b"));
        Assert.Equal(50, forecast["a"].Mean, 4.0);
    }

    [Fact]
    public void A_day_on_which_a_shop_has_since_opened_is_no_longer_certain()
    {
        var week = Table(Every(24, 7, from: 24 * Days), ("a", [50, 50, 50, 50, 50, 30, 0]), ("b", [3, 2, 4, 3, 3, 2, 0]));

        var forecast = Shops.Value.Update(week).Forecast(new() { Horizon = 7 });

        Assert.InRange(forecast["a", 6].Mean, 0.01, 30);
        Assert.Equal(default, forecast["a", 7]);
    }

    [Fact]
    public void A_weekday_that_a_rare_event_has_missed_by_chance_stays_open()
    {
        var model = Causal.Fit(Table(Every(24, Days), ("a", Column(Days, row => row is 9 or 31 or 58 or 100 or 121 ? 1 : 0))));

        Assert.All(model.Forecast(new() { Horizon = 7 }).Values, day => Assert.InRange(day.Value.Mean, 0.005, 0.2));
    }

    private static double Wave(double row, double period) => Math.Sin(Math.Tau * row / period);

    private static void AssertForecast(
        CausalModel model,
        string variable,
        int row,
        int horizon,
        Func<int, double> truth,
        double tolerance
    ) =>
        Assert.All(
            model.Forecast(new() { Horizon = horizon, Draws = 500 }).Values.Where(value => value.Variable == variable),
            value => Assert.Equal(truth(row + value.Step - 1), value.Value.Mean, tolerance)
        );
}
