namespace Driftgraph.Files.Input;

/// <summary>Reads a file into a <see cref="Grid"/>. The format is told from the content, since names and pipes do not show it.</summary>
internal static class GridFile
{
    public static Grid Read(string source, ArraySegment<byte> bytes, TableOptions options, Remarks remarks)
    {
        var kinds = new CellKinds(options.MissingSpellings);
        if (FileBytes.IsZip(bytes) || bytes.AsSpan() is [0xd0, 0xcf, 0x11, 0xe0, ..])
        {
            return Workbook.Read(bytes, source, options.Sheet, kinds, remarks);
        }

        if (bytes.AsSpan().StartsWith("PAR1"u8) && bytes.AsSpan() is [_, _, _, _, < 32, ..])
        {
            return ParquetFile.Read(bytes, source, kinds, remarks);
        }

        string text = TextDecoding.Decode(bytes, source, options.Encoding, out bool guessed);
        if (guessed)
        {
            remarks.Note(source, "not UTF-8, so read as Windows-1252. If names look wrong, pass --encoding.");
        }

        char delimiter = options.Delimiter ?? Delimiters.Detect(text, kinds);
        return delimiter == ' ' ? AlignedText.Read(text, source, kinds) : DelimitedText.Read(text, delimiter, source, kinds);
    }
}
