using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>Finds the bare fractions in a column of percentages, which a percent format that stops short leaves behind.</summary>
internal static class PercentScale
{
    public static bool IsPercent(RawColumn column, int row) => column.KindAt(row).IsNumber() && column[row].Contains('%');

    /// <summary>The rows without a percent sign, if their values are nearer to a hundredth of the others than to those.</summary>
    public static int[] Fractions(RawColumn column, double[] values)
    {
        var rows = Enumerable
            .Range(0, values.Length)
            .Where(row => Math.Abs(values[row]) > 0)
            .ToLookup(row => IsPercent(column, row));
        double Typical(bool percent) =>
            rows[percent].Select(row => Math.Abs(values[row])).Order().ElementAt(rows[percent].Count() / 2);
        return rows.Count == 2 && 10 * Typical(percent: false) < Typical(percent: true) ? [.. rows[false]] : [];
    }
}
