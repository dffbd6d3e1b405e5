using Driftgraph.Data;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Data;

public sealed class DataChecksTests
{
    [Theory]
    [InlineData(3, 100, true)]
    [InlineData(15, 100, true)]
    [InlineData(8, 3, false)]
    public void A_table_on_its_side_is_told_how_to_turn(int rows, int variables, bool suggested)
    {
        var table = new SeriesTable(
            [.. Enumerable.Range(0, variables).Select(i => $"x{i}")],
            [.. Enumerable.Range(0, variables).Select(i => Noise(rows, i))]
        );
        Assert.Equal(suggested, DataChecks.Faults(table).Single().Contains("--across true", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, "'c' is exactly collinear with 'a', 'b'")]
    [InlineData(0.5, "'c' is nearly collinear with 'a', 'b'")]
    public void Only_an_exact_combination_is_called_exact(double noise, string message)
    {
        var (a, b, own) = (Noise(200, 1), Noise(200, 2), Noise(200, 3));
        double[] c = [.. Enumerable.Range(0, 200).Select(row => (1e6 * (a[row] + b[row])) + (noise * own[row]))];

        Assert.Contains(
            message,
            DataChecks.Faults(new SeriesTable(["a", "b", "c"], [a, b, c])).Single(),
            StringComparison.Ordinal
        );
    }

    private static double[] Noise(int rows, int seed)
    {
        var random = Systems.Random(seed);
        return [.. Enumerable.Range(0, rows).Select(_ => random.NextNormal())];
    }
}
