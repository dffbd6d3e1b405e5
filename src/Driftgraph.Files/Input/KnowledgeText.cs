using System.Globalization;
using Driftgraph.Models;

namespace Driftgraph.Files.Input;

/// <summary>A name in a knowledge file, and the lag after its colon if it has one.</summary>
internal sealed record KnowledgeNode(string Text, int Line)
{
    public string Name => KnowledgeRules.SplitLag(Text).Name;

    public int? Lag => KnowledgeRules.SplitLag(Text).Lag;
}

/// <summary>A tier as its lines give it.</summary>
internal sealed class WrittenTier
{
    public List<KnowledgeNode> Members { get; } = [];

    /// <summary>The last line that adds to it.</summary>
    public int Line { get; set; }

    /// <summary>The mark <c>*</c>.</summary>
    public bool ForbidsWithin { get; set; }

    /// <summary>The mark <c>-</c>.</summary>
    public bool CausesOnlyNext { get; set; }
}

/// <summary>The statements of a knowledge file, with each group spelled out as its pairs.</summary>
internal sealed class KnowledgeText
{
    private const string Sections = "addtemporal, forbiddirect, requiredirect, forbiddengroup or requiredgroup";

    private Action<KnowledgeNode[]>? section;
    private KnowledgeNode[]? groupCauses;
    private int number;

    /// <exception cref="InputException">A line makes no sense.</exception>
    public KnowledgeText(string text, string source)
    {
        Source = source;
        Require.That(!string.IsNullOrWhiteSpace(text), $"{source} is empty. Write the knowledge in it, or leave it out.");
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            Read(line.Trim().ToString());
        }

        RequireWholeGroup();
    }

    public string Source { get; }

    /// <summary>The tiers by their numbers.</summary>
    public SortedDictionary<int, WrittenTier> Tiers { get; } = [];

    public List<(KnowledgeNode Cause, KnowledgeNode Effect)> Forbidden { get; } = [];

    public List<(KnowledgeNode Cause, KnowledgeNode Effect)> Required { get; } = [];

    private void Read(string line)
    {
        number++;
        string lower = line.ToLowerInvariant();
        if (lower is "" or "/knowledge" or ['/', '/', ..])
        {
            return;
        }

        if (SectionOf(lower) is { } next)
        {
            RequireWholeGroup();
            section = next;
            return;
        }

        var read = section ?? throw Error($"expected {Sections}, but found '{Messages.Excerpt(line)}'.");
        read(
            line.AsSpan().Count('"') % 2 == 0
                ? [.. Words.Of(line).Select(word => new KnowledgeNode(word.Text, number))]
                : throw Error("a quotation mark is not closed.")
        );
    }

    private Action<KnowledgeNode[]>? SectionOf(string heading) =>
        heading switch
        {
            "addtemporal" => ReadTier,
            "forbiddirect" => words => Forbidden.Add(Pair(words)),
            "requiredirect" => words => Required.Add(Pair(words)),
            "forbiddengroup" => words => Forbidden.AddRange(Group(words)),
            "requiredgroup" => words => Required.AddRange(Group(words)),
            _ => null,
        };

    private void ReadTier(KnowledgeNode[] words)
    {
        string head = words[0].Text;
        if (!int.TryParse(head.TrimEnd('*', '-'), NumberStyles.None, CultureInfo.InvariantCulture, out int rank))
        {
            throw Error($"a tier begins with its number, as in '1 rain temp', but found '{Messages.Excerpt(head)}'.");
        }

        Tiers.TryAdd(rank, new WrittenTier());
        var tier = Tiers[rank];
        tier.Members.AddRange(words[1..]);
        tier.Line = number;
        tier.ForbidsWithin |= head.Contains('*', StringComparison.Ordinal);
        tier.CausesOnlyNext |= head.Contains('-', StringComparison.Ordinal);
    }

    private (KnowledgeNode, KnowledgeNode) Pair(KnowledgeNode[] words)
    {
        if (words is [var cause, var effect])
        {
            return (cause, effect);
        }

        string found = Messages.Excerpt(string.Join(' ', words.Select(word => word.Text)));
        throw Error($"expected a cause and an effect, but found '{found}'. Quote a name that has spaces.");
    }

    /// <summary>
    /// Nothing for a line of causes. For the line of effects after it, each pair but those of a name with itself.
    /// </summary>
    private IEnumerable<(KnowledgeNode, KnowledgeNode)> Group(KnowledgeNode[] words)
    {
        var causes = groupCauses;
        groupCauses = causes is null ? words : null;
        var pairs =
            from cause in causes ?? []
            from effect in words
            where cause.Text != effect.Text || cause.Text.Contains('*', StringComparison.Ordinal)
            select (cause, effect);
        return pairs;
    }

    private void RequireWholeGroup()
    {
        if (groupCauses is [var first, ..])
        {
            throw Error("a group is a line of causes and then a line of effects. Add the effects.", first.Line);
        }
    }

    private InputException Error(string problem, int? line = null) => new($"{Source}, line {line ?? number}: {problem}");
}
