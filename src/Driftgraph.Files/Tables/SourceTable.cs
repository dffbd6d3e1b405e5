using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>Rows of a file that belong to one recording and, in a pivoted table, to one series.</summary>
/// <param name="Recording">The value of the <c>--group</c> column; empty without one.</param>
/// <param name="Key">The value of the <c>--pivot</c> column; null without one.</param>
/// <param name="Rows">The rows, in the file's order.</param>
internal sealed record RowSet(string Recording, string? Key, int[] Rows);

/// <summary>One file's table, with each column given its part: time, grouping, series or none.</summary>
internal sealed class SourceTable
{
    private const string ByFile = "file";

    private readonly string[] headings;

    public SourceTable(InputFile file, ReadContext context)
    {
        var (options, remarks) = (context.Options, context.Remarks);
        Raw = TableLayout.Find(GridFile.Read(file, options, remarks), options, remarks);
        Values = new ColumnValues(Raw, options);
        headings = [.. Raw.Columns.Select((column, i) => Headings.IsUnnamed(column.Name) ? $"x{i + 1}" : column.Name)];
        RawColumn Named(string name, string option) => Raw.Columns[NameLookup.IndexOf(headings, name, $"{option}, in {Source}")];

        IsOwnRecording = options.Group == ByFile && NameLookup.Matches(headings, ByFile).Length == 0;
        var group = options.Group is null || IsOwnRecording ? null : Named(options.Group, "--group");
        var pivot = options.Pivot is null ? null : Named(options.Pivot, "--pivot");
        RowSets = Split(group, pivot);
        int[] longest = RowSets.MaxBy(set => set.Rows.Length)!.Rows;

        var free = Raw.Columns.Where(column => column != group && column != pivot).ToList();
        Time = options.Time switch
        {
            null => FindTime(free, longest, context),
            "none" => null,
            var names when headings.Contains(names) => new TimeColumns([Named(names, "--time")]),
            var names => new TimeColumns([.. names.Split(',').Select(name => Named(name, "--time"))]),
        };
        if (Time is not null)
        {
            Times = TimeChoice.Read(Time, longest, Source, context);
            KeepOneLengthOfPeriod(Times, context);
        }

        var used = free.Except(Time?.Parts ?? []).ToHashSet();
        List<(RawColumn Column, string Name)> rest = [.. Raw.Columns.Zip(headings).Where(entry => used.Contains(entry.First))];
        var index = TakeIndex(rest, context);
        int unnamedEmpty = rest.RemoveAll(entry => entry.Column is { Kind: ColumnKind.Empty, Name: "" });
        Labels = rest.FindAll(entry => entry.Column.Kind > ColumnKind.Number);
        Series = Distinguish(rest.FindAll(entry => entry.Column.Kind <= ColumnKind.Number), remarks);
        Tell(index, unnamedEmpty, context);
    }

    public RawTable Raw { get; }

    public string Source => Raw.Source;

    /// <summary>Whether the whole file is one of several recordings, named after it.</summary>
    public bool IsOwnRecording { get; }

    public List<RowSet> RowSets { get; private set; }

    public TimeColumns? Time { get; }

    /// <summary>Each row's time; null if the table has none.</summary>
    public TimeReading? Times { get; }

    /// <summary>The columns of numbers, under distinct names.</summary>
    public List<(RawColumn Column, string Name)> Series { get; }

    /// <summary>The columns of text.</summary>
    public List<(RawColumn Column, string Name)> Labels { get; }

    public ColumnValues Values { get; }

    private TimeColumns? FindTime(List<RawColumn> free, int[] rows, ReadContext context)
    {
        var candidates = free.Where(
            (column, i) =>
                !(i == 0 && free.Count > 1 && RowIndex.IsRowNumbers(column))
                && context.Earlier?.Names.Contains(column.Name) != true
        );
        var time = TimeColumns.Find([.. candidates], rows);
        if (time?.Parts is not [var only] || !RowIndex.Among(Raw.Columns).Contains(only) || !RowIndex.IsReordered(only, rows))
        {
            return time;
        }

        context.Remarks.Warn(
            Source,
            "its row numbers run backwards or start again, and the rows are taken as they stand. "
                + "To sort by them, name their column with --time; for stacked recordings, pass --group."
        );
        return null;
    }

    /// <summary>Removes the columns of an index that the user has not asked for, and returns their names.</summary>
    private List<string> TakeIndex(List<(RawColumn Column, string Name)> rest, ReadContext context)
    {
        var index = RowIndex.Among(Raw.Columns).Where(column => column.IsIndex || context.Options.Time != "none").ToHashSet();
        string[] asked = [.. context.Earlier?.Names ?? context.Options.Columns.SelectMany(list => list.Split(','))];
        var taken = rest.FindAll(entry => index.Contains(entry.Column) && NameLookup.Matches(asked, entry.Name).Length == 0);
        rest.RemoveAll(taken.Contains);
        return [.. taken.Select(entry => entry.Name)];
    }

