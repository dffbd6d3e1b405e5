using System.Buffers;
using System.CommandLine;
using System.Text;

namespace Driftgraph.Cli;

/// <summary>Writes commands that Bash reads back word for word.</summary>
internal static class Shell
{
    private static readonly SearchValues<char> Harmless = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=.,/:@%"
    );

    /// <summary>The command that is being run.</summary>
    public static string CommandLine(ParseResult parsed) => Join(["driftgraph", .. parsed.Tokens.Select(token => token.Value)]);

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    /// <summary>A word stays on one line, so no part of it can pose as a scheduler's directive or steer a terminal.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && !word.AsSpan().ContainsAnyExcept(Harmless) ? word
        : Terminal.Plain(word) == word ? $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"
        : $"$'{string.Concat(Encoding.UTF8.GetBytes(word).Select(Escape))}'";

    private static string Escape(byte code) => Harmless.Contains((char)code) ? $"{(char)code}" : $@"\x{code:x2}";
}
