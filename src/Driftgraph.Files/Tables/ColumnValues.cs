using System.Globalization;
using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>Reads the numbers in one table's columns, settling the decimal mark and what stands for a missing value.</summary>
internal sealed class ColumnValues(RawTable table, TableOptions options)
{
    private readonly Dictionary<RawColumn, double[]> read = [];
    private readonly double[] missingCodes = [.. options.MissingSpellings.Select(AsNumber).OfType<double>()];
    private readonly bool hasOtherMarks = table.Columns.Any(column => column.Tally[CellKind.Missing] > 0);
    private readonly int pointsOverCommas = table
        .Columns.Where(column => column.Kind == ColumnKind.Number)
        .Sum(column => column.Tally[CellKind.DecimalPoint] - column.Tally[CellKind.DecimalComma]);

    private readonly List<string> dashesAsZero = [];
    private readonly List<string> dashesAsMissing = [];
    private readonly List<string> percentages = [];
    private readonly List<string> mixedScales = [];
    private readonly List<(double Code, string Column)> suspects = [];
    private string? guessedMark;
    private string? firstFlag;
    private int flags;
    private int coded;
    private bool anyComma;

    /// <summary>The column's values, with NaN for a missing one.</summary>
    /// <exception cref="InputException">A cell is not a number.</exception>
    public double[] Of(RawColumn column, string name)
    {
        if (!read.TryGetValue(column, out double[]? values))
        {
            read[column] = values = Parse(column, name);
            ReadPercentages(column, name, values);
            ReadDashes(column, name, values);
            if (MissingCodes.Suspect(values) is { } code)
            {
                suspects.Add((code, name));
            }
        }

        return values;
    }

    /// <summary>Says what was decided for the columns read so far.</summary>
    public void Tell(Remarks remarks)
    {
        string?[] notes =
        [
            anyComma ? "read commas as decimal marks (--decimal-comma)." : null,
            coded > 0 ? $"took {Messages.Count(coded, "value")} as missing by --missing." : null,
            flags > 0 ? $"kept {Messages.Count(flags, "value")} without the flag that follows, as in '{firstFlag}'." : null,
            dashesAsMissing.Count > 0 ? $"read '-' as missing in {NameLookup.List(dashesAsMissing)} (--dash-is-zero)." : null,
            percentages.Count > 0 ? $"read the percentages in {NameLookup.List(percentages)} as shown, so 5% is 5." : null,
        ];
        foreach (string note in notes.OfType<string>())
        {
            remarks.Note(table.Source, note);
        }

        if (guessedMark is not null)
        {
            remarks.Warn(table.Source, $"{guessedMark}, though nothing in the file settles it (--decimal-comma).");
        }

        mixedScales.ForEach(warning => remarks.Warn(table.Source, warning));
        if (dashesAsZero.Count > 0)
        {
            remarks.Warn(
                table.Source,
                $"read '-' as zero in {NameLookup.List(dashesAsZero)}, since missing values have another "
                    + "mark. If it means missing, pass --dash-is-zero false."
            );
        }

        foreach (
            var columns in suspects.GroupBy(
                suspect => suspect.Code.ToString(CultureInfo.InvariantCulture),
                suspect => suspect.Column
            )
        )
        {
            remarks.Warn(
                table.Source,
                $"{columns.Key} lies far from the other values of {NameLookup.List(columns)}. "
                    + $"If it stands for a missing value, pass --missing {columns.Key}."
            );
        }
    }

    private static double? AsNumber(string text) =>
        new Numeral(text) is { Kind: not CellKind.Text } numeral ? numeral.Value(numeral.Kind == CellKind.DecimalComma) : null;

    private double[] Parse(RawColumn column, string name)
    {
        bool comma = options.DecimalComma ?? HasDecimalComma(column, name);
        anyComma |= comma && column.Tally.Numbers > column.Tally[CellKind.Whole];
        double[] values = new double[column.Rows];
        for (int row = 0; row < values.Length; row++)
        {
            var kind = column.KindAt(row);
            values[row] =
                kind == CellKind.Empty || kind.IsMark() ? double.NaN
                : !kind.IsNumber()
                    ? throw Bad(column, name, row, "is not a number. Correct it, or pass it to --missing if it means none")
                : Number(column, name, row, comma);
        }

        return values;
    }

