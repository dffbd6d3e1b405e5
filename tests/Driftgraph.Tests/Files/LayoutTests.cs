using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public sealed class LayoutTests
{
    [Theory]
    [InlineData("1.5,2|0.5,7|3.5,1", "x1", "x2")]
    [InlineData("0,1|1.5,2|0.5,7|3.5,1", "0", "1")]
    [InlineData("x,y|m,s|1.5,2|0.5,7|3.5,1", "x", "y")]
    [InlineData("x,y|-,-|1.5,2|0.5,7|3.5,1", "x", "y")]
    [InlineData("Subject,12|left,right|1.5,2|0.5,7|3.5,1", "left", "right")]
    [InlineData("# a b|1.5 2|0.5 7|3.5 1", "a", "b")]
    [InlineData("a b|1 1.5 2|2 0.5 7|3 3.5 1", "a", "b")]
    [InlineData("a,a|1.5,2|0.5,7|3.5,1", "a", "a_2")]
    [InlineData("size (\"),b|1.5,2|0.5,7|3.5,1", "size (\")", "b")]
    [InlineData("sep=;|a;b|1,5;2|0,5;7|3,5;1", "a", "b")]
    [InlineData("rate|1,5|0,5|3,5", "rate")]
    [InlineData("Date,2,10|2020Q1,1.5,2|2020Q2,0.5,7|2020Q3,3.5,1", "2", "10")]
    [InlineData(",Low,Low,Top|Ticker,A,B,A|Date,,,|2020Q1,1.5,2,3|2020Q2,0.5,7,8|2020Q3,3.5,1,4", "Low A", "Low B", "Top A")]
    [InlineData(
        ",North,,South|date,low,high,low|2020Q1,1.5,2,1|2020Q2,0.5,7,2|2020Q3,3.5,1,2",
        "North low",
        "North high",
        "South low"
    )]
    [InlineData(
        "Date    Real GDP  Price level|2020Q1       1.5            2|2020Q2       0.5|2020Q3       3.5            1",
        "Real GDP",
        "Price level"
    )]
    [InlineData("land,item,2001,2002,2003|A,gdp,1.5,0.5,3.5|A,cpi,1,2,3|B,gdp,4,5,6", "A.gdp", "A.cpi", "B.gdp")]
    public void The_names_are_found(string text, params string[] names)
    {
        var reading = Read(text);

        Assert.Equal(names, reading.Table.Names);
        Assert.Equal([1.5, 0.5, 3.5], reading.Values());
    }

    [Theory]
    [InlineData("x0,x1|1,5|2,3|3,9|4,1")]
    [InlineData("a,b|1990,5|1991,3|1992,9|1993,1")]
    [InlineData("time,b|0.41,5|0.38,3|0.52,9|0.44,1")]
    [InlineData("T,mm|20.5,1|21.5,2|19.5,9|22,30")]
    public void A_series_is_not_taken_for_the_time(string text) => Assert.Equal(2, Read(text).Table.Names.Count);

    [Fact]
    public void A_calendar_is_unfolded()
    {
        var reading = Read("Year,Q1,Q2,Q3,Q4,Total|2019,1,2,3,4,10|2020,5,6,,,11");

        Assert.Equal([1, 2, 3, 4, 5, 6], reading.Values());
        Assert.Equal("2020-04-01", reading.End);
        reading.Remarks.Notes.AssertMentions("leaving out 'Total'");
    }

    [Fact]
    public void Options_override_the_layout()
    {
        Assert.Equal([4, 5, 6], Read("a,1,2,3|b,4,5,6", new() { Across = true }).Values(1));
        Assert.Equal(
            ["2001", "2002", "2003"],
            Read("id,2001,2002,2003|a,1,2,3", new() { Across = false, HeaderLine = 1 }).Table.Names
        );
        Assert.Equal(["m", "s"], Read("x,y|m,s|1,2|5,3", new() { HeaderLine = 2 }).Table.Names);
        Assert.Equal(["x1", "x2"], Read("x,y|1,2|5,3", new() { HeaderLine = 0 }).Table.Names);
        Assert.Equal([2, 3], Read("x:y|1:2|5:3", new() { Delimiter = ':' }).Values(1));
    }

    [Fact]
    public void Without_dates_a_row_of_bare_delimiters_is_a_gap() =>
        Assert.Equal([1, double.NaN, 5], Read("a,b|1,2|,||5,3").Values());

    [Fact]
    public void A_short_line_is_read_with_a_warning()
    {
        var reading = Read("a,b,c|1,2,3|4,5|7,8,9");

        Assert.Equal([3, double.NaN, 9], reading.Values(2));
        reading.Remarks.Warnings.AssertMentions("too few cells on line 3");
    }
}
