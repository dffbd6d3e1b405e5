using Driftgraph.Data;
using Driftgraph.Files;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

/// <summary>Choosing columns and dates, transforming, joining, grouping and continuing.</summary>
public sealed class SelectionTests
{
    private const double NaN = double.NaN;
    private const string Macro = "date,GDP,Rate,note|transform,5,2,|2019Q3,100,1,a|2019Q4,110,3,b|2020Q1,121,2,c|2020Q2,242,6,d";

    [Fact]
    public void Columns_are_found_regardless_of_case_and_a_typo_gets_a_suggestion()
    {
        Assert.Equal(["Rate", "GDP"], Read(Macro, new() { Columns = ["rate, g*"] }).Table.Names);
        AssertRefused(() => Read(Macro, new() { Columns = ["rates"] }), "Did you mean 'Rate'?");
        AssertRefused(() => Read(Macro, new() { Columns = ["note"] }), "holds text", "line 3");
    }

    [Fact]
    public void A_series_is_found_by_a_name_with_a_comma_or_by_its_code()
    {
        const string Text = "Name,Code,2001,2002,2003|\"Korea, Rep.\",KOR,1,2,3|Chile,CHL,4,5,6|Peru,PER,7,8,9";
        Assert.Equal(["Korea, Rep.", "Peru"], Read(Text, new() { Columns = ["korea, rep.", "per"] }).Table.Names);
    }

    [Fact]
    public void The_files_own_codes_are_applied_on_request()
    {
        var reading = Read(Macro, new() { Transform = ["codes"] });

        Assert.Equal([Math.Log(1.1), Math.Log(1.1), Math.Log(2)], reading.Values(0), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([2, -1, 4], reading.Values(1));
        reading.Remarks.Notes.AssertMentions("left out 1 row without values at the start");
        Read(Macro).Remarks.Warnings.AssertMentions("--transform codes");
        Assert.Equal([3, 2, 6], Read(Macro, new() { Transform = ["codes", "rate=none"], Since = "2019Q4" }).Values(1));
    }

    [Fact]
    public void A_range_takes_whole_periods_and_earlier_rows_still_feed_a_transform()
    {
        Assert.Equal([100, 110], Read(Macro, new() { Until = "2019" }).Values());
        Assert.Equal([11, 121], Read(Macro, new() { Since = "2020", Transform = ["diff"] }).Values());
        AssertRefused(() => Read(Macro, new() { Since = "2021" }), "from 2019-07-01 to 2020-04-01");
    }

    [Fact]
    public void Files_are_joined_on_their_periods_and_named_where_headings_clash()
    {
        var reading = Join(
            new(),
            ("milk.csv", "Date,Value|2020-01-31,1|2020-02-29,2|2020-03-31,3"),
            ("butter.csv", "Date,Value,Stock|2020-03,30,7|2020-02,20,6|2020-04,40,8")
        );

        Assert.Equal(["milk", "butter.Value", "Stock"], reading.Table.Names);
        Assert.Equal([1, 2, 3, NaN], reading.Values(0));
        Assert.Equal([NaN, 20, 30, 40], reading.Values(1));
    }

    [Fact]
    public void Files_whose_periods_do_not_nest_or_without_times_are_not_joined()
    {
        var monthly = ("m.csv", "date,a" + string.Concat(Enumerable.Range(1, 8).Select(month => $"|2020-0{month},{month % 3}")));
        var fifths = ("f.csv", "date,b|2020-01,1|2020-06,2|2020-11,1|2021-04,3|2021-09,2|2022-02,1");

        AssertRefused(() => Join(new(), monthly, fifths), "m.csv is monthly", "f.csv is 5mo", "--frequency monthly");
        AssertRefused(() => Join(new(), monthly, ("u.csv", "c|1|5")), "u.csv has no time column");
        Assert.Equal(26, Join(new() { Frequency = "monthly" }, monthly, fifths).Table.Rows);
    }

    [Fact]
    public void A_column_or_the_files_can_tell_recordings_apart()
    {
        var byColumn = Read("subject,t,a|1,1,5|2,1,8|1,2,6|2,2,9|1,3,4", new() { Group = "subject" }).Table;
        var byFile = Join(new() { Group = "file" }, ("one.csv", "a,b|5,1|6,1|4,2"), ("two.csv", "b,a|1,8|3,9")).Table;

        Assert.All([byColumn, byFile], table => Assert.Equal([5, 6, 4, 8, 9], table.Column(0).ToArray()));
        Assert.All([byColumn, byFile], table => Assert.Equal([3, 2], table.Recordings.Select(recording => recording.Rows)));
    }

    [Theory]
    [InlineData("place", "a a a a b b b b c c c c", false, true)]
    [InlineData("k", "1 1 1 1 2 2 2 2 3 3 3 3", false, true)]
    [InlineData("subject_id", "17 17 17 17 17 17 17 17 4 4 4 4", true, true)]
    [InlineData("era", "a a a a b b b b c c c c", true, false)]
    [InlineData("place", "a a a a b b b b a a a a", false, false)]
    [InlineData("valve", "0 0 0 0 0 0 1 1 1 1 1 1", false, false)]
    [InlineData("failures", "0 0 0 0 0 0 0 1 2 2 2 2", false, false)]
    public void A_column_that_seems_to_name_stacked_recordings_gets_advice(string name, string cells, bool dated, bool advised)
    {
        string text =
            $"{(dated ? "date," : "")}{name},x"
            + string.Concat(cells.Split(' ').Select((cell, i) => $"|{(dated ? $"2020-01-{i + 10}," : "")}{cell},{i * i % 7}"));
        bool Advises(TableOptions options) =>
            Read(text, options).Remarks.Warnings.Exists(warning => warning.Contains($"--group {name}", StringComparison.Ordinal));

        Assert.Equal((advised, false), (Advises(new()), Advises(new() { Group = name })));
    }

    [Fact]
    public void A_long_table_is_pivoted()
    {
        var table = TableFile.Read(Fixture("Faulty", "panel.csv"), new() { Pivot = "country" });

        Assert.Equal(["Chile", "Peru"], table.Names);
        Assert.Equal([6.5, 7.5, 8.5], table.Column(1));
    }

    [Fact]
    public void A_single_new_row_is_dated_ordered_and_transformed_like_the_earlier_ones()
    {
        var reading = Read(
            "rate,gdp,date|,300,10/1/2020",
            earlier: Ending(Read(Macro, new() { Transform = ["gdp=diff:2"] }).Table)
        );

        Assert.Equal(["GDP", "Rate"], reading.Table.Names);
        Assert.Equal(["2020-07-01", "2020-10-01"], reading.Labels());
        Assert.Equal([NaN, 58], reading.Values());
    }

    [Theory]
    [InlineData("date,gdp,rate|2020Q2,1,2", "--since 2020-07-01")]
    [InlineData("date,gdp|2020Q3,1", "'Rate'")]
    [InlineData("date,gdp,rate|2020-07,1,2|2020-08,1,2", "must be quarterly")]
    [InlineData("year,gdp,rate|2021,1,2|2022,1,2|2023,1,2", "is annual")]
    public void New_rows_that_do_not_follow_on_are_refused(string text, string fragment) =>
        AssertRefused(() => Read(text, earlier: Ending(Read(Macro).Table)), fragment);

    private static Continuation Ending(SeriesTable table) => new(table.Names, table.Recordings[^1].Time, table.Transforms);
}
