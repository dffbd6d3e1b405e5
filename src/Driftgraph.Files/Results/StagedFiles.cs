using System.Text;

namespace Driftgraph.Files.Results;

/// <summary>
/// Files that are written under temporary names and take their own only when all are complete, so that a failed or
/// cancelled run leaves earlier results whole.
/// </summary>
internal sealed class StagedFiles(CancellationToken cancellation = default) : IDisposable
{
    private readonly List<(string Temporary, string Final)> files = [];

    /// <summary>Fails at once, and not after a long fit, if a folder cannot take files.</summary>
    public static void RequireWritable(string folder)
    {
        Require.That(folder.Length > 0, "--out is empty. Name a folder.");
        using var probe = new StagedFiles();
        string existing = Guarded(folder, () => Path.GetFullPath(folder));
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        Require.That(
            Directory.Exists(existing),
            $"'{existing}' is a file, so results cannot go to '{folder}'. Name a folder with --out."
        );
        Guarded(folder, () => probe.Open(Path.Combine(existing, "probe"))).Dispose();
    }

    public void Add(string path, Action<Stream> write)
    {
        cancellation.ThrowIfCancellationRequested();
        RequireReplaceable(path);
        using var stream = Guarded(path, () => Open(path));
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    public void AddText(string path, Action<TextWriter> write) => Add(path, stream =>
        {
            using var writer = new StreamWriter(
                stream,
                new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
                leaveOpen: true
            );
            write(writer);
        });

    public void Commit()
    {
        cancellation.ThrowIfCancellationRequested();
        files.ForEach(file => File.Move(file.Temporary, file.Final, overwrite: true));
    }

    public void Dispose() => files.ForEach(file => File.Delete(file.Temporary));

    /// <summary>Whether a path names one of Unix's devices, which a renamed file would do away with and not write to.</summary>
    internal static bool IsDevice(string fullPath) => Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd";

    /// <summary>Finds out before any file is renamed that one cannot be, as when a spreadsheet on Windows has it open.</summary>
    private static void RequireReplaceable(string path)
    {
        Require.That(path.Length > 0, "The name of the file to write is empty.");
        Require.That(!IsDevice(Guarded(path, () => Path.GetFullPath(path))), $"'{path}' is a device. Name a file.");
        Require.That(
            !Directory.Exists(path),
            $"'{path}' is a folder, so no file can take its name. Move it, or choose another place."
        );
        try
        {
            // A named pipe has no length, and opening it would wait for a writer.
            using var earlier = new FileInfo(path) is { Exists: true, Length: > 0 }
                ? File.Open(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete)
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot replace '{path}'. Close the program that has it open, or choose another place.",
                error
            );
        }
    }

    private static T Guarded<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write to '{path}': {error.Message.TrimEnd('.')}. Choose another place.", error);
        }
    }

    private FileStream Open(string path)
    {
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        string temporary = Path.Combine(folder, $".{Path.GetFileName(path)}.{Path.GetRandomFileName()}.tmp");
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write);
        files.Add((temporary, path));
        return stream;
    }
}
