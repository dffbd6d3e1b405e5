namespace Driftgraph.Files.Input;

/// <summary>
/// Reads a file into a <see cref="Grid"/>. The format is told from the content, since names and pipes do not show it.
/// </summary>
internal static class GridFile
{
    public static Grid Read(InputFile file, TableOptions options, Remarks remarks)
    {
        var kinds = new CellKinds(options.MissingSpellings);
        if (file.IsWorkbook)
        {
            return Workbook.Read(file, options.Sheet, kinds, remarks);
        }

        if (file.IsParquet)
        {
            return ParquetFile.Read(file, options.Columns, kinds, remarks);
        }

        ForeignFormats.Refuse(file.Bytes, file.Name);
        TextSize.Check(file, options, kinds);
        string text = TextDecoding.Decode(file.Bytes, file.Name, options.Encoding, out bool guessed);
        if (guessed)
        {
            remarks.Note(file.Name, "not UTF-8, so read as Windows-1252. If names look wrong, pass --encoding.");
        }

        char delimiter = options.Delimiter ?? Delimiters.Detect(text, kinds);
        return delimiter == ' '
            ? AlignedText.Read(text, file.Name, kinds)
            : DelimitedText.Read(text, delimiter, file.Name, kinds);
    }
}
