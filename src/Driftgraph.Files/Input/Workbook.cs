using System.Globalization;
using System.Text;
using Driftgraph.Data;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Driftgraph.Files.Input;

/// <summary>Reads one sheet of an Excel workbook: the one named, or else the visible one with the most numbers.</summary>
internal static class Workbook
{
    /// <summary>A sheet with fewer numbers than this is taken for notes.</summary>
    private const int FewNumbers = 20;

    /// <summary>
    /// A sheet's stated size includes cells that are only formatted. Past this, it pays to look for its values first.
    /// </summary>
    private const long ManyCells = 5_000_000;

    public static Grid Read(InputFile file, string? sheet, CellKinds kinds, Remarks remarks)
    {
        string source = file.Name;

        // ExcelDataReader asks for Windows-1252 by number, which .NET knows only after this.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Watchdog.Run(file, () =>
            {
                using var reader = ExcelReaderFactory.CreateReader(file.Open());
                using var parts = new WorkbookParts(file);
                Grid Current() => Cells(reader, parts, source, kinds);
                if (sheet is null)
                {
                    return Fullest(reader, Current, source, remarks);
                }

                MoveTo(reader, sheet, source);
                return Current();
            });
        }
        catch (InvalidPasswordException error)
        {
            throw new InputException($"{source} is protected by a password. Save a copy without one.", error);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{source} is not a whole Excel workbook ({error.Message}). Save it again, or as CSV.",
                error
            );
        }
    }

    private static void MoveTo(IExcelDataReader reader, string sheet, string source)
    {
        var names = new List<string>();
        do
        {
            names.Add(reader.Name);
        } while (reader.NextResult());

        int index =
            !names.Contains(sheet)
            && int.TryParse(sheet, CultureInfo.InvariantCulture, out int number)
            && number >= 1
            && number <= names.Count
                ? number - 1
                : NameLookup.IndexOf(names, sheet, $"--sheet, in {source}", "sheet");
        for (reader.Reset(); index > 0; index--)
        {
            reader.NextResult();
        }
    }

    private static Grid Fullest(IExcelDataReader reader, Func<Grid> current, string source, Remarks remarks)
    {
        var sheets = new List<(string Name, int Numbers)>();
        (Grid Grid, string Name)? best = null;
        do
        {
            var grid = reader.VisibleState is null or "visible" ? current() : null;
            sheets.Add((reader.Name, grid?.Numbers ?? 0));
            best = grid?.Numbers > (best?.Grid.Numbers ?? -1) ? (grid, reader.Name) : best;
        } while (reader.NextResult());

        var (chosen, name) = best ?? throw new InputException($"{source} has no visible sheet. Name one with --sheet.");
        if (sheets.FindAll(other => other.Name != name) is [_, ..] others)
        {
            Action<string, string> tell = others.Exists(other => other.Numbers >= FewNumbers) ? remarks.Warn : remarks.Note;
            tell(
                source,
                $"read the sheet '{name}', not {NameLookup.List(others.Select(other => other.Name))}. Choose with --sheet."
            );
        }

        return chosen;
    }

    private static Grid Cells(IExcelDataReader reader, WorkbookParts parts, string source, CellKinds kinds)
    {
        var grid = new Grid(source, GridFormat.Sheet, kinds) { CountsFrom1904 = parts.CountsFrom1904 };
        var values = new SheetValues(reader, parts.CountsFrom1904);
        var widths = (long)reader.RowCount * reader.FieldCount > ManyCells ? parts.RowWidths(reader.Name) : null;
        int lastRow = widths?.Keys.DefaultIfEmpty().Max() ?? int.MaxValue;
        for (int row = 1; row <= lastRow && reader.Read(); row++)
        {
            int width = Math.Min(reader.FieldCount, widths?.GetValueOrDefault(row) ?? int.MaxValue);
            while (width > 0 && values[width - 1] is null)
            {
                width--;
            }

            // Blank rows count only once a value follows them.
            while (width > 0 && grid.Rows < row)
            {
                grid.StartRow(grid.Rows + 1);
            }

            for (int column = 0; column < width; column++)
            {
                grid.AddValue(values[column]);
            }
        }

        return grid;
    }
}
