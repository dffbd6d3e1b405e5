using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Driftgraph.Files.Input;

/// <summary>What ExcelDataReader does not tell of a workbook: its date system, and where a sheet's values end.</summary>
internal sealed class WorkbookParts : IDisposable
{
    private readonly ZipArchive? archive;
    private readonly XElement[] book = [];

    public WorkbookParts(InputFile file)
    {
        if (file.IsOpenXml)
        {
            archive = new ZipArchive(file.Open());
            book = Elements("xl/workbook.xml");
            CountsFrom1904 = book.Any(element => (string?)element.Attribute("date1904") is "1" or "true");
        }
        else
        {
            CountsFrom1904 = file.Bytes.IndexOf(Binary1904) >= 0;
        }
    }

    public bool CountsFrom1904 { get; }

    /// <summary>An .xls file's Date1904 record, set, and the head of the CalcPrecision record that follows it.</summary>
    private static ReadOnlySpan<byte> Binary1904 => [0x22, 0, 2, 0, 1, 0, 0x0e, 0, 2, 0];

    /// <summary>For each row that has a value, counted from one, the column of its last; null if the file does not say.</summary>
    public Dictionary<int, int>? RowWidths(string sheet)
    {
        using var part = PathOf(sheet) is { } path ? Open(path) : null;
        if (part is null)
        {
            return null;
        }

        using var xml = XmlReader.Create(part);
        Dictionary<int, int> widths = [];
        var (row, column) = (0, 0);
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row":
                    (row, column) = (int.TryParse(xml.GetAttribute("r"), out int number) ? number : row + 1, 0);
                    break;
                case "c":
                    column = xml.GetAttribute("r") is { } cell ? ColumnOf(cell) : column + 1;
                    break;
                case "v" or "is" when !xml.IsEmptyElement:
                    widths[row] = Math.Max(widths.GetValueOrDefault(row), column);
                    break;
            }
        }

        return widths;
    }

    public void Dispose() => archive?.Dispose();

    private static int ColumnOf(string cell) =>
        cell.TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (column, letter) => (26 * column) + char.ToUpperInvariant(letter) - 'A' + 1);

    private string? PathOf(string sheet)
    {
        string? id = book.Where(element => element.Name.LocalName == "sheet" && (string?)element.Attribute("name") == sheet)
            .Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        var link = Array.Find(Elements("xl/_rels/workbook.xml.rels"), element =>
            id is not null && (string?)element.Attribute("Id") == id
        );
        return (string?)link?.Attribute("Target") switch
        {
            null => null,
            ['/', .. var absolute] => absolute,
            var relative => $"xl/{relative}",
        };
    }

    private XElement[] Elements(string path)
    {
        using var part = Open(path);
        using var xml = part is null ? null : XmlReader.Create(part);
        return xml is null ? [] : [.. XElement.Load(xml).Descendants()];
    }

    private Stream? Open(string path) =>
        archive?.Entries.FirstOrDefault(entry => entry.FullName.Equals(path, StringComparison.OrdinalIgnoreCase))?.Open();
}
