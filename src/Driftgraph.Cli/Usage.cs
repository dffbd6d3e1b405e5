using System.CommandLine;
using System.CommandLine.Parsing;
using Driftgraph.Data;

namespace Driftgraph.Cli;

/// <summary>
/// Refuses a mistyped command line by its cause. The parser alone takes an unknown option for a file, and an option for the
/// value that the one before it lacks.
/// </summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        // --help and --version answer whatever else was typed.
        var command = parsed.CommandResult.Command;
        if (parsed.Errors.Count == 0 && parsed.Action != command.Action)
        {
            return;
        }

        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var unknown, ..])
        {
            throw NameLookup.Unknown([.. command.Subcommands.Select(known => known.Name)], unknown, command.Name, "command");
        }

        string help = $"See 'driftgraph {(parsed.CommandResult.Parent is null ? "" : command.Name + " ")}--help'.";
        if (Mistakes(command, parsed.Tokens).Concat(parsed.Errors.Select(error => error.Message)).FirstOrDefault() is { } mistake)
        {
            throw new InputException($"{mistake} {help}");
        }
    }

    private static IEnumerable<string> Mistakes(Command command, IReadOnlyList<Token> tokens)
    {
        Option? Named(string word) => command.Options.FirstOrDefault(option => option.Name == word);

        // The option whose value the next word is, and the one whose value the last word was.
        Option? waiting = null,
            served = null;
        foreach (string word in tokens.TakeWhile(token => token.Type != TokenType.DoubleDash).Select(token => token.Value))
        {
            var named = Named(word);
            if (waiting is not null && named is not null)
            {
                yield return $"{waiting.Name} needs a value before {word}.";
            }
            else if (waiting is null && named is null && !Path.Exists(word) && Stray(word, command, served) is { } mistake)
            {
                yield return mistake;
            }

            (served, waiting) = (waiting, named?.Arity.MinimumNumberOfValues > 0 ? named : null);
        }

        if (waiting is not null)
        {
            yield return $"{waiting.Name} needs a value.";
        }
    }

    /// <summary>What was meant by a word that is no option, no option's value and no file; null if that is not plain.</summary>
    private static string? Stray(string word, Command command, Option? served)
    {
        if (word is ['-', _, ..])
        {
            string[] names = [.. command.Options.Where(option => !option.Hidden).Select(option => option.Name)];
            return NameLookup.Unknown(names, word.Split('=')[0], command.Name, "option").Message;
        }

        bool looksLikeFile =
            word == "-"
            || Path.GetFileName(word) != word
            || (Path.HasExtension(word) && !word.Contains('=', StringComparison.Ordinal));
        return served is { Arity.MaximumNumberOfValues: > 1 } && !looksLikeFile
            ? $"There is no file '{word}'. If it is another value for {served.Name}, write {served.Name} before it too."
            : null;
    }
}
