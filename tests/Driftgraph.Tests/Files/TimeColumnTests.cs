using Driftgraph.Files;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public sealed class TimeColumnTests
{
    [Theory]
    [InlineData("year", "1990|1991|1992", "annual", "1992-01-01")]
    [InlineData("year", "1998-99|1999-00|2000-01", "annual", "2000-01-01")]
    [InlineData("obs", "1957:03|1957:04|1958:01", "quarterly", "1958-01-01")]
    [InlineData("obs", "1957:02|1957:03|1957:04", "monthly", "1957-04-01")]
    [InlineData("date", "Nov-49|Dec-49|Jan-50", "monthly", "1950-01-01")]
    [InlineData("date", "2021-01-29|2021-02-26|2021-03-31", "monthly", "2021-03-31")]
    [InlineData("date", "20240103|20240104|20240105|20240109", "business-daily", "2024-01-09")]
    [InlineData("date", "2024-03-15|2024-03-22|2024-03-28|2024-04-05", "weekly", "2024-04-05")]
    [InlineData("date", "2024-03-09 00:00-05:00|2024-03-10 00:00-05:00|2024-03-11 00:00-04:00", "daily", "2024-03-11")]
    [InlineData("time", "2024-03-31T01:00+01:00|2024-03-31T03:00+02:00|2024-03-31T04:00+02:00", "hourly", "2024-03-31T02:00:00")]
    [InlineData("Date;Time", "13/03/2004;23.00.00|14/03/2004;00.00.00", "hourly", "2004-03-14T00:00:00")]
    [InlineData("date;hour", "2020-01-01;23|2020-01-01;24|2020-01-02;1", "hourly", "2020-01-02T01:00:00")]
    [InlineData("year;quarter", "1990;3|;4|1991;1", "quarterly", "1991-01-01")]
    [InlineData("year;doy", "2020;365|2020;366|2021;1", "daily", "2021-01-01")]
    [InlineData("year;month;day;hour;minute", "2020;1;1;0;30|2020;1;1;0;45|2020;1;1;1;0", "15min", "2020-01-01T01:00:00")]
    [InlineData("timestamp", "1700000000|1700000061|1700000120", "1min", "2023-11-14T22:15:20")]
    [InlineData("Time (s)", "0|0,72|1,44", "0.72", "1.44")]
    [InlineData("clock", "00:00:58|00:00:59|00:01:00", "1", "60")]
    [InlineData("time", "23:00:00|24:00:00|25:00:00", "3600", "90000")]
    [InlineData("run", "0 days 12:00:00|1 days 00:00:00|1 day, 12:00:00", "43200", "129600")]
    [InlineData("t", "-1 days +23:59:58|-0:00:01|0:00:00", "1", "0")]
    [InlineData("week", "202251|202252|202301", "weekly", "2023-01-02")]
    [InlineData("week", "202301|202302|202303", "weekly", "2023-01-16")]
    [InlineData("ISO_Year_Week", "2023-01|2023-02|2023-03", "weekly", "2023-01-16")]
    [InlineData("sales week", "202301|202302|202303", "weekly", "2023-01-16")]
    [InlineData("KW", "52/2020|53/2020|01/2021", "weekly", "2021-01-04")]
    [InlineData("Woche", "KW 52 2022|KW 1 2023", "weekly", "2023-01-02")]
    [InlineData("yyww", "2251|2252|2301", "weekly", "2023-01-02")]
    [InlineData("date", "202235|202236|202237", "weekly", "2022-09-12")]
    [InlineData("period", "2022.51|2022.52|2023.01", "weekly", "2023-01-02")]
    [InlineData("aaaass", "202251|202252|202301", "weekly", "2023-01-02")]
    [InlineData("epiweek", "202251|202252|202301", "weekly", "2023-01-01")]
    [InlineData("year;week", "2014;52|2014;53|2015;1", "weekly", "2015-01-04")]
    [InlineData("week", "202,251|202,252|202,301", "weekly", "2023-01-02")]
    [InlineData("date", "20.240.130|20.240.131|20.240.201", "daily", "2024-02-01")]
    [InlineData("week", "1|2|3", "1", "3")]
    [InlineData("date", "202301|202302|202303", "monthly", "2023-03-01")]
    [InlineData("year", "2019-20|2020-21|2021-22", "annual", "2021-01-01")]
    [InlineData("time", "2001.50|2002.50|2003.50", "1", "2003.5")]
    public void The_frequency_is_found(string heading, string times, string frequency, string end)
    {
        var reading = Read($"{heading};a|{times.Replace("|", ";7|", StringComparison.Ordinal)};8");

        Assert.Equal((frequency, end, 0), (reading.Frequency.ToString(), reading.End, reading.Table.Gaps));
        Assert.Equal(["a"], reading.Table.Names);
    }

    [Fact]
    public void A_week_that_no_calendar_has_is_refused() =>
        AssertRefused(() => Read("week,a|202251,1|202252,2|202300,3|202301,4"), "line 4", "'202300'");

    [Fact]
    public void Durations_that_go_up_and_down_do_not_reorder_the_rows() =>
        Assert.Equal([1, 2, 3, 4], Read("sleep,a|7:30:00,1|26:10:00,2|6:45:00,3|8:00:00,4").Values());

    [Theory]
    [InlineData(",date,a|4,2020-01-01,1|9,2020-01-02,5|7,2020-01-03,2")]
    [InlineData(",Unnamed: 0,date,a|0,4,2020-01-01,1|1,9,2020-01-02,5|2,7,2020-01-03,2")]
    [InlineData("date,index,a|2020-01-01,0,1|2020-01-02,1,5|2020-01-03,2,2")]
    [InlineData("a,__index_level_0__|1,30|5,7|2,9")]
    [InlineData("date,a,|2020-01-01,1,4|2020-01-02,5,9|2020-01-03,2,16")]
    [InlineData(",a|2,1|1,5|0,2")]
    [InlineData(",a|3,1|40,5|41,2")]
    public void A_row_index_is_no_series_and_does_not_reorder_the_rows(string text)
    {
        Assert.Equal(["a"], Read(text).Table.Names);
        Assert.Equal([1, 5, 2], Read(text).Values());
    }

    [Fact]
    public void An_index_is_kept_on_request_and_a_series_called_index_always()
    {
        Assert.Equal([4, 9], Read(",date,a|4,2020-01-01,1|9,2020-01-02,5", new() { Columns = ["x1"] }).Values());
        Assert.Equal(["index", "a"], Read("date,index,a|2020-01-01,100,1|2020-01-02,101,5").Table.Names);
    }

    [Fact]
    public void Fractions_among_percentages_get_a_warning() =>
        Read("a,b|5.2%,1|0.05,2|4.9%,3").Remarks.Warnings.AssertMentions("'0.05' (line 3) may be fractions");

    [Fact]
    public void Skipped_periods_become_gaps()
    {
        var reading = Read("date,a|2020-01-31,1|2020-04-30,4|2020-05-31,5");

        Assert.Equal(["2020-01-31", "2020-02-29", "2020-03-31", "2020-04-30", "2020-05-31"], reading.Labels());
        Assert.Equal([1, double.NaN, double.NaN, 4, 5], reading.Values());
        reading.Remarks.Notes.AssertMentions("2 skipped periods became gaps, first 2020-02-29");
    }

    [Fact]
    public void Uneven_times_stay_as_they_are_with_a_warning()
    {
        const string Text = "date,a|2020-01-01,1|2020-01-02,2|2020-01-03,3|2020-02-15,4";

        Assert.Equal([1, 2, 3, 4], Read(Text).Values());
        Read(Text).Remarks.Warnings.AssertMentions("furthest apart on line 4 and line 5");
        Assert.Equal(46, Read(Text, new() { Frequency = "daily" }).Table.Rows);
        AssertRefused(() => Read(Text, new() { Frequency = "monthly" }), "line 2 and line 3");
    }

    [Theory]
    [InlineData(DateStyle.DayFirst, "2020-03-01")]
    [InlineData(DateStyle.MonthFirst, "2020-01-03")]
    public void An_option_decides_what_the_dates_cannot(DateStyle style, string end) =>
        Assert.Equal(
            end,
            TableFile.Read(Fixture("Faulty", "ambiguous-dates.csv"), new() { Dates = style }).Recordings[0].Time.Label(2)
        );

    [Fact]
    public void Business_days_can_be_asked_of_a_file_that_lists_empty_weekends() =>
        Assert.Equal(
            ["2024-01-05", "2024-01-08"],
            Read("date,a|2024-01-05,1|2024-01-06,.|2024-01-07,.|2024-01-08,2", new() { Frequency = "business-daily" }).Labels()
        );

    [Fact]
    public void Times_that_cannot_be_read_are_warned_of() =>
        Read("date,a|spring,1|summer,2").Remarks.Warnings.AssertMentions("'spring' in column 'date' is not a known spelling");
}
