using System.Globalization;
using Driftgraph.Data;
using Driftgraph.Files.Tables;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

/// <summary>Series that are recorded less often than the rows.</summary>
public sealed class MixedFrequencyTests
{
    private static readonly DateTime January = new(2020, 1, 1);
    private static readonly (string, string) Monthly = File("ip", 24, i => January.AddMonths(i));
    private static readonly (string, string) Quarterly = File("gdp", 8, i => January.AddMonths(3 * i));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_quarter_stands_in_its_last_month_as_the_mean_of_three(bool frequencyGiven)
    {
        var reading = Join(new() { Frequency = frequencyGiven ? "monthly" : null }, Quarterly, Monthly);
        var (time, quarters) = (reading.Table.Recordings[0].Time, reading.Table.AggregationOf(0));

        Assert.Equal([double.NaN, double.NaN, 1, double.NaN, double.NaN, 4], reading.Values()[..6]);
        Assert.Equal([0, 0, 3, 0, 0, 3], Enumerable.Range(21, 6).Select(row => quarters.RowsEndingAt(time, row)));
        Assert.Equal((new Aggregation(AggregationRule.Mean, 3), null), (quarters, reading.Table.AggregationOf(1)));
        Assert.Contains("'gdp' is quarterly, each figure the mean", reading.Summary(), StringComparison.Ordinal);
        Assert.Empty(reading.Remarks.Warnings);
    }

    [Theory]
    [InlineData("2020-03-01", 3, "2020-03-01")]
    [InlineData("2020-03-31", 3, "2020-03-01")]
    [InlineData("2020-02-15", 3, "2020-03-01")]
    [InlineData("2020-04-30", 3, "2020-04-01")]
    [InlineData("2020-01-01", 6, "2020-06-01")]
    [InlineData("2019-01-01", 12, "2019-12-01")]
    [InlineData("2020-04-01", 12, "2021-03-01")]
    [InlineData("2020-06-30", 12, "2020-06-01")]
    public void A_date_may_open_or_close_its_period(string first, int months, string row)
    {
        var start = DateTime.Parse(first, CultureInfo.InvariantCulture);
        DateTime Date(int i) => start.Day > 28 ? start.AddDays(1).AddMonths(months * i).AddDays(-1) : start.AddMonths(months * i);
        var reading = Join(new(), File("gdp", 8, Date), Monthly);

        Assert.Equal((row, months), FirstFigure(reading));
        Assert.Equal(8, reading.Values().Count(double.IsFinite));
    }

    [Fact]
    public void Months_end_on_their_last_trading_day_and_days_on_their_last_hour()
    {
        var (goodFriday, first) = (new DateTime(2024, 3, 29), new DateTime(2024, 3, 1));
        DateTime[] days =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(i => first.AddDays(i))
                .Where(day => day != goodFriday && !Frequency.IsWeekend(day.Ticks)),
        ];
        var trading = Join(new(), File("cpi", 6, first.AddMonths), File("price", days.Length, i => days[i]));
        var hourly = Join(new(), File("rain", 6, i => first.AddDays(i)), File("flow", 100, i => first.AddHours(i)));

