using Driftgraph.Files;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

/// <summary>Each file in Fixtures/Readable holds the table of clean.csv; each in Fixtures/Faulty has one fault.</summary>
public sealed class FixtureTests
{
    public static TheoryData<string> Readable => [.. Directory.GetFiles(Fixture("Readable")).Select(Path.GetFileName)];

    [Fact]
    public void The_clean_file_is_read_as_written()
    {
        var table = TableFile.Read(Fixture("Readable", "clean.csv"));

        Assert.Equal(["price", "change"], table.Names);
        Assert.Equal((14, 1204.5, -0.6), (table.Rows, table.Column(0)[0], table.Column(1)[13]));
        Assert.Equal(("2019-11-01", "2020-12-01"), (table.Recordings[0].Time.Label(0), table.Recordings[0].Time.Label(13)));
    }

    [Theory]
    [MemberData(nameof(Readable))]
    public void Every_way_of_saving_gives_the_clean_table(string file) =>
        AssertSame(TableFile.Read(Fixture("Readable", "clean.csv")), TableFile.Read(Fixture("Readable", file)));

    [Theory]
    [InlineData("title-and-footer.csv", "skipped lines 1-3, 20, 22")]
    [InlineData("title-and-footer.csv", "line 20 ('Total 17261.25 4.2') has numbers")]
    [InlineData("second-table.csv", "--first-line 19 --last-line 20")]
    [InlineData("years-among-months.csv", "left out 2 for other periods")]
    [InlineData("empty-rows-and-columns.csv", "left out 2 columns with no name")]
    [InlineData("empty-rows-and-columns.csv", "left out 1 row without values at the end")]
    [InlineData("flags.csv", "left out 'status'")]
    [InlineData("flags.csv", "kept 28 values without the flag")]
    [InlineData("latin1-month-names.csv", "Windows-1252")]
    [InlineData("newest-first.csv", "newest first")]
    [InlineData("day-first.csv", "--dates day-first")]
    [InlineData("serials.csv", "--dates serial")]
    [InlineData("row-numbers.csv", "only numbers the rows")]
    [InlineData("workbook.xlsx", "read the sheet 'Monthly', not 'Notes', 'Annual'")]
    [InlineData("typed.parquet", "left out 'tags'")]
    public void Guesses_and_omissions_are_mentioned(string file, string fragment)
    {
        List<string> remarks = [];
        TableFile.Read(Fixture("Readable", file), new TableOptions { OnNote = remarks.Add, OnWarning = remarks.Add });
        remarks.AssertMentions(fragment);
    }

    [Theory]
    [InlineData("ambiguous-comma.csv", "line 2", "'1,234'", "--decimal-comma")]
    [InlineData("ambiguous-dates.csv", "'01/02/2020'", "--dates day-first", "--dates month-first")]
    [InlineData("bad-date.csv", "line 4", "'2020-13-01'")]
    [InlineData("binary.png", "not text")]
    [InlineData("cut-short.csv.gz", "incomplete")]
    [InlineData("cut-short.parquet", "not a whole Parquet file")]
    [InlineData("cut-short.xlsx", "incomplete")]
    [InlineData("empty.csv", "is empty")]
    [InlineData("extra-cell.csv", "line 3", "4 cells")]
    [InlineData("header-only.csv", "no rows of numbers")]
    [InlineData("infinite.csv", "line 3", "'1e999'")]
    [InlineData("lost-cell.txt", "line 3", "2 cells")]
    [InlineData("missing-date.csv", "line 3", "time is missing")]
    [InlineData("mixed-marks.csv", "line 4", "'3.25'")]
    [InlineData("multiplier.csv", "line 3", "'1.2 k'")]
    [InlineData("no-numbers.csv", "'status' holds text")]
    [InlineData("open-quote.csv", "line 3", "quotation mark")]
    [InlineData("panel.csv", "--group country", "--pivot country")]
    [InlineData("repeated-date.csv", "line 3 and line 5")]
    [InlineData("text-cell.csv", "line 3", "'high' in column 'price'")]
    [InlineData("text-cell-undated.csv", "line 2", "'oops' in column 'a'")]
    [InlineData("two-files.zip", "'a.csv', 'b.csv'")]
    [InlineData("absent.csv", "There is no file")]
    public void A_fault_is_refused_with_its_place(string file, params string[] fragments) =>
        AssertRefused(() => TableFile.Read(Fixture("Faulty", file)), [file, .. fragments]);

    [Theory]
    [InlineData("annual")]
    [InlineData("3")]
    public void A_sheet_is_chosen_by_name_or_number(string sheet) =>
        Assert.Equal([1201.4, 1238.2], TableFile.Read(Fixture("Readable", "workbook.xlsx"), new() { Sheet = sheet }).Column(0));

    [Fact]
    public void The_options_that_messages_name_do_what_they_say()
    {
        static double[] First(string folder, string file, TableOptions options) =>
            TableFile.Read(Fixture(folder, file), options).Column(0).ToArray();

        Assert.Equal([1201.4, 1238.2], First("Readable", "second-table.csv", new() { FirstLine = 19, LastLine = 20 }));
        Assert.Equal([1201.4, 1238.2], First("Readable", "years-among-months.csv", new() { Frequency = "annual" }));
        Assert.Equal([1234, 987], First("Faulty", "ambiguous-comma.csv", new() { DecimalComma = false }));
        Assert.Equal([1.234, 987], First("Faulty", "ambiguous-comma.csv", new() { DecimalComma = true }));
        Assert.Equal([1, double.NaN, 2], First("Faulty", "text-cell.csv", new() { Missing = ["high"] }));
        Assert.Equal([2, 3, 4], First("Faulty", "text-cell.csv", new() { Columns = ["change"] }));
        Assert.Equal([1, 2], First("Faulty", "bad-date.csv", new() { LastLine = 3 }));
        Assert.Equal([1, 2, 3, 4], First("Faulty", "repeated-date.csv", new() { Time = "none" }));
    }
}
