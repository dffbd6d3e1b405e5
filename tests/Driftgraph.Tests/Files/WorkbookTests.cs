using System.Diagnostics;
using System.IO.Compression;
using System.Security;
using System.Text;
using Driftgraph.Files.Input;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public sealed class WorkbookTests
{
    private const string Spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string[] Formats =
    [
        "General",
        "yyyy-mm-dd",
        "h:mm",
        "[h]:mm:ss",
        "0.0%",
        "0.0\"%\"",
        "[Red]0.0\\%",
        "mm:ss.0",
    ];

    [Theory]
    [InlineData("0.052@4|0.01234@4|0.07@4", new[] { 5.2, 1.234, 7 }, false)]
    [InlineData("0.052@4|'6.1%|0.07@4", new[] { 5.2, 6.1, 7 }, false)]
    [InlineData("0.052@4|6.1|0.07@4", new[] { 5.2, 6.1, 7 }, false)]
    [InlineData("0.052@4|0.0625|0.07@4", new[] { 5.2, 6.25, 7 }, true)]
    [InlineData("5.2@5|6.1@6|7", new[] { 5.2, 6.1, 7 }, false)]
    public void Percentages_are_on_the_scale_that_the_sheet_shows(string cells, double[] expected, bool warned)
    {
        var reading = Read(Book(Rows($"'rate|{cells}")));

        Assert.Equal(expected, reading.Values());
        Assert.Equal(warned, reading.Remarks.Warnings.Count > 0);
    }

    [Theory]
    [InlineData(false, 45292)]
    [InlineData(true, 43830)]
    public void Both_date_systems_give_the_same_times(bool from1904, int day)
    {
        string[] Labels(string rows) => Read(Book(Rows(rows), from1904)).Labels();

        Assert.Equal(
            ["2024-01-01T12:00:00", "2024-01-01T18:00:00", "2024-01-02T00:00:00"],
            Labels($"'date 'time 'a|{day}@1 0.5@2 1|{day}@1 0.75@2 5|{day + 1}@1 0@2 2")
        );
        Assert.Equal(["2024-01-01T12:00:00", "2024-01-01T18:00:00"], Labels($"'time 'a|{day}.5@2 1|{day}.75@2 5"));
        Assert.Equal(["2024-01-01", "2024-01-02"], Labels($"'date 'a|{day} 1|{day + 1} 5"));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    [InlineData(7, false)]
    public void Elapsed_times_run_past_a_day(int format, bool from1904)
    {
        string rows = $"'elapsed 'a|0.9583333333333333@{format} 1|1@{format} 5|1.0416666666666665@{format} 2";
        Assert.Equal(["82800", "86400", "90000"], Read(Book(Rows(rows), from1904)).Labels());
    }

    [Fact]
    public void Dates_before_1900_stay_dates() =>
        Assert.Equal("monthly", Read(Book(Rows("'date 'a|-363@1 1|-332@1 5|-304@1 2"))).Frequency.ToString());

    [Fact]
    public void The_date_system_of_a_binary_workbook_is_found()
    {
        byte[] file = File.ReadAllBytes(Fixture("Readable", "legacy.xls"));
        bool CountsFrom1904()
        {
            using var parts = new WorkbookParts(new InputFile("legacy.xls", file));
            return parts.CountsFrom1904;
        }

        Assert.False(CountsFrom1904());
        file[file.AsSpan().IndexOf<byte>([0x22, 0, 2, 0, 0, 0]) + 4] = 1;
        Assert.True(CountsFrom1904());
        Assert.Equal("2023-11-02", Read(file).Start);
    }

    [Theory]
    [InlineData("""<row r="1048576"><c r="XFD1048576" s="4"/></row>""")]
    [InlineData("""<row r="900"><c r="XFD900" s="4"/></row>""")]
    [InlineData("""<row r="1048576"><c r="B1048576" s="4"/></row>""")]
    public void Formatting_far_beyond_the_data_is_ignored(string far)
    {
        var clock = Stopwatch.StartNew();
        var reading = Read(Book(Rows("'a 'b|1 7|5 3|2 4") + far));

        Assert.Equal([7, 3, 4], reading.Values(1));
        Assert.Empty(reading.Remarks.Notes);
        Assert.InRange(clock.Elapsed.TotalSeconds, 0, 15);
    }

    [Fact]
    public void A_value_far_beyond_the_data_is_not_lost() =>
        Assert.Equal(
            [1, 5, 2],
            Read(Book(Rows("'a|1|5") + """<row r="900"><c r="A900"><v>2</v></c><c r="XFD900" s="4"/></row>""")).Values()
        );

    [Fact]
    public void A_damaged_sheet_is_read_or_refused_but_never_crashes()
    {
        string rows =
            Rows("'date 'time 'a|45292@1 0.5@2 0.1@4|45292@1 0.75@3 '5%|45293@1 0@2 2")
            + """<row r="400"><c r="XFD400"/></row>""";
        Seeded.AssertOnlyClearErrors(Seeded.Mutations(Encoding.UTF8.GetBytes(rows)), 300, bytes =>
            Read(Book(Encoding.UTF8.GetString(bytes))).Summary()
        );
    }

    /// <summary>
    /// A bar ends a row and a space a cell. Text begins with an apostrophe, and <c>@</c> picks a number's format.
    /// </summary>
    private static string Rows(string text)
    {
        static string Cell(string cell, string place) =>
            cell.Split('@') switch
            {
                [['\'', .. var words]] => $"""<c r="{place}" t="inlineStr"><is><t>{words}</t></is></c>""",
                var parts => $"""<c r="{place}" s="{parts.ElementAtOrDefault(1) ?? "0"}"><v>{parts[0]}</v></c>""",
            };
        static string Row(string row, int index)
        {
            var cells = row.Split(' ').Select((cell, i) => Cell(cell, $"{(char)('A' + i)}{index + 1}"));
            return $"""<row r="{index + 1}">{string.Concat(cells)}</row>""";
        }

        return string.Concat(text.Split('|').Select(Row));
    }

    private static byte[] Book(string rows, bool from1904 = false)
    {
        var codes = Formats.Select(
            (format, i) => $"""<numFmt numFmtId="{164 + i}" formatCode="{SecurityElement.Escape(format)}"/>"""
        );
        var styles = Formats.Select((_, i) => $"""<xf numFmtId="{164 + i}" applyNumberFormat="1"/>""");
        Dictionary<string, string> parts = new()
        {
            ["xl/workbook.xml"] = $"""
                <workbook xmlns="{Spreadsheet}" xmlns:r="{Office}"><workbookPr date1904="{(from1904 ? 1 : 0)}"/>
                <sheets><sheet name="Data" sheetId="1" r:id="first"/></sheets></workbook>
                """,
            ["xl/_rels/workbook.xml.rels"] = $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                <Relationship Id="first" Type="{Office}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>
                """,
            ["xl/styles.xml"] = $"""
                <styleSheet xmlns="{Spreadsheet}"><numFmts>{string.Concat(codes)}</numFmts>
                <cellXfs>{string.Concat(styles)}</cellXfs></styleSheet>
                """,
            ["xl/worksheets/sheet1.xml"] = $"""<worksheet xmlns="{Spreadsheet}"><sheetData>{rows}</sheetData></worksheet>""",
        };
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(path).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }
}
