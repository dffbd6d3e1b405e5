using System.Security.Cryptography;
using System.Text;
using Driftgraph.Files.Input;

namespace Driftgraph.Cli.Batch;

/// <summary>One file of a batch.</summary>
/// <param name="File">Its path, as given.</param>
/// <param name="Name">The name of its folder of results, which no other file of the batch shares, even ignoring case.</param>
internal sealed record DataSet(string File, string Name)
{
    // At three bytes a letter this stays within the 255 that file systems allow.
    private const int LongestName = 72;

    /// <summary>
    /// Names each file after itself, with as many of its parent folders as tell it from the others, or failing that a digest
    /// of its path. Names do not depend on the files' order.
    /// </summary>
    public static DataSet[] OfEach(IReadOnlyList<string> files)
    {
        Require.That(!files.Contains("-"), "A batch cannot read standard input. Save it as a file.");
        Require.That(!files.Contains(""), "One of the file names is empty.");
        string[] paths = [.. files.Select(Path.GetFullPath)];
        if (paths.CountBy(path => path).FirstOrDefault(entry => entry.Value > 1).Key is { } twice)
        {
            throw new InputException($"'{twice}' is given twice, and would be counted twice. Give it once.");
        }

        Queue<string>[] names = [.. paths.Select(path => new Queue<string>(Candidates(path)))];
        while (
            names
                .GroupBy(own => own.Peek(), StringComparer.OrdinalIgnoreCase)
                .Where(same => same.Count() > 1)
                .SelectMany(same => same)
                .Where(own => own.Count > 1)
                .ToList()
                is [_, ..] clashing
        )
        {
            clashing.ForEach(own => own.Dequeue());
        }

        return [.. files.Zip(names, (file, own) => new DataSet(file, own.Peek()))];
    }

    private static IEnumerable<string> Candidates(string path)
    {
        string stem = InputFile.StemOf(path),
            name = stem;
        yield return Portable(name);
        for (var parent = Directory.GetParent(path); parent?.Parent is not null; parent = parent.Parent)
        {
            yield return Portable(name = $"{parent.Name}_{name}");
        }

        yield return $"{Portable(stem)}~{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(path)))[..12]}";
    }

    /// <summary>Keeps letters, digits and inner dashes and dots, so that the name is safe in any shell or file system.</summary>
    private static string Portable(string name) =>
        string.Concat(name.TakeLast(LongestName).Select(c => char.IsLetterOrDigit(c) || c is '-' or '.' ? c : '_')).Trim('-', '.')
            is { Length: > 0 } portable
            ? portable
            : "_";
}
