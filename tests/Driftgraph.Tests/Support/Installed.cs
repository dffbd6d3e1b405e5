namespace Driftgraph.Tests.Support;

/// <summary>Other people's programs that some tests drive.</summary>
internal static class Installed
{
    /// <summary>Whether a test may be skipped for want of a program.</summary>
    public static bool MaySkip => Environment.GetEnvironmentVariable("DRIFTGRAPH_NO_SKIPS") is null;

    /// <summary>A program's path; null if it is neither on the PATH nor among the system's daemons.</summary>
    public static string Find(string program) => FindAll(program).FirstOrDefault();

    /// <summary>Every program of that name, in the order of the PATH.</summary>
    public static IEnumerable<string> FindAll(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, program))
            .Where(File.Exists);

    /// <summary>
    /// Why a test that needs these programs is skipped. Null if it is to run, as it always is where none may skip.
    /// </summary>
    public static string Lacking(params string[] programs) =>
        MaySkip && programs.FirstOrDefault(p => Find(p) is null) is { } absent
            ? $"'{absent}' is not installed; .ci/run names the packages."
            : null;
}
