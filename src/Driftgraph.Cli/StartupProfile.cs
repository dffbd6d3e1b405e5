using System.Runtime;
using System.Runtime.CompilerServices;

namespace Driftgraph.Cli;

/// <summary>
/// Most of a short run is spent compiling. The runtime can do that ahead on another core, given a list of the methods that the
/// last run needed. The list names methods only, and is kept in the user's cache. Without it a run is merely slower.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private readonly string kept,
        own;

    // The runtime writes where it read, and must never read half a list, so each process works on a copy.
    private StartupProfile(string folder, string command)
    {
        (kept, own) = (Path.Combine(folder, command), Path.Combine(folder, $"{command}-{Path.GetRandomFileName()}"));
        Directory.CreateDirectory(folder);
        if (File.Exists(kept))
        {
            File.Copy(kept, own);
        }

        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(own));
        File.Delete(own);
    }

    /// <summary>Null where there is nothing to gain, or no cache to write to.</summary>
    public static StartupProfile? Begin(string[] args)
    {
        string folder = Environment.GetEnvironmentVariable("DRIFTGRAPH_CACHE") ?? UsualFolder();
        try
        {
            return
                args is [("fit" or "forecast" or "update" or "effects" or "explain" or "inspect") and var command, ..]
                && RuntimeFeature.IsDynamicCodeCompiled
                && Path.IsPathFullyQualified(folder)
                ? new StartupProfile(folder, command)
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        try
        {
            ProfileOptimization.StartProfile(null);
            if (File.Exists(own))
            {
                File.Move(own, kept, overwrite: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next run goes by an older list.
        }
    }

    private static string UsualFolder() =>
        Path.Combine(
            OperatingSystem.IsWindows()
                ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
                : Environment.GetEnvironmentVariable("XDG_CACHE_HOME")
                    ?? Path.Combine(Environment.GetEnvironmentVariable("HOME") ?? "", ".cache"),
            "driftgraph"
        );
}
