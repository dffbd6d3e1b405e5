using System.Globalization;
using Driftgraph.Files.Input;
using Driftgraph.Models;

namespace Driftgraph.Files;

/// <summary>Reads prior knowledge in the format of Tetrad's knowledge files.</summary>
public static class KnowledgeFile
{
    /// <summary>Reads a file. Its names are checked when a fit matches them to a table's columns.</summary>
    /// <exception cref="InputException">The file cannot be read, or a line makes no sense.</exception>
    public static PriorKnowledge Read(string path)
    {
        var file = InputFile.Load(path);
        return Parse(TextDecoding.Decode(file.Bytes, file.Name, named: null, out _), file.Name);
    }

    internal static PriorKnowledge Parse(string text, string source)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{source} is empty. Write the knowledge in it, or leave it out.");
        }

        var parser = new Parser(source);
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            parser.Read(line.Trim());
        }

        return parser.Knowledge();
    }

    private sealed class Parser(string source)
    {
        private readonly SortedDictionary<int, KnowledgeTier> tiers = [];
        private readonly List<ForbiddenEdge> forbidden = [];
        private readonly List<Edge> required = [];
        private readonly Dictionary<object, int> lines = [];
        private Action<ReadOnlySpan<char>>? section;
        private int number;

        public PriorKnowledge Knowledge() =>
            new()
            {
                Tiers = [.. tiers.Values],
                Forbidden = forbidden,
                Required = required,
                Source = source,
                Lines = lines,
            };

        public void Read(ReadOnlySpan<char> line)
        {
            number++;
            switch (line.ToString().ToLowerInvariant())
            {
                case "" or "/knowledge" or ['/', '/', ..]:
                    break;
                case "addtemporal":
                    section = ReadTier;
                    break;
                case "forbiddirect":
                    section = ReadForbidden;
                    break;
                case "requiredirect":
                    section = ReadRequired;
                    break;
                case var _ when section is null:
                    throw Error($"expected addtemporal, forbiddirect or requiredirect, but found '{Messages.Excerpt(line)}'.");
                default:
                    section(line.Count('"') % 2 == 0 ? line : throw Error("a quotation mark is not closed."));
                    break;
            }
        }

        private void ReadTier(ReadOnlySpan<char> line)
        {
            string[] words = [.. Words.Of(line).Select(word => word.Text)];
            if (!int.TryParse(words[0].TrimEnd('*'), NumberStyles.None, CultureInfo.InvariantCulture, out int rank))
            {
                throw Error($"a tier begins with its number, as in '1 rain temp', but found '{Messages.Excerpt(words[0])}'.");
            }

            var earlier = tiers.GetValueOrDefault(rank, new KnowledgeTier([]));
            tiers[rank] = new KnowledgeTier([.. earlier.Names, .. words[1..]], earlier.ForbidWithin || words[0].EndsWith('*'));
            lines[tiers[rank]] = number;
        }

        private void ReadForbidden(ReadOnlySpan<char> line)
        {
            // Tetrad lists edges that point back in time as forbidden; they are so anyway.
            if (Pair(line) is { Lag: null or >= 0 } edge)
            {
                forbidden.Add(edge);
                lines[edge] = number;
            }
        }

        private void ReadRequired(ReadOnlySpan<char> line)
        {
            var (cause, effect, lag) = Pair(line);
            required.Add(new Edge(cause, effect, lag ?? 0));
            lines[required[^1]] = number;
        }

        private ForbiddenEdge Pair(ReadOnlySpan<char> line)
        {
            if (Words.Of(line) is not [var first, var second])
            {
                throw Error(
                    $"expected a cause and an effect, but found '{Messages.Excerpt(line)}'. Quote a name that has spaces."
                );
            }

            var (cause, causeLag) = KnowledgeRules.SplitLag(first.Text);
            var (effect, effectLag) = KnowledgeRules.SplitLag(second.Text);
            return new ForbiddenEdge(
                cause,
                effect,
                causeLag is null && effectLag is null ? null : (causeLag ?? 0) - (effectLag ?? 0)
            );
        }

        private InputException Error(string problem) => new($"{source}, line {number}: {problem}");
    }
}
