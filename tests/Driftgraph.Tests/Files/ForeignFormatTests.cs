using System.IO.Compression;
using System.Text;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public class ForeignFormatTests
{
    [Theory]
    [InlineData("<stata_dta><header><release>118</release>\0", 0, "", "pd.read_stata(path)")]
    [InlineData("r\u0002\u0001\0\u0004\0", 0, "", "pd.read_stata(path)")]
    [InlineData("MATLAB 5.0 MAT-file", 124, "\0\u0001IM", "scipy.io.loadmat(path)[name]")]
    [InlineData("\u0093NUMPY\u0001\0", 0, "", "np.load(path)")]
    public void A_file_for_python_is_refused_with_the_line_that_reads_it(string start, int width, string end, string line) =>
        AssertPointsTo(line, Encoding.Latin1.GetBytes(start.PadRight(width) + end));

    [Fact]
    public void So_is_an_archive_of_arrays()
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            archive.CreateEntry("x.npy");
            archive.CreateEntry("y.npy");
        }

        AssertPointsTo("np.load(path)[name]", packed.ToArray());
    }

    [Fact]
    public void A_table_may_begin_with_the_word_matlab() =>
        Assert.Equal(
            ["MATLAB users", "others"],
            Read("MATLAB users,others" + string.Concat(Enumerable.Repeat("|1,2|3,5", 20))).Table.Names
        );

    private static void AssertPointsTo(string line, byte[] file)
    {
        const string Section = "Stata, MATLAB and NumPy files";
        string page = File.ReadAllText(Path.Combine(Tool.Root, "docs", "python.md"));

        AssertRefused(() => Read(file), $"driftgraph.fit({line})", $"'{Section}' in docs/python.md");
        Assert.Contains($"driftgraph.fit({line})", page.Split($"## {Section}\n")[1], StringComparison.Ordinal);
    }
}
