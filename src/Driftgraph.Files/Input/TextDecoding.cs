using System.Text;
using System.Text.Unicode;

namespace Driftgraph.Files.Input;

/// <summary>Turns a file's bytes into text.</summary>
internal static class TextDecoding
{
    private const int WesternCodePage = 1252;

    /// <summary>
    /// Decodes by the byte-order mark, else as named, else as UTF-16 or UTF-8 if it is that, else as Windows-1252.
    /// </summary>
    /// <param name="bytes">The file.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="named">The encoding that the user named, if any.</param>
    /// <param name="guessed">Whether nothing identified the encoding, so that Windows-1252 was assumed.</param>
    public static string Decode(ReadOnlySpan<byte> bytes, string source, string? named, out bool guessed)
    {
        var encoding = Marked(bytes) ?? (named is null ? Unmarked(bytes) : Named(named));
        guessed = encoding is null;

        // DOS programs end a file with Ctrl-Z, and loggers pad theirs with zeros.
        string text = (encoding ?? CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!)
            .GetString(bytes)
            .TrimStart('\ufeff')
            .TrimEnd('\u001a', '\0');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException($"{source} is not text, nor an Excel or Parquet file. Export it as CSV.")
            : text;
    }

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xef, 0xbb, 0xbf, ..] => Encoding.UTF8,
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xff, 0xfe, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    // Digits and separators are ASCII, so a table in UTF-16 has a zero in nearly every other byte.
    private static Encoding? Unmarked(ReadOnlySpan<byte> bytes)
    {
        var head = bytes[..Math.Min(bytes.Length, 4096)];
        Span<int> zeros = [0, 0];
        for (int i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        return zeros[1] > (head.Length / 4) + zeros[0] ? Encoding.Unicode
            : zeros[0] > (head.Length / 4) + zeros[1] ? Encoding.BigEndianUnicode
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : null;
    }

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding: '{name}' is not known. Use a name like utf-8, windows-1250 or shift_jis.",
                error
            );
        }
    }
}
