using System.CommandLine;
using System.CommandLine.Parsing;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;

namespace Driftgraph.Cli.Batch;

/// <summary>The options that a batch hands to each <c>fit</c> as they were typed, so that none can be forgotten.</summary>
internal sealed class FitArguments
{
    private const string Knowledge = "--knowledge",
        ThreadLimit = "--threads";

    private readonly byte[] digest;

    private FitArguments(string[] words, int? threads, string? knowledgeFile)
    {
        (Words, Threads) = (words, threads);
        string version = typeof(Causal)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;
        byte[] text = Encoding.UTF8.GetBytes(string.Join('\0', [version, .. words]));
        digest = [.. SHA256.HashData(text), .. knowledgeFile is null ? [] : DigestOf(knowledgeFile)];
    }

    /// <summary>In the command's own order of options, and without the number of threads, on which no result depends.</summary>
    public string[] Words { get; }

    public int? Threads { get; }

    public static FitArguments Of(ParseResult parsed, Option[] except)
    {
        string? knowledge = parsed.GetValue<string?>(Knowledge);
        Require.That(knowledge != "-", $"A batch cannot read {Knowledge} from standard input. Save it as a file.");
        var given = parsed
            .CommandResult.Command.Options.Except(except)
            .Where(option => option.Name != ThreadLimit)
            .Select(parsed.GetResult)
            .OfType<OptionResult>()
            .Where(result => !result.Implicit);
        return new FitArguments([.. given.SelectMany(Spell)], parsed.GetValue<int?>(ThreadLimit), knowledge);
    }

    /// <summary>
    /// Changes whenever the result of fitting a file could: with its bytes, the options, the knowledge or the release.
    /// </summary>
    public string Fingerprint(string file) => Convert.ToHexStringLower(SHA256.HashData([.. digest, .. DigestOf(file)]));

    // Joined to its option, a value that begins with a dash cannot be taken for another.
    private static IEnumerable<string> Spell(OptionResult result) =>
        result.Tokens.Count == 0
            ? [result.Option.Name]
            : result.Tokens.SelectMany<Token, string>(token =>
                token.Value.Length > 0 ? [$"{result.Option.Name}={token.Value}"] : [result.Option.Name, ""]
            );

    /// <summary>Empty for a file that cannot be read; fitting it will say why.</summary>
    private static byte[] DigestOf(string file)
    {
        try
        {
            using var stream = File.OpenRead(file);
            Require.That(stream.CanSeek, $"'{file}' is a pipe, and a batch reads its files more than once. Save it as a file.");
            return SHA256.HashData(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
