using System.Buffers;
using System.Globalization;
using Driftgraph.Files.Json;

namespace Driftgraph.Files.Exports;

/// <summary>Writes RFC 4180 rows, a cell at a time, in which a user's text stays text when a spreadsheet opens them.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    // Semicolons and tabs too, since spreadsheets in many countries split at them.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private bool inRow;

    /// <summary>Writes the rest of a row as text, such as the header.</summary>
    public void Row(params ReadOnlySpan<string> cells)
    {
        foreach (string cell in cells)
        {
            Text(cell);
        }

        EndRow();
    }

    /// <summary>
    /// Writes text. What a spreadsheet would run as a formula gets an apostrophe in front; a negative number does not.
    /// </summary>
    public CsvWriter Text(string text)
    {
        if (
            text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
            && !(text[0] == '-' && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        )
        {
            text = "'" + text;
        }

        return Cell(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    /// <summary>Writes a number, by default with all its digits. Null and NaN leave the cell empty.</summary>
    public CsvWriter Number(double? value, string? format = null)
    {
        Span<char> digits = stackalloc char[400];
        int length = 0;
        if (value is { } number && !double.IsNaN(number))
        {
            number.TryFormat(digits, out length, format, CultureInfo.InvariantCulture);
        }

        return Cell(digits[..length]);
    }

    /// <summary>Writes a mean and the ends of its interval.</summary>
    public CsvWriter Estimate(Estimate estimate, string? format = null) =>
        Number(estimate.Mean, format).Number(estimate.Lower, format).Number(estimate.Upper, format);

    public CsvWriter Flag(bool flag) => Cell(flag ? "true" : "false");

    /// <summary>Writes a choice as JSON has it. Null leaves the cell empty.</summary>
    public CsvWriter Choice(Enum? choice) => Cell(JsonWriting.Spelling(choice));

    public void EndRow()
    {
        writer.Write('\n');
        inRow = false;
    }

    private CsvWriter Cell(ReadOnlySpan<char> text)
    {
        writer.Write(inRow ? "," : "");
        writer.Write(text);
        inRow = true;
        return this;
    }
}
