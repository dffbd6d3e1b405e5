using System.Globalization;
using System.Text;
using Driftgraph.Data;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>
/// A short cut for the file that needs no guess and gives no remark: ASCII, commas, one row of names, a number in every cell, and
/// perhaps a first column of unbroken, year-first dates. Compiling the general reader takes a fresh process far longer than
/// reading such a file, so this uses little of it, and no LINQ. Wherever it gives a table, the general reader gives the same.
/// </summary>
internal static class PlainCsv
{
    private const int MostBytes = 1 << 24,
        MostColumns = 1000;
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>The table; null if the file is anything but plain.</summary>
    public static SeriesTable? TryRead(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > MostBytes || !Ascii.IsValid(bytes) || bytes.Contains((byte)0))
        {
            return null;
        }

        string[] lines = Encoding
            .ASCII.GetString(bytes)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .TrimEnd('\n')
            .Split('\n');
        string[] headings = lines[0].Split(',');
        int rows = lines.Length - 1,
            first = Headings.RoleOf(headings[0]) == TimeRole.None ? 0 : 1;
        string[] names = headings[first..];
        if (rows < 2 || rows > Limits.Rows || (long)rows * names.Length > bytes.Length || !ArePlain(names))
        {
            return null;
        }

        long[] times = new long[rows];
        double[][] columns = Array.ConvertAll(names, _ => new double[rows]);
        for (int row = 0; row < rows; row++)
        {
            string[] cells = lines[row + 1].Split(',');
            if (cells.Length != headings.Length || (first == 1 && !TryParseDate(cells[0], out times[row])))
            {
                return null;
            }

            for (int i = 0; i < names.Length; i++)
            {
                if (
                    !double.TryParse(cells[first + i], Plain, CultureInfo.InvariantCulture, out columns[i][row])
                    || !double.IsFinite(columns[i][row])
                )
                {
                    return null;
                }
            }
        }

        var time = first == 0 ? TimeAxis.Numbered(rows) : Unbroken(times);
        return time is null || Array.Exists(columns, MayNeedRemark)
            ? null
            : new SeriesTable(names, columns, [new Recording("", 0, time)]);
    }

    private static bool MayNeedRemark(double[] column) =>
        MissingCodes.Suspect(column) is not null
        || (Array.TrueForAll(column, double.IsInteger) && StackedRuns.BlockStarts(column.Length, row => column[row]) is not null);

    /// <summary>Distinct identifiers, none of which could stand for a time or a period.</summary>
    private static bool ArePlain(string[] names) =>
        names.Length is > 0 and <= MostColumns
        && new HashSet<string>(names).Count == names.Length
        && Array.TrueForAll(names, IsPlain);

    private static bool IsPlain(string name)
    {
        int digits = 0;
        foreach (char c in name)
        {
            digits +=
                char.IsAsciiDigit(c) ? 1
                : char.IsAsciiLetter(c) || c == '_' ? 0
                : name.Length;
        }

        return name.Length is > 0 and < 100
            && char.IsAsciiLetter(name[0])
            && digits < Math.Min(4, name.Length)
            && Headings.RoleOf(name) == TimeRole.None;
    }

    /// <summary>Reads <c>1965Q1</c> or <c>1965-01-31</c>.</summary>
    private static bool TryParseDate(string text, out long time)
    {
        Period period = default;
        bool valid =
            text is [_, _, _, _, 'Q', _] or [_, _, _, _, '-', _, _, '-', _, _]
            && TimeText.TryParse(text, DateStyle.Auto, out period);
        time = period.Start;
        return valid;
    }

    private static TimeAxis? Unbroken(long[] times)
    {
        for (int row = 1; row < times.Length; row++)
        {
            if (times[row] <= times[row - 1])
            {
                return null;
            }
        }

        var axis = TimeAxis.Covering(times, FrequencyInference.Infer(times, dated: true), out _);
        return axis.Count == times.Length && !axis.Frequency.Irregular ? axis : null;
    }
}
