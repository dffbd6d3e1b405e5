using System.Globalization;
using Driftgraph.Data;
using Driftgraph.Tests.Files;

namespace Driftgraph.Tests.Data;

public sealed class TimeAxisTests
{
    private const string Quarters = "2006-09-01 2006-12-01 2007-03-01 2007-06-01";

    [Fact]
    public void A_dated_axis_gives_dates_and_carries_them_on()
    {
        var axis = TimeAxis.Dated([new(2020, 1, 1), new(2020, 4, 1), new(2020, 7, 1)]);

        Assert.Equal((new DateTime(2020, 4, 1), new DateTime(2021, 1, 1)), (axis.Date(1), axis.Date(4)));
        Assert.Null(TimeAxis.Numbered(3).Date(1));
    }

    [Theory]
    [InlineData("1965Q2", "1965-04-01")]
    [InlineData("Q2 1965", "1965-04-01")]
    [InlineData("2Q65", "1965-04-01")]
    [InlineData("1965 2. Quartal", "1965-04-01")]
    [InlineData("1965-S2", "1965-07-01")]
    [InlineData("1965M04", "1965-04-01")]
    [InlineData("avril 1965", "1965-04-01")]
    [InlineData("1965 [YR1965]", "1965-01-01")]
    [InlineData("2020-W01", "2019-12-30")]
    [InlineData("2020年3月4日", "2020-03-04")]
    [InlineData("Wednesday, March 4th, 2020", "2020-03-04")]
    [InlineData("04MAR2020", "2020-03-04")]
    [InlineData("3/14/2020 12:30 AM", "2020-03-14 00:30")]
    [InlineData("20200304T181500", "2020-03-04 18:15")]
    [InlineData("2020-03-04T18:15:00.250Z", "2020-03-04 18:15:00.25")]
    [InlineData("14.03.2020 18:00 - 14.03.2020 19:00", "2020-03-14 18:00")]
    public void A_spelling_stands_for_the_start_of_its_period(string text, string start)
    {
        Assert.True(TimeText.TryParse(text, DateStyle.Auto, out var period));
        Assert.Equal(DateTime.Parse(start, CultureInfo.InvariantCulture), new DateTime(period.Start));
    }

    [Theory]
    [InlineData("2021-02-29")]
    [InlineData("1965Q5")]
    [InlineData("03/04/2020")]
    [InlineData("2020-03-04 25:00")]
    [InlineData("-2020")]
    public void What_is_no_date_or_could_be_two_is_not_read(string text) =>
        Assert.False(TimeText.TryParse(text, DateStyle.Auto, out _));

    [Theory]
    [InlineData(Quarters, "2007-09-01", "2007-12-01")]
    [InlineData("2023-11-30 2023-12-31 2024-01-31", "2024-02-29", "2024-03-31")]
    [InlineData("2023-12-29 2024-01-02 2024-01-03 2024-01-04", "2024-01-05", "2024-01-08")]
    [InlineData("2024-01-01 2024-01-08", "2024-01-15", "2024-01-22")]
    [InlineData("2024-01-01T23:30 2024-01-01T23:45", "2024-01-02T00:00:00", "2024-01-02T00:15:00")]
    public void Labels_continue_at_the_frequency_even_from_one_saved_row(string dates, string next, string after)
    {
        var time = Axis(dates);
        var restored = TimeAxis.FromData(time.Slice(time.Count - 1, 1).ToData());

        Assert.Equal((next, after), (time.Label(time.Count), time.Label(time.Count + 1)));
        Assert.Equal((next, after), (restored.Label(1), restored.Label(2)));
        Assert.Equal(time.Times, TimeAxis.FromData(time.ToData()).Times);
    }

    [Theory]
    [InlineData("2007Q1", 2)]
    [InlineData("2007", 2)]
    [InlineData("2007-01-15", 2)]
    [InlineData("2007-03-20", 2)]
    [InlineData("2", 1)]
    public void A_user_names_a_row_by_period_or_number(string text, int row) => Assert.Equal(row, Axis(Quarters).RowOf(text));

    [Theory]
    [InlineData("2005", "run from 2006-09-01 to 2007-06-01")]
    [InlineData("2007Q3", "outside the data")]
    [InlineData("5", "4 rows")]
    [InlineData("0", "outside the data")]
    [InlineData("soon", "neither a date nor a row number")]
    public void A_row_that_is_not_there_is_refused(string text, string fragment) =>
        Tables.AssertRefused(() => Axis(Quarters).RowOf(text), fragment);

    [Fact]
    public void Numbered_rows_keep_their_numbers()
    {
        var time = TimeAxis.Numbered(10).Slice(4, 3).Append(TimeAxis.Numbered(2), out int skipped);

        Assert.Equal(["5", "6", "7", "8", "9"], time.Labels());
        Assert.Equal((0, 1, "10"), (skipped, time.RowOf("6"), time.Label(5)));
    }

    [Fact]
    public void Appending_fills_skipped_periods_and_refuses_other_times()
    {
        var time = Axis(Quarters).Append(Axis("2008-03-01"), out int skipped);

        Assert.Equal(2, skipped);
        Assert.Equal(["2007-09-01", "2007-12-01", "2008-03-01"], time.Labels()[4..]);
        Tables.AssertRefused(() => Axis(Quarters).Append(Axis("2007-04-01"), out _), "run to 2007-06-01");
        Tables.AssertRefused(() => Axis(Quarters).Append(Axis("2007-07-01 2007-08-01"), out _), "quarterly");
        Tables.AssertRefused(() => Axis("2007-02-01 2007-01-01"), "row 2");
    }

    [Fact]
    public void Damaged_data_is_refused()
    {
        var data = Axis(Quarters).ToData();
        Assert.All(
            [
                data with
                {
                    Unit = "Eon",
                },
                data with
                {
                    Step = 0,
                },
                data with
                {
                    Times = ["soon"],
                },
                data with
                {
                    Times = ["2007", "2006"],
                },
            ],
            damaged => Assert.Throws<InputException>(() => TimeAxis.FromData(damaged))
        );
    }

    private static TimeAxis Axis(string dates) =>
        TimeAxis.Dated([.. dates.Split(' ').Select(date => DateTime.Parse(date, CultureInfo.InvariantCulture))]);
}
