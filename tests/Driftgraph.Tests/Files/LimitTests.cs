using System.Text;
using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Tests.Batch;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public sealed class LimitTests
{
    [Fact]
    public void A_few_series_can_be_chosen_from_more_than_the_limit()
    {
        var columns = Enumerable.Range(0, Limits.Variables + 5);
        string Line(Func<int, string> cell) => string.Join(',', columns.Select(cell));
        string text = $"{Line(i => $"g{i}")}|{Line(i => $"{i}.5")}|{Line(i => $"-{i}.5")}";

        AssertRefused(() => Read(text), "20,000 series", "--columns");
        Assert.Equal([20_001.5, -20_001.5], Read(text, new() { Columns = ["g7,g20001"] }).Values(1));
    }

    [Theory]
    [InlineData("a,b\r\n1,\r\n\r\n\"x,y\",2", ',', 6)]
    [InlineData(" a  b\n1\t2 \n\"x y\" 2\n", ' ', 6)]
    [InlineData("1,5;2,5\n", ';', 2)]
    public void Cells_are_counted_without_decoding(string text, char delimiter, long cells) =>
        Assert.All([Encoding.UTF8, Encoding.Unicode], encoding =>
            Assert.Equal(cells, TextSize.Cells(encoding.GetBytes(text), delimiter))
        );

    [Theory]
    [InlineData(100_001, 256, "more than 100,000,000 cells")]
    [InlineData(20_000, 64, "needs more memory than the 64 MB")]
    [InlineData(5000, 64, "needs more memory than the 64 MB")]
    public void A_large_file_is_refused_clearly_under_a_cap_on_memory(int rows, int megabytes, string message)
    {
        using var scratch = new Scratch();
        File.WriteAllLines(scratch["large.csv"], Enumerable.Repeat("1" + new string(',', 999), rows).Prepend("é,b"));

        Study
            .Start(["env", $"DOTNET_GCHeapHardLimit={megabytes << 20:x}", .. Study.Driftgraph("inspect", scratch["large.csv"])])
            .Finish()
            .AssertRefused("large.csv", message);
    }
}
