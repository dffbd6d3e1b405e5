using System.Globalization;
using System.IO.Compression;
using CsCheck;

namespace Driftgraph.Tests.Files;

/// <summary>One way of saving a dated table as text.</summary>
internal sealed record Dialect(
    string Delimiter,
    string Numbers,
    string Dates,
    string Missing,
    string LineEnd,
    string Encoding,
    Quirks Quirks
)
{
    public static Gen<Dialect> Any { get; } =
        Gen.Select(
            Gen.OneOf(",", ";", "\t", "   "),
            Gen.OneOf(".", ",", ".,", ",.", ",\u00a0"),
            Gen.OneOf(
                "yyyy-MM-dd",
                "dd/MM/yyyy",
                "M/d/yyyy",
                "dd.MM.yy",
                "yyyyMMdd",
                "d MMM yyyy",
                "MMMM d, yyyy",
                "yyyy-MM-ddT00:00Z"
            ),
            Gen.OneOf("", "NA", ".", "#N/A", ":", "NaN"),
            Gen.OneOf("\n", "\r\n", "\r"),
            Gen.OneOf("utf-8", "utf-16", "utf-16BE", "utf-32", "latin1"),
            Gen.Int[0, 255].Select(bits => (Quirks)bits),
            (delimiter, numbers, dates, missing, end, encoding, quirks) =>
                new Dialect(delimiter, numbers, dates, missing, end, encoding, quirks)
        );

    /// <summary>The file's bytes. <see cref="Numbers"/> is the decimal mark, and then any thousands separator.</summary>
    public byte[] Write(SeriesTable table)
    {
        var format = new NumberFormatInfo { NumberDecimalSeparator = Numbers[..1], NumberGroupSeparator = Numbers[1..] };
        string Number(double value) => double.IsNaN(value) ? Missing : value.ToString(Numbers.Length > 1 ? "N2" : "F2", format);
        string Date(int row) => new DateTime(table.Recordings[0].Time.Times[row]).ToString(Dates, CultureInfo.InvariantCulture);

        var order = Has(Quirks.NewestFirst) ? Enumerable.Range(0, table.Rows).Reverse() : Enumerable.Range(0, table.Rows);
        List<string[]> rows =
        [
            ["date", .. table.Names],
        ];
        rows.AddRange(order.Select(row => (string[])[Date(row), .. table.Names.Select((_, i) => Number(table.Column(i)[row]))]));
        if (Has(Quirks.Across))
        {
            rows = [.. rows[0].Select((_, i) => rows.Select(row => row[i]).ToArray())];
        }
        else if (Has(Quirks.Units))
        {
            rows.Insert(1, ["unit", .. table.Names.Select(_ => "%")]);
        }

        string[] lines =
        [
            .. Has(Quirks.Title) ? ["Table 3: prices, revised in 2021", ""] : Array.Empty<string>(),
            .. rows.Select(row => string.Join(Delimiter, row.Select(Quoted)) + (Has(Quirks.TrailingDelimiter) ? Delimiter : "")),
            .. Has(Quirks.Footer) ? ["", "Source: made up"] : Array.Empty<string>(),
        ];
        var encoding = System.Text.Encoding.GetEncoding(Encoding);
        return Packed([.. encoding.Preamble, .. encoding.GetBytes(string.Join(LineEnd, lines))]);
    }

    private bool Has(Quirks quirk) => Quirks.HasFlag(quirk);

    private string Quoted(string cell) =>
        Has(Quirks.QuoteAll)
        || cell.Contains(Delimiter[0])
        || (Delimiter[0] == ' ' && (cell.Length == 0 || cell.Contains('\u00a0')))
            ? $"\"{cell}\""
            : cell;

    private byte[] Packed(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return Has(Quirks.Gzip) ? packed.ToArray() : bytes;
    }
}

[Flags]
internal enum Quirks
{
    Title = 1,
    Footer = 2,
    Units = 4,
    NewestFirst = 8,
    Across = 16,
    QuoteAll = 32,
    TrailingDelimiter = 64,
    Gzip = 128,
}
