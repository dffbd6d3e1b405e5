using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>A <see cref="RowSet"/> in time order, with no time twice.</summary>
internal sealed class Timeline
{
    /// <exception cref="InputException">A time is repeated.</exception>
    public Timeline(SourceTable file, RowSet set)
    {
        (File, Set, Rows) = (file, set, [.. set.Rows]);
        if (file.Times is not { } reading)
        {
            (Times, Frequency) = (TimeAxis.Numbered(Rows.Length).Times.ToArray(), Frequency.Rows);
            return;
        }

        Times = Array.ConvertAll(Rows, row => reading.Times[row]);
        int rises = Enumerable.Range(1, Times.Length - 1).Count(i => Times[i] >= Times[i - 1]);
        Reordering =
            rises == Times.Length - 1 ? null
            : rises == 0 ? "were newest first"
            : "were out of order";
        if (Reordering is not null)
        {
            Rows = [.. Rows.OrderBy(row => reading.Times[row])];
            Array.Sort(Times);
        }

        for (int i = 1; i < Times.Length; i++)
        {
            if (Times[i] == Times[i - 1])
            {
                throw Repeated(i);
            }
        }

        Frequency = FrequencyInference.Infer(Times, reading.IsDated);
    }

    public SourceTable File { get; }

    public RowSet Set { get; }

    /// <summary>The file's rows, oldest first.</summary>
    public int[] Rows { get; private set; }

    public long[] Times { get; private set; }

    /// <summary>The frequency that these times have on their own.</summary>
    public Frequency Frequency { get; }

    /// <summary>How the rows stood in the file, if not oldest first.</summary>
    public string? Reordering { get; }

    /// <summary>What messages call these rows.</summary>
    public string Name =>
        (Set.Key ?? (File.IsOwnRecording ? "" : Set.Recording)) is [_, ..] part ? $"'{part}' in {File.Source}" : File.Source;

    /// <summary>The index of the first time that does not follow the one before at this frequency; null if all do.</summary>
    public int? FirstMisfit(Frequency frequency) =>
        Enumerable.Range(1, Times.Length - 1).FirstOrDefault(i => !frequency.Reaches(Times[i - 1], Times[i])) is > 0 and var i
            ? i
            : null;

    /// <summary>Where a row is, as in <c>line 4</c>.</summary>
    public string Place(int index) => File.Time!.Parts[^1].Place(Rows[index]);

    /// <summary>Two neighbouring rows, as in <c>line 4 and line 5</c>.</summary>
    public string Places(int second) =>
        $"{File.Time!.Parts[^1].Place(Math.Min(Rows[second - 1], Rows[second]))} and "
        + $"{File.Time.Parts[^1].Place(Math.Max(Rows[second - 1], Rows[second]))}";

    /// <summary>Drops the Saturdays and Sundays that hold no number, and returns how many there were.</summary>
    public int DropEmptyWeekends()
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, Times.Length)
                .Where(i =>
                    !Frequency.IsWeekend(Times[i]) || File.Series.Exists(series => series.Column.KindAt(Rows[i]).IsNumber())
                ),
        ];
        int dropped = kept.Length == 0 ? 0 : Times.Length - kept.Length;
        if (dropped > 0)
        {
            (Rows, Times) = (Array.ConvertAll(kept, i => Rows[i]), Array.ConvertAll(kept, i => Times[i]));
        }

        return dropped;
    }

    private InputException Repeated(int second)
    {
        // A column that tells all the rows of each time apart is what the user has forgotten to name.
        long[] times = File.Times!.Times;
        bool Separates(RawColumn column) =>
            Set.Rows.Select(row => column[row].ToString()).Distinct().Count() <= Set.Rows.Length / 2
            && Set.Rows.Select(row => (column[row].ToString(), times[row])).Distinct().Count() == Set.Rows.Length;
        string? key =
            Times.Distinct().Count() > 0.75 * Times.Length
                ? null
                : File.Labels.Concat(File.Series).Take(20).FirstOrDefault(entry => Separates(entry.Column)).Name;
        string time = Messages.Excerpt(string.Join(' ', File.Time!.Parts.Select(part => part[Rows[second]].ToString())));
        return new InputException(
            $"{Name}: the time '{time}' is on both {Places(second)}. "
                + (
                    key is null
                        ? "Remove one, or pass --group, --pivot or --time."
                        : $"Pass --group {key} if each of its values is a recording, or --pivot {key} if each is a series."
                )
        );
    }
}
