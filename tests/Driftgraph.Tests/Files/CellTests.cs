using System.Text;
using Driftgraph.Data;
using Driftgraph.Files;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public sealed class CellTests
{
    private const double NaN = double.NaN;

    [Theory]
    [InlineData("+1.5", 1.5)]
    [InlineData("-.5", -0.5)]
    [InlineData("1.5D-3", 0.0015)]
    [InlineData("1.5-", -1.5)]
    [InlineData("($1,234.50)", -1234.5)]
    [InlineData("12,34,567.8", 1234567.8)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("1,5E+3", 1500)]
    [InlineData("１２.５", 12.5)]
    [InlineData("3.5 bep", 3.5)]
    [InlineData("3.5(P)", 3.5)]
    [InlineData("3.5 [2]", 3.5)]
    [InlineData("=\"007\"", 7)]
    [InlineData("#DIV/0!", NaN)]
    [InlineData(": c", NaN)]
    public void A_cell_has_the_value_its_writer_meant(string cell, double value) =>
        Assert.Equal(value, Read($"date;a;b|2020-01-01;{cell};\"1\"|2020-01-02;2;2").Values()[0]);

    [Theory]
    [InlineData("1.2M")]
    [InlineData("3 bn")]
    [InlineData("<0.5")]
    [InlineData("1-2")]
    [InlineData("1,23,4")]
    [InlineData("inf")]
    public void A_cell_that_says_more_than_a_number_is_refused(string cell) =>
        AssertRefused(() => Read($"date;a|2020-01-01;1|2020-01-02;{cell}|2020-01-03;2"), "line 3", cell);

    [Fact]
    public void Other_columns_settle_a_doubtful_mark()
    {
        Assert.Equal([1234, 2345], Read("a;b|1.234;0,5|2.345;1,5").Values());
        Assert.Equal([1.234, 2.345], Read("a;b|1.234;0.5|2.345;1.5").Values());
        Read("a;b|1.234;5|2.345;6").Remarks.Warnings.AssertMentions("--decimal-comma");
    }

    [Fact]
    public void A_dash_is_zero_only_where_missing_values_have_another_mark_and_zero_is_likely()
    {
        Assert.Equal([NaN, 0.5, 0, -0.2], Read("a|...|0.5|-|-0.2").Values());
        Assert.Equal([0.5, NaN, -0.2], Read("a|0.5|-|-0.2").Values());
        Assert.Equal([NaN, 101, NaN, 103], Read("a|...|101|-|103").Values());
        Assert.Equal([NaN, 0.5, NaN, -0.2], Read("a|...|0.5|-|-0.2", new() { Missing = ["-"] }).Values());
        Assert.Equal([101, 0, 103], Read("a|101|-|103", new() { DashIsZero = true }).Values());
    }

    [Theory]
    [InlineData("-200|-200|-200", "-200")]
    [InlineData("999.9", "999.9")]
    [InlineData("-99", "-99")]
    public void A_code_for_missing_values_is_pointed_out_and_can_be_named(string cells, string code)
    {
        string text = $"a|{cells}|{string.Join('|', Enumerable.Range(1, 20))}";

        Read(text).Remarks.Warnings.AssertMentions($"--missing {code}");
        Assert.Equal(20, Read(text, new() { Missing = [code] }).Values().Count(double.IsFinite));
    }

    [Fact]
    public void Dry_days_and_a_single_outlier_are_no_codes() =>
        Assert.Empty(Read($"a|0|0|0|0|870|{string.Join('|', Enumerable.Range(50, 20))}").Remarks.Warnings);

    [Fact]
    public void A_named_encoding_overrides_the_guess()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1250).GetBytes("průtok\n1\n2\n");
        Assert.Equal(["průtok"], Read(bytes, new TableOptions { Encoding = "windows-1250" }).Table.Names);
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        AssertRefused(() => Read($"a,b|1,{new string('x', Limits.CellLength + 1)}"), "line 2", "32,767 characters");
        AssertRefused(() => Read($"a{new string('|', Limits.Rows + 2)}1"), "5,000,000 rows");
        AssertRefused(() => Read(string.Join(',', Enumerable.Repeat("0.5", Limits.Variables + 2))), "20,000 series");
        AssertRefused(() => Read("time,a|2020-01-01,1|2021-01-01,2", new() { Frequency = "1s" }), "5,000,000 rows");
    }
}
