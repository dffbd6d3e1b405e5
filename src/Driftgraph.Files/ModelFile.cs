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
    internal const int Version = 1;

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
            using var stream = File.OpenRead(file);
            using var document = JsonDocument.Parse(stream, new JsonDocumentOptions { AllowDuplicateProperties = false });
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

    private static CausalModel Read(JsonField root, string file)
    {
        if (!root.IsObject || root.Optional("format")?.Text != Format)
        {
            throw new InputException($"'{file}' is not a Driftgraph model. Give the {Name} that 'driftgraph fit' wrote.");
        }

        int version = root["version"].Integer(1, int.MaxValue);
        return version > Version
            ? throw new InputException(
                $"'{file}' has format version {version}, and this release reads up to {Version}. Upgrade Driftgraph."
            )
            : ModelReader.Read(root);
    }
}