        Assert.Equal(("2024-03-28", 20), FirstFigure(trading));
        Assert.Equal(days.Length, trading.Table.Rows);
        Assert.Equal(("2024-03-01T23:00:00", 24), FirstFigure(hourly));
    }

    [Fact]
    public void Weeks_do_not_nest_in_months_or_say_on_which_day_they_end()
    {
        var weekly = File("claims", 60, i => January.AddDays(7 * i));

        AssertRefused(() => Join(new(), weekly, Monthly), "claims.csv is weekly", "ip.csv is monthly");
        AssertRefused(() => Join(new(), weekly, File("price", 99, i => January.AddDays(i))), "--frequency daily");
    }

    [Fact]
    public void A_year_that_names_two_does_not_say_when_it_ends()
    {
        string years = string.Concat(Enumerable.Range(15, 7).Select(year => $"|20{year}-{year + 1},{year % 4}"));

        AssertRefused(() => Join(new(), ("tax.csv", $"year,tax{years}"), Monthly), "tax.csv is annual");
    }

    [Fact]
    public void A_long_table_may_list_quarters_for_one_series_and_months_for_another()
    {
        var quarters = Enumerable.Range(0, 8).Select(i => $"|gdp,{2020 + (i / 4)}-Q{1 + (i % 4)},{i % 3}");
        var months = Enumerable.Range(0, 24).Select(i => $"|ip,{January.AddMonths(i):yyyy-MM},{i % 5}");
        var reading = Read($"series,period,value{string.Concat(quarters.Concat(months))}", new() { Pivot = "series" });

        Assert.Equal(("2020-03-01", 3), FirstFigure(reading));
        Assert.Empty(reading.Remarks.Warnings);
    }

    [Fact]
    public void The_rule_is_chosen_by_name_or_pattern()
    {
        TableReading With(params string[] rules) =>
            Join(
                new() { Aggregate = rules, Frequency = "monthly" },
                Quarterly,
                File("debt", 8, i => January.AddMonths(3 * i)),
                Monthly
            );
        static IEnumerable<AggregationRule?> Rules(TableReading reading) =>
            Enumerable.Range(0, 3).Select(column => reading.Table.AggregationOf(column)?.Rule);

        Assert.Equal([AggregationRule.Sum, AggregationRule.Last, null], Rules(With("sum", "d*=last")));
        Assert.Equal([null, AggregationRule.Mean, null], Rules(With("gdp=none")));
        Assert.Equal(1, With("gdp=none").Values()[0]);
        AssertRefused(() => With("gdp=summ"), "Did you mean 'sum'?");
        AssertRefused(() => With("ip=sum"), "'ip' does not have one figure");
        Join(new() { Aggregate = ["sum"] }, Monthly).Remarks.Warnings.AssertMentions("changes nothing");
    }

    [Theory]
    [InlineData("100", true)]
    [InlineData("001", true)]
    [InlineData("010", false)]
    [InlineData("111", false)]
    public void A_quarterly_column_among_months_is_recognised_if_it_is_plain_and_else_on_request(string filled, bool plain)
    {
        string text =
            "date,gdp,ip"
            + string.Concat(
                Enumerable
                    .Range(0, 48)
                    .Select(i => $"|{January.AddMonths(i):yyyy-MM},{(filled[i % 3] == '1' ? i / 3 % 5 : null)},{i % 7}")
            );
        var (unasked, asked) = (Read(text), Read(text, new() { Aggregate = ["gdp=mean"] }));

        Assert.Equal(plain, unasked.Table.AggregationOf(0) is not null);
        Assert.Equal(
            !plain,
            DataAdvice.For(unasked.Table).Any(advice => advice.Contains("--aggregate", StringComparison.Ordinal))
        );
        Assert.Equal(("2020-03-01", 3), FirstFigure(asked));
        Assert.Null(Read(text, new() { Columns = ["gdp"] }).Table.AggregationOf(0));
    }

    [Fact]
    public void A_transform_works_between_periods_and_carries_on_into_new_rows()
    {
        var table = Join(new() { Transform = ["gdp=diff"], Until = "2021-10" }, Quarterly, Monthly).Table;
        var ending = new Continuation(table.Names, table.Recordings[0].Time, table.Transforms)
        {
            Aggregations = table.Aggregations,
        };
        var added = Read("date,gdp,ip|2021-11,70,1|2021-12,,2|2022-01,,3", earlier: ending);

        Assert.Equal([3, 5, 7, 9, 11, 13], table.Column(0).ToArray().Where(double.IsFinite));
        Assert.Equal([double.NaN, 70 - 49, double.NaN], added.Values());
        Assert.Equal(table.AggregationOf(0), added.Table.AggregationOf(0));
        Assert.Equal(100 * (25 - 1), Join(new() { Transform = ["gdp=yoy"] }, Quarterly, Monthly).Values()[14]);
        AssertRefused(() => Read("date,gdp,ip|2021-11,70,1|2021-12,71,2", earlier: ending), "line 3", "second figure");
        AssertRefused(
            () => Read("date,gdp,ip|2021-07,49,|2021-11,,1", earlier: ending),
            "'gdp' a figure at 2021-09-01",
            "fit again"
        );
    }

    [Fact]
    public void Periods_survive_a_slice_a_choice_of_columns_and_a_stack()
    {
        var table = Join(new(), Quarterly, Monthly).Table;
        var part = table.Slice(2, 10).Select([1, 0]);
        var stack = SeriesTable.Stack([("a", part), ("b", part)]);

        Assert.Equal(3, stack.AggregationOf(1).RowsEndingAt(stack.Recordings[1].Time, 0));
        Assert.Empty(table.Select([1]).Aggregations);
        var summed = Join(new() { Aggregate = ["sum"] }, Quarterly, Monthly).Table;
        AssertRefused(() => SeriesTable.Stack([("a", table), ("b", summed)]), "'gdp'", "recording 'b'");
    }

    [Fact]
    public void Inspect_counts_missing_periods_and_not_rows()
    {
        using var scratch = new Scratch();
        string Save((string Name, string Text) file) => scratch.Write(file.Name, file.Text.Replace('|', '\n'));
        string quarters = Save(File("gdp", 7, i => January.AddMonths(3 * i)));
        var gdp = Tool.Run("inspect", quarters, Save(Monthly), "--aggregate", "sum", "--json").Json().GetProperty("variables")[0];

        Assert.Equal(
            ["1", "quarterly", "sum"],
            "missing frequency aggregate".Split(' ').Select(name => $"{gdp.GetProperty(name)}")
        );
    }

    /// <summary>A file of one series, whose values are the squares from one.</summary>
    private static (string Name, string Text) File(string name, int rows, Func<int, DateTime> date) =>
        (
            $"{name}.csv",
            $"date,{name}" + string.Concat(Enumerable.Range(0, rows).Select(i => $"|{date(i):s},{(i + 1) * (i + 1)}"))
        );

    private static (string Row, int Rows) FirstFigure(TableReading reading)
    {
        var (time, row) = (reading.Table.Recordings[0].Time, Array.FindIndex(reading.Values(), double.IsFinite));
        return (time.Label(row), reading.Table.AggregationOf(0).RowsEndingAt(time, row));
    }
}
