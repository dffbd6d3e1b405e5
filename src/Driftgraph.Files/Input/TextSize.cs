using Driftgraph.Data;

namespace Driftgraph.Files.Input;

/// <summary>
/// Refuses a text that is too large from its bytes alone, since decoding it would take several times their memory.
/// </summary>
internal static class TextSize
{
    private const int SampledBytes = 1 << 20;

    /// <summary>Each character takes two bytes when decoded, and two more in the grid.</summary>
    private const int BytesPerCharacter = 4;

    public static void Check(InputFile file, TableOptions options, CellKinds kinds)
    {
        var bytes = file.Bytes;
        if (bytes.Length > Limits.Cells)
        {
            string sample = TextDecoding.Decode(bytes[..SampledBytes], file.Name, options.Encoding, out _);
            Limits.Check(file.Name, Cells(bytes, options.Delimiter ?? Delimiters.Detect(sample, kinds)), Limits.Cells, "cells");
        }

        // The zeros are the upper bytes of UTF-16 and UTF-32.
        Limits.CheckMemory(file.Name, bytes.Length + (BytesPerCharacter * (long)(bytes.Length - bytes.Count((byte)0))));
    }

    /// <summary>Counts the ends of cells, where a run of spaces or of line ends is one.</summary>
    internal static long Cells(ReadOnlySpan<byte> bytes, char delimiter)
    {
        long cells = 0;
        bool quoted = false,
            open = false;
        foreach (byte code in bytes)
        {
            quoted ^= code == '"';
            if (code is (byte)'\r' or (byte)'\n' || (delimiter == ' ' && !quoted && code is (byte)' ' or (byte)'\t'))
            {
                cells += open ? 1 : 0;
                (open, quoted) = (false, false);
            }
            else if (code != 0)
            {
                cells += code == delimiter && !quoted ? 1 : 0;
                open = true;
            }
        }

        return cells + (open ? 1 : 0);
    }
}
