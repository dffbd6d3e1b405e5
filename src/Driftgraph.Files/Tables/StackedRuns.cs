using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>A column that looks as if it named the recordings that are stacked in a file.</summary>
/// <param name="Column">The column.</param>
/// <param name="Name">Its heading.</param>
/// <param name="Blocks">The number of its values, each of which fills one block of consecutive rows.</param>
internal sealed record StackedRuns(RawColumn Column, string Name, int Blocks)
{
    private const int ShortestMeanBlock = 3;

    /// <summary>What to tell the user.</summary>
    public string Advice =>
        $"column '{Name}' splits the rows into {Blocks} blocks, but they are read as one unbroken series, so a jump between "
        + "blocks can pass for a link. If each block is a recording of its own, pass "
        + (Name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.') ? $"--group {Name}." : "that column's name to --group.");

    /// <summary>
    /// The column that tells the most runs apart; null if none does. Dates that run on show one series, whose eras or settings
    /// such a column may name, so beside them only a heading such as <c>run</c> counts.
    /// </summary>
    public static StackedRuns? Among(IEnumerable<(RawColumn Column, string Name)> columns, bool dated)
    {
        StackedRuns? finest = null;
        foreach (var (column, name) in columns)
        {
            bool called = Headings.MayNameRuns(name),
                text = column.Kind > ColumnKind.Number;
            if (
                (called || !dated)
                && (text || column.Tally[CellKind.Whole] == column.Rows)
                && BlockStarts(column.Rows, row => column[row].ToString()) is { } starts
                && starts.TrueForAll(row => !column[row].IsEmpty)
                && (called || text || CountsEvenBlocks(column, starts))
                && !(finest?.Blocks >= starts.Count)
            )
            {
                finest = new StackedRuns(column, name, starts.Count);
            }
        }

        return finest;
    }

    /// <summary>The first row of each block of equal values; null unless there are a few blocks, and no value has two.</summary>
    public static List<int>? BlockStarts<T>(int rows, Func<int, T> valueAt)
    {
        List<int> starts = [];
        HashSet<T> seen = [];
        T? previous = default;
        for (int row = 0; row < rows; row++)
        {
            var value = valueAt(row);
            if (row == 0 || !EqualityComparer<T>.Default.Equals(value, previous))
            {
                starts.Add(row);
                if (!seen.Add(previous = value) || starts.Count > rows / ShortestMeanBlock)
                {
                    return null;
                }
            }
        }

        return starts.Count > 1 ? starts : null;
    }

    /// <summary>Whether numbers go up by one over blocks of like length, which a count of events or a switch does not.</summary>
    private static bool CountsEvenBlocks(RawColumn column, List<int> starts)
    {
        double[] numbers = [.. starts.Select(row => new Numeral(column[row]).Value(decimalComma: false))];
        int[] lengths = [.. starts.Zip([.. starts[1..], column.Rows], (start, end) => end - start)];
        return starts.Count > 2
            && numbers.Index().All(entry => entry.Item == numbers[0] + entry.Index)
            && lengths.Max() <= 2 * lengths.Min();
    }
}
