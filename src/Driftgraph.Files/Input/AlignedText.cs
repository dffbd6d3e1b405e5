namespace Driftgraph.Files.Input;

/// <summary>
/// Reads text whose cells are set apart by white space. Where the columns line up, a line with too few or too many words has
/// them placed by position, which recovers blank cells and names with spaces.
/// </summary>
internal static class AlignedText
{
    public static Grid Read(string text, string source, CellKinds kinds)
    {
        var spans = ColumnSpans(text, kinds, out int columns);
        var grid = new Grid(source, GridFormat.Aligned, kinds, text.Length);
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            grid.StartRow(grid.Rows + 1);
            var words = WordsOf(line);
            bool placed = spans is not null && words.Count != columns && words.Count > 0;
            foreach (string cell in placed ? Place(Phrases(words, kinds), spans!) : words.Select(word => word.Text))
            {
                grid.Add(cell);
            }
        }

        return grid;
    }

    /// <summary>The line's words, with a leading comment sign joined to the first, as it is in delimited text.</summary>
    private static List<Word> WordsOf(ReadOnlySpan<char> line)
    {
        var words = Words.Of(line);
        return words is [{ Text: "#" or "%" } sign, var first, .. var rest]
            ? [first with { Text = sign.Text + first.Text }, .. rest]
            : words;
    }

    /// <summary>The positions that each column covers on the fullest common lines; null if columns run into each other.</summary>
    private static (int Start, int End)[]? ColumnSpans(string text, CellKinds kinds, out int columns)
    {
        var byCount = new Dictionary<int, (int Lines, (int Start, int End)[] Spans)>();
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            var words = WordsOf(line);
            if (2 * words.Count(word => kinds.Of(word.Text) != CellKind.Text) > words.Count)
            {
                var (lines, spans) = byCount.GetValueOrDefault(words.Count);
                spans ??= [.. words.Select(word => (word.Start, word.End))];
                for (int i = 0; i < spans.Length; i++)
                {
                    spans[i] = (Math.Min(spans[i].Start, words[i].Start), Math.Max(spans[i].End, words[i].End));
                }

                byCount[words.Count] = (lines + 1, spans);
            }
        }

        int common = byCount.Values.Sum(entry => entry.Lines) / 10;
        columns = byCount.Where(entry => entry.Value.Lines > common).Select(entry => entry.Key).DefaultIfEmpty().Max();
        var found = byCount.GetValueOrDefault(columns).Spans;

        // Values of equal length line up by accident, with single spaces and no padding.
        bool padded = text.Contains("  ", StringComparison.Ordinal);
        return padded && found is not null && found.Zip(found[1..]).All(pair => pair.First.End < pair.Second.Start)
            ? found
            : null;
    }

    /// <summary>Joins words of text that are one space apart, on a line that has wider gaps too.</summary>
    private static List<Word> Phrases(List<Word> words, CellKinds kinds)
    {
        List<Word> phrases = [];
        foreach (var word in words)
        {
            if (
                phrases is [.., var last]
                && word.Start == last.End + 1
                && kinds.Of(last.Text) == CellKind.Text
                && kinds.Of(word.Text) == CellKind.Text
            )
            {
                phrases[^1] = last with { Text = $"{last.Text} {word.Text}", End = word.End };
            }
            else
            {
                phrases.Add(word);
            }
        }

        return phrases.Count > 1 ? phrases : words;
    }

    private static string[] Place(List<Word> words, (int Start, int End)[] spans)
    {
        static int Overlap(Word word, (int Start, int End) span) =>
            Math.Min(word.End, span.End) - Math.Max(word.Start, span.Start);

        var cells = Array.ConvertAll(spans, _ => new List<string>());
        int column = 0;
        foreach (var word in words)
        {
            while (column + 1 < spans.Length && Overlap(word, spans[column + 1]) >= Overlap(word, spans[column]))
            {
                column++;
            }

            cells[column].Add(word.Text);
        }

        return Array.ConvertAll(cells, cell => string.Join(' ', cell));
    }
}
