using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>A series that the files offer.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Aliases">Other names that a user may give it, which it may share with other series.</param>
/// <param name="Origins">Where its values are: in one file, or in several if each is a recording.</param>
internal sealed record Series(string Name, string[] Aliases, List<SeriesOrigin> Origins)
{
    /// <summary>How its figures stand for several rows each, if they do.</summary>
    public Aggregation? Aggregation { get; init; }

    /// <summary>Its value at each time of a timeline that belongs to one of its origins.</summary>
    public double[] ValuesAt(SeriesOrigin origin, Timeline timeline)
    {
        double[] values = origin.File.Values.Of(origin.Column, origin.Key is null ? Name : origin.Column.Name);
        return Array.ConvertAll(timeline.Rows, row => values[row]);
    }
}

/// <summary>What an option such as <c>--transform</c> asks for one series.</summary>
/// <param name="Value">The text after the equals sign.</param>
/// <param name="ByName">Whether it spells out the series, and does not just take in all or those of a pattern.</param>
internal sealed record SeriesRequest(string Value, bool ByName);

/// <summary>A column of a file; of a pivoted table, only its rows with this <paramref name="Key"/>.</summary>
internal sealed record SeriesOrigin(SourceTable File, RawColumn Column, string? Key);

/// <summary>Names the series of all the files, and finds those that a user asks for.</summary>
internal static class SeriesChoice
{
    /// <summary>
    /// Every series, under its heading. One from a pivoted table, or whose heading another file has too, is named after its key
    /// or its file instead, followed by the heading if there are several.
    /// </summary>
    public static List<Series> Offered(List<SourceTable> files)
    {
        var shared = files
            .Where(file => !file.IsOwnRecording)
            .SelectMany(file => file.Series)
            .CountBy(series => series.Name)
            .Where(entry => entry.Value > 1)
            .Select(entry => entry.Key)
            .ToHashSet();
        var offered = new OrderedDictionary<string, Series>();
        var names = new DistinctNames();
        foreach (var file in files)
        {
            string stem = InputFile.StemOf(file.Source);
            string?[] keys = [.. file.RowSets.Select(set => set.Key).Distinct()];
            Limits.Check("The table", offered.Count + ((long)keys.Length * file.Series.Count), Limits.Columns, "series");
            foreach (var (key, (column, heading)) in keys.SelectMany(key => file.Series.Select(series => (key, series))))
            {
                string? owner = key ?? (shared.Contains(heading) ? stem : null);
                string name =
                    owner is null ? heading
                    : file.Series.Count == 1 ? owner
                    : $"{owner}.{heading}";
                name = file.IsOwnRecording ? name : names.Take(name);
                offered.TryAdd(name, new Series(name, [heading, owner ?? heading, .. column.Aliases], []));
                offered[name].Origins.Add(new SeriesOrigin(file, column, key));
            }
        }

        return [.. offered.Values];
    }

    /// <summary>
    /// The series that <paramref name="wanted"/> means: a name, an alias, a pattern, or a comma-separated list of them.
    /// </summary>
    /// <exception cref="InputException">A name means none of them.</exception>
    public static List<Series> Find(List<Series> offered, string wanted, string option, IEnumerable<SourceTable> files)
    {
        string[] names = [.. offered.Select(series => series.Name)];
        var aliases = offered.SelectMany(series => series.Aliases.Select(alias => (Alias: alias, Series: series))).ToList();
        string[] aliasNames = [.. aliases.Select(entry => entry.Alias)];
        List<Series> Matching(string name) =>
            NameLookup.MatchesOfPattern(names, name) is [_, ..] named
                ? [.. named.Select(i => offered[i])]
                : [.. NameLookup.MatchesOfPattern(aliasNames, name).Select(i => aliases[i].Series).Distinct()];

        return Matching(wanted) is [_, ..] whole
            ? whole
            :
            [
                .. wanted
                    .Split(',', StringSplitOptions.TrimEntries)
                    .SelectMany(name =>
                        Matching(name) is [_, ..] found
                            ? found
                            : throw (
                                NotASeries(name, option, files) ?? NameLookup.Unknown([.. names.Union(aliasNames)], name, option)
                            )
                    ),
            ];
    }

    /// <summary>Reads an option's <c>NAME=VALUE</c> entries, where a bare value is for all. The last one counts.</summary>
    /// <exception cref="InputException">A name means none of the series.</exception>
    public static Dictionary<Series, SeriesRequest> Requests(
        List<Series> series,
        IEnumerable<string> entries,
        string option,
        IEnumerable<SourceTable> files
    )
    {
        var requests = new Dictionary<Series, SeriesRequest>();
        foreach (string entry in entries)
        {
            int sign = entry.LastIndexOf('=');
            var request = new SeriesRequest(entry[(sign + 1)..].Trim(), sign >= 0 && !entry.AsSpan(0, sign).Contains('*'));
            (sign < 0 ? series : Find(series, entry[..sign], option, files)).ForEach(one => requests[one] = request);
        }

        return requests;
    }

    private static InputException? NotASeries(string name, string option, IEnumerable<SourceTable> files) =>
        files
            .SelectMany(file =>
                file.Labels.Where(label => NameLookup.Matches([label.Name], name).Length > 0)
                    .Select(label =>
                    {
                        int row = Enumerable
                            .Range(0, label.Column.Rows)
                            .First(row => label.Column.KindAt(row) is CellKind.Text or CellKind.Date or CellKind.Clock);
                        return new InputException(
                            $"{option}: column '{label.Name}' holds text and not numbers, such as "
                                + $"'{Messages.Excerpt(label.Column[row])}' ({file.Source}, {label.Column.Place(row)})."
                        );
                    })
            )
            .FirstOrDefault();
}
