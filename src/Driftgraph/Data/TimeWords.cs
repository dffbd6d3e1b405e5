namespace Driftgraph.Data;

/// <summary>The words that occur in dates, in English, German, French, Spanish, Portuguese, Italian and Dutch.</summary>
internal static class TimeWords
{
    private static readonly string[] Months =
    [
        "january januar jänner janvier enero janeiro gennaio januari",
        "february februar février fevrier febrero fevereiro febbraio februari",
        "march märz maerz mrz mars marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maio maggio mei",
        "june juni juin junio junho giugno",
        "july juli juillet julio julho luglio",
        "august août aout agosto augustus",
        "september septembre septiembre setembro settembre",
        "october oktober octobre octubre outubro ottobre",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dezembro dicembre",
    ];

    private static readonly Dictionary<string, (char Kind, int Value)>.AlternateLookup<ReadOnlySpan<char>> Words = Build();

    /// <summary>The word's kind, as a letter of the shapes in <see cref="TimeText"/>, and its number; zeros if unknown.</summary>
    public static (char Kind, int Value) Find(ReadOnlySpan<char> word) =>
        Words.TryGetValue(word, out var meaning) ? meaning : default;

    private static Dictionary<string, (char, int)>.AlternateLookup<ReadOnlySpan<char>> Build()
    {
        var words = new Dictionary<string, (char, int)>(StringComparer.OrdinalIgnoreCase);
        void Add(string list, char kind, int value = 0) =>
            Array.ForEach(list.Split(' '), word => words.TryAdd(word, (kind, value)));

        for (int month = 1; month <= 12; month++)
        {
            foreach (string name in Months[month - 1].Split(' '))
            {
                Add($"{name} {name[..3]} {name[..Math.Min(4, name.Length)]}", 'b', month);
            }
        }

        Add("i", 'r', 1);
        Add("ii", 'r', 2);
        Add("iii", 'r', 3);
        Add("iv", 'r', 4);
        Add("q qtr quarter quartal k trim trimestre", 'Q');
        Add("h s half", 'H');
        Add("m mm", 'M');
        Add("w wk week kw cw woche semaine semana", 'W');
        Add("t", 'T');
        Add("doy", 'D');
        Add("z utc gmt", 'Z');
        Add("cet mez bst", 'Z', 1);
        Add("cest mesz", 'Z', 2);
        Add("edt", 'Z', -4);
        Add("est", 'Z', -5);
        Add("pdt", 'Z', -7);
        Add("pst", 'Z', -8);
        Add("am", 'A');
        Add("pm", 'A', 12);
        Add("st nd rd th er de of x yr fy jj uhr 年 月 日 년 월 일", ' ');
        Add("mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday", ' ');
        return words.GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
