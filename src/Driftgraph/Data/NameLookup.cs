namespace Driftgraph.Data;

/// <summary>Finds the name that a user means, forgiving case and spacing, and suggests one after a typo.</summary>
internal static class NameLookup
{
    private const int MostListed = 12;

    /// <summary>The index of the one name that <paramref name="wanted"/> means.</summary>
    /// <param name="names">The names there are.</param>
    /// <param name="wanted">What the user wrote.</param>
    /// <param name="place">Where they wrote it, such as <c>--target</c>; it begins the message.</param>
    /// <param name="kind">What the names are names of.</param>
    /// <exception cref="InputException">It means none, or several.</exception>
    public static int IndexOf(IReadOnlyList<string> names, string wanted, string place, string kind = "column") =>
        Matches(names, wanted) switch
        {
            [int only] => only,
            [] => throw Unknown(names, wanted, place, kind),
            var several => throw new InputException(
                $"{place}: '{wanted}' could be any of {List(several.Select(i => names[i]))}. Write it exactly."
            ),
        };

    /// <summary>
    /// The indices of the names that equal <paramref name="wanted"/> under the strictest comparison that finds any.
    /// </summary>
    public static int[] Matches(IReadOnlyList<string> names, string wanted)
    {
        int[] Where(Func<string, bool> matches) => [.. Enumerable.Range(0, names.Count).Where(i => matches(names[i]))];
        string folded = Fold(wanted);
        return Where(name => name == wanted) is [_, ..] exact ? exact
            : Where(name => Fold(name) == folded) is [_, ..] loose ? loose
            : Where(name => Fold(Dotted(name)) == folded);
    }

    /// <summary>
    /// As <see cref="Matches"/>, but where no name has the pattern's spelling, <c>*</c> is any run of characters.
    /// </summary>
    public static int[] MatchesOfPattern(IReadOnlyList<string> names, string pattern) =>
        Matches(names, pattern) is var exact && (exact.Length > 0 || !pattern.Contains('*', StringComparison.Ordinal))
            ? exact
            :
            [
                .. Enumerable
                    .Range(0, names.Count)
                    .Where(i => Fits(names[i], pattern.Split('*')) || Fits(Dotted(names[i]), pattern.Split('*'))),
            ];

    public static InputException Unknown(IReadOnlyList<string> names, string wanted, string place, string kind = "column")
    {
        string folded = Fold(wanted);
        string? nearest = names
            .Where(name => Math.Abs(name.Length - wanted.Length) <= 3 && name.Length <= 200)
            .Select(name => (Name: name, Distance: Distance(Fold(name), folded)))
            .Where(candidate => candidate.Distance <= Math.Min(1 + (folded.Length / 4), folded.Length - 1))
            .OrderBy(candidate => candidate.Distance)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
        nearest ??= names.FirstOrDefault(name => folded.Length > 2 && Fold(name).Contains(folded, StringComparison.Ordinal));
        return new InputException(
            $"{place}: no {kind} is called '{wanted}'. "
                + (nearest is null ? $"There are {List(names)}." : $"Did you mean '{nearest}'?")
        );
    }

    /// <summary>Quoted names for a message; only the first few of many.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string listed = string.Join(", ", all.Take(MostListed).Select(name => $"'{name}'"));
        return all.Length > MostListed ? $"{listed} and {all.Length - MostListed} more" : listed;
    }

    private static string Fold(string name) =>
        string.Concat(name.Where(c => c != '_' && !char.IsWhiteSpace(c))).ToUpperInvariant();

    /// <summary>A name as Tetrad and R write it.</summary>
    private static string Dotted(string name) => name.Replace(' ', '.');

    private static bool Fits(ReadOnlySpan<char> name, string[] pieces)
    {
        if (!name.StartsWith(pieces[0], StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        name = name[pieces[0].Length..];
        foreach (string piece in pieces[1..^1])
        {
            int at = name.IndexOf(piece, StringComparison.OrdinalIgnoreCase);
            if (at < 0)
            {
                return false;
            }

            name = name[(at + piece.Length)..];
        }

        return name.EndsWith(pieces[^1], StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that turn one text into another.</summary>
    private static int Distance(string a, string b)
    {
        int[,] costs = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                costs[i, j] =
                    i == 0 || j == 0 ? i + j
                    : a[i - 1] == b[j - 1] ? costs[i - 1, j - 1]
                    : 1
                        + Math.Min(
                            Math.Min(costs[i - 1, j], costs[i, j - 1]),
                            swapped ? costs[i - 2, j - 2] : costs[i - 1, j - 1]
                        );
            }
        }

        return costs[a.Length, b.Length];
    }
}
