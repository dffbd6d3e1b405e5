namespace Driftgraph.Files.Input;

/// <summary>Pieces of the sentences that describe a file.</summary>
internal static class Messages
{
    private const int LongestExcerpt = 60;

    /// <summary>The text, cut short if it is long.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) =>
        text.Length > LongestExcerpt ? $"{text[..LongestExcerpt]}..." : text.ToString();

    /// <summary>A count and its noun, as in <c>1 row</c> or <c>4,684 rows</c>.</summary>
    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
