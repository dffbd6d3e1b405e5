using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class WarningTests
{
    [Fact]
    public void A_season_a_missing_lag_and_a_hidden_cause_each_get_a_warning()
    {
        static string Warnings(SeriesTable table, int? lags = null) =>
            string.Join('\n', Causal.FindGraph(table, new FitOptions { Lags = lags, Seasons = [] }).Warnings);
        var noise = Draw(500, 11, Variable(0, Steady()), Variable(1, Steady())).Table;
        var lagged = Draw(500, 12, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 0.6, 3))).Table;
        var hidden = Draw(
            500,
            13,
            [Variable(0, Steady()), .. Enumerable.Range(1, 3).Select(v => Variable(v, Steady(), Constant(0, 1)))]
        )
            .Table.Select([1, 2, 3]);

        Assert.Equal("", Warnings(noise));
        Assert.Matches(
            @"'x2' repeats about every 1(1\.9|2|2\.\d) rows",
            Warnings(noise.Map((column, row, value) => value + (column * Math.Sin(row * Math.PI / 6))))
        );
        Assert.Matches("in 'x2' follows 'x1' at lag 3.*--lags 3", Warnings(lagged, 1));
        Assert.Matches("'x2', 'x3' and 'x4' .* hidden common cause", Warnings(hidden, 0));
        Assert.Matches(
            "'x1' and 'x2' are large at the same times",
            Warnings(noise.Map((_, row, value) => row % 7 == 0 || row % 11 == 0 ? 5 * value : value), 0)
        );
    }
}
