namespace Driftgraph.Files.Input;

/// <summary>
/// Finds a text's delimiter: the one that leaves the most digits in cells that are numbers or times. Counting delimiters would
/// be misled by decimal commas, prose and compound keys.
/// </summary>
internal static class Delimiters
{
    private const string Candidates = "\t;,|";
    private const int SampledLines = 40;
    private const int SampledLength = 1000;

    /// <summary>The delimiter; a space for columns set apart by white space.</summary>
    public static char Detect(string text, CellKinds kinds)
    {
        if (
            text.AsSpan().TrimStart('"') is ['s', 'e', 'p', '=', var declared, '\r' or '\n' or '"', ..]
            && Candidates.Contains(declared, StringComparison.Ordinal)
        )
        {
            return declared;
        }

        var sample = Sample(text);
        var (best, most) = (',', 0);
        foreach (char candidate in Candidates)
        {
            if (DigitsRead(sample, candidate, kinds) is var digits && digits > most)
            {
                (best, most) = (candidate, digits);
            }
        }

        // One number on each line: its commas are decimal marks, as they are between semicolons.
        if (IsOneNamedColumn(text, kinds))
        {
            return ';';
        }

        // Spaces also stand inside cells, so they must account for nearly all the digits to beat a real delimiter.
        int spaced = DigitsRead(sample, ' ', kinds);
        bool convincing = most == 0 || spaced >= 0.9 * sample.Sum(line => line.Count(char.IsAsciiDigit));
        return convincing && spaced > (best == '\t' ? 2 : 1) * most ? ' ' : best;
    }

    /// <summary>Whether the first lines are a name without a comma, and then one number each.</summary>
    private static bool IsOneNamedColumn(string text, CellKinds kinds)
    {
        int lines = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            var kind = kinds.Of(line.Trim());
            bool fits =
                lines++ == 0 ? kind == CellKind.Text && !line.Contains(',') : kind != CellKind.Text && !line.Trim().Contains(' ');
            if (!fits || lines == SampledLines)
            {
                return fits;
            }
        }

        return true;
    }

    /// <summary>Lines with digits from the start and from the middle, which a long preamble does not reach.</summary>
    private static List<string> Sample(string text)
    {
        var sample = new List<string>();
        int middle = text.AsSpan(text.Length / 2).IndexOfAny('\r', '\n') is >= 0 and var end
            ? (text.Length / 2) + end
            : text.Length;
        foreach (int start in (ReadOnlySpan<int>)[0, middle])
        {
            int wanted = sample.Count + (SampledLines / 2);
            foreach (var line in text.AsSpan(start).EnumerateLines())
            {
                if (sample.Count == wanted)
                {
                    break;
                }

                if (line.ContainsAnyInRange('0', '9') && line is not ['#', ..])
                {
                    sample.Add(line[..Math.Min(line.Length, SampledLength)].ToString());
                }
            }
        }

        return sample;
    }

    private static int DigitsRead(List<string> sample, char delimiter, CellKinds kinds)
    {
        int digits = 0;
        foreach (string line in sample)
        {
            bool quoted = false;
            int start = 0;
            for (int i = 0; i < line.Length; i++)
            {
                quoted ^= line[i] == '"';
                if (!quoted && (line[i] == delimiter || (delimiter == ' ' && line[i] == '\t')))
                {
                    digits += DigitsIn(line.AsSpan(start..i), kinds);
                    start = i + 1;
                }
            }

            digits += start > 0 ? DigitsIn(line.AsSpan(start), kinds) : 0;
        }

        return digits;
    }

    private static int DigitsIn(ReadOnlySpan<char> cell, CellKinds kinds)
    {
        int digits = 0;
        foreach (char c in kinds.Of(cell.Trim().Trim('"').Trim()) == CellKind.Text ? [] : cell)
        {
            digits += char.IsAsciiDigit(c) ? 1 : 0;
        }

        return digits;
    }
}
