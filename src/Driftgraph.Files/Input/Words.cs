namespace Driftgraph.Files.Input;

/// <summary>A run of characters between spaces, or between double quotes.</summary>
/// <param name="Text">The characters, without the quotes.</param>
/// <param name="Start">Where it begins in its line.</param>
/// <param name="End">The position after it.</param>
internal readonly record struct Word(string Text, int Start, int End);

/// <summary>Cuts a line at white space, keeping together what stands in double quotes.</summary>
internal static class Words
{
    public static List<Word> Of(ReadOnlySpan<char> line)
    {
        var words = new List<Word>();
        for (int start = 0, end; start < line.Length; start = end + 1)
        {
            bool quoted = false;
            for (end = start; end < line.Length && (quoted || !char.IsWhiteSpace(line[end])); end++)
            {
                quoted ^= line[end] == '"';
            }

            if (end > start)
            {
                words.Add(new Word(line[start..end].ToString().Replace("\"", "", StringComparison.Ordinal), start, end));
            }
        }

        return words;
    }
}
