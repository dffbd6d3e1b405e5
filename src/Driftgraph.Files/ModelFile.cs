using System.Text;
using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Files.Models;
using Driftgraph.Files.Results;

namespace Driftgraph.Files;

/// <summary>Saves and opens <c>model.json</c>. A file that one release saves opens in every later one.</summary>
public static class ModelFile
{
    internal const string Name = "model.json",
        Format = "driftgraph-model";
    internal const int Version = 2;

    /// <summary>Saves a model. An earlier file at the path is replaced only once the new one is complete.</summary>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void Save(CausalModel model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        using var files = new StagedFiles();
        files.Add(path, stream => ModelWriter.Write(model, stream));
        files.Commit();
    }

    /// <summary>Opens a model file, or the <c>model.json</c> in a folder.</summary>
    /// <exception cref="InputException">The file is missing, damaged, or from a newer release.</exception>
    public static CausalModel Load(string path)
    {
        string file = Locate(path);
        try
        {
            var json = AsUtf8(File.ReadAllBytes(file));
            if (json.Span.TrimStart(" \t\r\n"u8) is [not (byte)'{', ..])
            {
                throw NotAModel(file);
            }

            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return Read(new JsonField(document.RootElement), file);
        }
        catch (Exception error)
            when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException { ParamName: "path" })
        {
            throw new InputException(
                $"There is no model at '{file}'. Make one with 'driftgraph fit', without --graph-only.",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{file}' cannot be read: {error.Message}", error);
        }
        catch (JsonException error)
        {
            string place = error.LineNumber is { } line ? $" at line {line + 1}" : "";
            throw new InputException(
                $"'{file}' is not a whole model file: its JSON breaks off or is malformed{place}. Restore it, or fit again.",
                error
            );
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"'{file}' is damaged: {error.Message.TrimEnd('.')}. Restore it, or fit again.", error);
        }
    }

    internal static string Locate(string path) => Directory.Exists(path) ? Path.Combine(path, Name) : path;

    /// <summary>An editor may add a byte-order mark, and Windows PowerShell copies text as UTF-16.</summary>
    private static ReadOnlyMemory<byte> AsUtf8(byte[] bytes) =>
        bytes switch
        {
            [0xef, 0xbb, 0xbf, ..] => bytes.AsMemory(3),
            [0xff, 0xfe, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
            _ => bytes,
        };

    private static InputException NotAModel(string file) =>
        new($"'{file}' is not a Driftgraph model. Give the {Name} that 'driftgraph fit' wrote, or its folder.");

    private static CausalModel Read(JsonField root, string file)
    {
        if (root.Optional("format")?.Text != Format)
        {
            throw NotAModel(file);
        }

        int version = root["version"].Integer(1, int.MaxValue);
        return version > Version
            ? throw new InputException(
                $"'{file}' has format version {version}, and this release reads up to {Version}. Upgrade Driftgraph."
            )
            : ModelReader.Read(root);
    }
}