    private List<RowSet> Split(RawColumn? group, RawColumn? pivot)
    {
        string? Key(RawColumn? column, int row) =>
            column is null ? null
            : !column[row].IsEmpty ? column[row].ToString()
            : throw new InputException(
                $"{Source}, {column.Place(row)}: column '{column.Name}' is empty. Fill it in or remove the row."
            );

        string whole = IsOwnRecording ? Source : "";
        var rows = Enumerable.Range(0, Raw.Rows);
        return group is null && pivot is null
            ? [new RowSet(whole, null, [.. rows])]
            :
            [
                .. rows.Where(row => Raw.Columns.Any(column => !column[row].IsEmpty))
                    .GroupBy(row => (Recording: Key(group, row) ?? whole, Key: Key(pivot, row)))
                    .Select(set => new RowSet(set.Key.Recording, set.Key.Key, [.. set])),
            ];
    }

    /// <summary>
    /// Of years, quarters and months listed in one column, keeps those that <c>--frequency</c> names, or the shortest. A
    /// series of a pivoted table that has only longer periods keeps its own shortest.
    /// </summary>
    private void KeepOneLengthOfPeriod(TimeReading times, ReadContext context)
    {
        int[] lengths = [.. Enumerable.Range(0, Raw.Rows).Select(times.MonthsCovered).Distinct().Order()];
        if (lengths is not [> 0, _, ..])
        {
            return;
        }

        var wanted = context.Options.Frequency is { } text ? Frequency.Parse(text) : context.Earlier?.Time.Frequency;
        int kept = lengths.FirstOrDefault(months => months == wanted?.Step, lengths[0]);
        int KeptIn(RowSet set) =>
            set.Key is null
                ? kept
                : set.Rows.Select(times.MonthsCovered).Where(months => months >= kept).DefaultIfEmpty(kept).Min();

        var sets = RowSets.ConvertAll(set => (Set: set, Months: KeptIn(set)));
        int[] others = [.. sets.SelectMany(own => own.Set.Rows.Where(row => times.MonthsCovered(row) != own.Months)).Order()];
        if (others.Length == 0)
        {
            return;
        }

        RowSets =
        [
            .. sets.Select(own =>
                    own.Set with
                    {
                        Rows = Array.FindAll(own.Set.Rows, row => times.MonthsCovered(row) == own.Months),
                    }
                )
                .Where(set => set.Rows.Length > 0),
        ];
        context.Remarks.LinesLeftOut += others.Length;
        context.Remarks.Warn(
            Source,
            $"kept the {new Frequency(TimeUnit.Month, kept)} rows and left out {others.Length} for other "
                + $"periods, the first on {Time!.Parts[0].Place(others[0])}. Choose with --frequency."
        );
    }

    private List<(RawColumn, string)> Distinguish(List<(RawColumn Column, string Name)> series, Remarks remarks)
    {
        if (series.Count > 0 && series.TrueForAll(entry => entry.Column.Name.Length == 0))
        {
            return [.. series.Select((entry, i) => (entry.Column, $"x{i + 1}"))];
        }

        var names = new DistinctNames();
        List<(RawColumn, string)> distinct = [.. series.Select(entry => (entry.Column, names.Take(entry.Name)))];
        if (names.Changed.Count > 0)
        {
            remarks.Warn(Source, $"some columns share a name, so the later ones are called {NameLookup.List(names.Changed)}.");
        }

        return distinct;
    }

    private void Tell(List<string> index, int unnamedEmpty, ReadContext context)
    {
        var remarks = context.Remarks;
        remarks.ColumnsLeftOut += Labels.Count + unnamedEmpty + index.Count;
        if (Series.Count == 0)
        {
            throw new InputException(
                $"{Source} has no column of numbers"
                    + (
                        Labels is [var (column, name), ..]
                            ? $"; '{name}' holds text such as '{Messages.Excerpt(column[0])}' ({column.Place(0)})."
                            : " besides its time."
                    )
            );
        }

        if (Time is { Parts: [{ Kind: not ColumnKind.Date }, ..] or [_, _, ..] })
        {
            var parts = headings.Where((_, i) => Time.Parts.Contains(Raw.Columns[i]));
            remarks.Note(Source, $"took the time from {NameLookup.List(parts)} (--time).");
        }

        if (
            Time is null
            && context.Options.Time is null
            && Labels.Find(label => Headings.RoleOf(label.Name) > TimeRole.Hint).Column is { } unread
        )
        {
            remarks.Warn(
                Source,
                $"'{Messages.Excerpt(unread[0])}' in column '{unread.Name}' is not a known spelling of a time, "
                    + "so the rows are taken as evenly spaced and oldest first."
            );
        }

        if (index.Count > 0)
        {
            remarks.Note(Source, $"left out {NameLookup.List(index)}, an index that only numbers the rows (--columns keeps it).");
        }

        if (unnamedEmpty > 0)
        {
            remarks.Note(Source, $"left out {Messages.Count(unnamedEmpty, "column")} with no name and no values.");
        }

        var runs = context is { Options: { Group: null, Pivot: null }, Earlier: null }
            ? StackedRuns.Among([.. Labels, .. Series], dated: Times?.IsDated == true)
            : null;
        if (runs is not null)
        {
            remarks.Warn(Source, runs.Advice);
        }

        if (Labels.Count > 0)
        {
            bool foreseen =
                context.Options.Columns.Count > 0
                || context.Earlier is not null
                || Labels.TrueForAll(label => label.Column == runs?.Column);
            Action<string, string> tell = foreseen ? remarks.Note : remarks.Warn;
            tell(Source, $"left out {NameLookup.List(Labels.Select(label => label.Name))}, holding text and not numbers.");
        }
    }
}
