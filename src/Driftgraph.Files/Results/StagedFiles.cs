using System.Text;
using Driftgraph.Data;

namespace Driftgraph.Files.Results;

/// <summary>
/// Files that are written under temporary names and take their own only when all are complete, so that a failed or
/// cancelled run leaves earlier results whole.
/// </summary>
internal sealed class StagedFiles(CancellationToken cancellation = default) : IDisposable
{
    private readonly List<Replacement> files = [];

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

    /// <summary>
    /// Gives every file its name. No probe can promise that a file will let itself be replaced, so each earlier one is kept under
    /// another name until the last is in place, and all are put back if one fails.
    /// </summary>
    /// <exception cref="InputException">A file could not be replaced, and nothing has changed.</exception>
    public void Commit()
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (var (index, file) in files.Index())
        {
            try
            {
                file.TakeName();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                string[] stranded = [.. files[..(index + 1)].Where(done => !done.TryUndo()).Select(done => done.Final)];
                throw stranded.Length == 0
                    ? CannotReplace(file.Final, error)
                    : new IOException(
                        $"Cannot replace '{file.Final}', nor put back {NameLookup.List(stranded)}. "
                            + "The earlier files are beside them, under names that end in .old.",
                        error
                    );
            }
        }

        files.ForEach(file => file.DropEarlier());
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
            throw CannotReplace(path, error);
        }
    }

    private static InputException CannotReplace(string path, Exception cause) =>
        new($"Cannot replace '{path}'. Close the program that has it open, or choose another place.", cause);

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
        files.Add(new Replacement(temporary, path));
        return stream;
    }

    /// <summary>A new file's move to its name, which can be undone until the earlier file is dropped.</summary>
    private sealed record Replacement(string Temporary, string Final)
    {
        private bool done;

        private string Earlier => Path.ChangeExtension(Temporary, ".old");

        public void TakeName()
        {
            if (File.Exists(Final))
            {
                File.Replace(Temporary, Final, Earlier, ignoreMetadataErrors: true);
            }
            else
            {
                File.Move(Temporary, Final);
            }

            done = true;
        }

        // A replacement that failed may have got as far as setting the earlier file aside, or making a second link to it.
        public bool TryUndo() =>
            Succeeds(() =>
            {
                if (File.Exists(Earlier) && (done || !File.Exists(Final)))
                {
                    File.Move(Earlier, Final, overwrite: true);
                }
                else
                {
                    File.Delete(done ? Final : Earlier);
                }
            });

        // The new results are whole by now, so a hidden file that stays behind is no reason to fail.
        public void DropEarlier() => Succeeds(() => File.Delete(Earlier));

        private static bool Succeeds(Action action)
        {
            try
            {
                action();
                return true;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return false;
            }
        }
    }
}
