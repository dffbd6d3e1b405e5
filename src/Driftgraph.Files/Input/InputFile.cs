using System.Buffers.Binary;
using System.IO.Compression;
using Driftgraph.Data;

namespace Driftgraph.Files.Input;

/// <summary>
/// The content of a user's file or of standard input, unpacked if it is gzip or zip, and never more than the limit.
/// </summary>
internal sealed class InputFile
{
    private readonly ArraySegment<byte> bytes;

    /// <exception cref="InputException">The content is an archive that cannot be unpacked.</exception>
    public InputFile(string name, ArraySegment<byte> content)
    {
        Name = name;
        try
        {
            bytes =
                content.AsSpan() is [0x1f, 0x8b, ..] ? Gunzip(content, name)
                : IsZip(content) ? Unzip(content, name)
                : content;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException or NotSupportedException)
        {
            throw new InputException($"{name} is a damaged or incomplete archive. Download or pack it again.", error);
        }
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    public ReadOnlySpan<byte> Bytes => bytes;

    public bool IsOpenXml => IsZip(Bytes);

    public bool IsWorkbook => IsOpenXml || Bytes is [0xd0, 0xcf, 0x11, 0xe0, ..];

    // A text might begin with the same letters, but not go on with a control character, nor end with them as well.
    public bool IsParquet =>
        (Bytes.StartsWith("PAR1"u8) || Bytes.StartsWith("PARE"u8))
        && (
            Bytes is [_, _, _, _, < 32 and not (9 or 10 or 13), ..]
            || (Bytes is [.., 0, _, _, _, _] && Bytes.EndsWith(Bytes[..4]))
        );

    /// <summary>Loads a file; <c>-</c> is standard input.</summary>
    /// <exception cref="InputException">It cannot be read.</exception>
    public static InputFile Load(string path)
    {
        string name = path == "-" ? "standard input" : path;
        try
        {
            using var stream = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
            return new InputFile(name, ReadAll(stream, name));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file '{name}'.", error);
        }
        catch (OutOfMemoryException)
        {
            throw Limits.TooLargeForMemory(name);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string problem = Directory.Exists(path) ? "is a folder. Name the files in it." : $"cannot be read: {error.Message}";
            throw new InputException($"{name} {problem}", error);
        }
    }

    /// <summary>A file's name without its folder and extensions, as a name for what it holds.</summary>
    public static string StemOf(string path)
    {
        string unpacked = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        return Path.GetFileNameWithoutExtension(unpacked) is [_, ..] stem ? stem : path;
    }

    public MemoryStream Open() => Open(bytes);

    private static MemoryStream Open(ArraySegment<byte> bytes) =>
        new(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);

    private static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    private static ArraySegment<byte> Gunzip(ArraySegment<byte> packed, string name)
    {
        // GZipStream takes a file that was cut short for a whole one. A whole one ends with the length of its last member,
        // so four bytes that exceed all that was unpacked are no such ending.
        using var stream = new GZipStream(Open(packed), CompressionMode.Decompress);
        var bytes = ReadAll(stream, name);
        bool whole = packed.Count >= 4 && BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(packed.Count - 4)) <= bytes.Count;
        return whole ? bytes : throw new InvalidDataException();
    }

    /// <summary>The one file in an archive; or the archive itself if it is a workbook.</summary>
    private static ArraySegment<byte> Unzip(ArraySegment<byte> packed, string name)
    {
        using var archive = new ZipArchive(Open(packed));
        CheckSize(name, archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, int.MaxValue)));
        if (archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            return packed;
        }

        var files = archive.Entries.Where(entry => entry.Name is [not '.', ..]).ToList();
        ForeignFormats.RefuseArchive(files.ConvertAll(file => file.Name), name);
        if (files.Count != 1)
        {
            throw new InputException(
                archive.GetEntry("content.xml") is null
                    ? $"{name} holds {files.Count} files ({NameLookup.List(files.Select(file => file.Name))}). "
                        + "Unpack it and name one."
                    : $"{name} is an OpenDocument file. Save it as .xlsx or CSV."
            );
        }

        using var stream = files[0].Open();
        return ReadAll(stream, name);
    }

    private static ArraySegment<byte> ReadAll(Stream stream, string name)
    {
        long known = stream.CanSeek ? stream.Length : 0;
        CheckSize(name, known);
        Limits.CheckMemory(name, known);
        var all = new MemoryStream((int)known);
        byte[] block = new byte[1 << 14];
        while (stream.Read(block) is > 0 and var count)
        {
            CheckSize(name, all.Length + count);
            all.Write(block, 0, count);
        }

        return new ArraySegment<byte>(all.GetBuffer(), 0, (int)all.Length);
    }

    private static void CheckSize(string name, long bytes) =>
        Limits.Check(name, bytes, Limits.UnpackedBytes, "bytes when unpacked");
}