    private double Number(RawColumn column, string name, int row, bool comma)
    {
        // A workbook's own numbers have no decimal mark, whatever those typed into it as text have.
        var kind = column.KindAt(row);
        comma &= !(kind == CellKind.DecimalPoint && table.Grid.Format is GridFormat.Sheet or GridFormat.Typed);
        if (kind == (comma ? CellKind.DecimalPoint : CellKind.DecimalComma))
        {
            throw Bad(
                column,
                name,
                row,
                $"is not a number with a decimal {(comma ? "comma" : "point")}. Correct it, or see --decimal-comma"
            );
        }

        var numeral = new Numeral(column[row]);
        double value = numeral.Value(comma);
        if (numeral.Flagged && flags++ == 0)
        {
            firstFlag = column[row].ToString();
        }

        if (missingCodes.Contains(value))
        {
            coded++;
            return double.NaN;
        }

        return double.IsFinite(value) ? value : throw Bad(column, name, row, "is too large. Correct it, or pass it to --missing");
    }

    /// <summary>The column's own cells decide; failing that the rest of the table, and failing that the delimiter.</summary>
    private bool HasDecimalComma(RawColumn column, string name)
    {
        int own = column.Tally[CellKind.DecimalPoint] - column.Tally[CellKind.DecimalComma];
        if (own != 0 || pointsOverCommas != 0 || column.Tally[CellKind.EitherMark] == 0)
        {
            return (own != 0 ? own : pointsOverCommas) < 0;
        }

        int row = column.First(CellKind.EitherMark);
        bool comma = column[row].Contains(',');
        if (comma && table.Grid.Delimiter != ';')
        {
            throw Bad(column, name, row, "could have a decimal comma or a thousands comma. Pass --decimal-comma true or false");
        }

        guessedMark ??= table.Grid.Delimiter == ',' ? null : $"read the mark in '{column[row]}' as a decimal mark";
        return comma;
    }

    /// <summary>
    /// A sheet stores a percentage as its fraction, so there a bare fraction among them is one that lost its format.
    /// </summary>
    private void ReadPercentages(RawColumn column, string name, double[] values)
    {
        if (!Enumerable.Range(0, values.Length).Any(row => PercentScale.IsPercent(column, row)))
        {
            return;
        }

        percentages.Add(name);
        if (PercentScale.Fractions(column, values) is [var first, ..] fractions)
        {
            bool inSheet = table.Grid.Format == GridFormat.Sheet;
            Array.ForEach(fractions, row => values[row] *= inSheet ? 100 : 1);
            string outcome = inSheet
                ? "had no percent sign, and became 100 times as large"
                : "may be fractions, but stay as written";
            mixedScales.Add(
                $"among the percentages in '{name}', {Messages.Count(fractions.Length, "value")} such as '{column[first]}' "
                    + $"({column.Place(first)}) {outcome}. Give the whole column one format."
            );
        }
    }

    /// <summary>
    /// Statistical offices and accountants print a dash for exactly nothing. It is read so where missing values have another
    /// mark, the column never writes a zero, and zero is within reach of its values.
    /// </summary>
    private void ReadDashes(RawColumn column, string name, double[] values)
    {
        if (column.Tally[CellKind.Dash] == 0)
        {
            return;
        }

        double[] known = Array.FindAll(values, double.IsFinite);
        bool zero = options.DashIsZero
            ?? (
                hasOtherMarks
                && known.Length > 0
                && !known.Contains(0)
                && known.Min() <= 0.1 * known.Max()
                && known.Max() >= 0.1 * known.Min()
            );
        if (options.DashIsZero is null)
        {
            (zero ? dashesAsZero : dashesAsMissing).Add(name);
        }

        for (int row = 0; zero && row < values.Length; row++)
        {
            values[row] = column.KindAt(row) == CellKind.Dash ? 0 : values[row];
        }
    }

    private InputException Bad(RawColumn column, string name, int row, string problem) =>
        new($"{table.Source}, {column.Place(row)}: '{Messages.Excerpt(column[row])}' in column '{name}' {problem}.");
}
