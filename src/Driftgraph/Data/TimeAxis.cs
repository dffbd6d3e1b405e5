using System.Globalization;
using Driftgraph.Data;

namespace Driftgraph;

/// <summary>The times of consecutive rows: dates, or plain numbers where the data has none.</summary>
public sealed class TimeAxis
{
    private readonly long[] times;

    internal TimeAxis(long[] times, Frequency frequency) => (this.times, Frequency) = (times, frequency);

    /// <summary>The number of rows.</summary>
    public int Count => times.Length;

    internal Frequency Frequency { get; }

    /// <summary>The rows' times, increasing, in the form that <see cref="Frequency"/> describes.</summary>
    internal ReadOnlySpan<long> Times => times;

    /// <summary>Rows numbered from one.</summary>
    public static TimeAxis Numbered(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        long[] numbers = new long[count];
        for (int row = 0; row < count; row++)
        {
            numbers[row] = (row + 1) * Frequency.One;
        }

        return new TimeAxis(numbers, Frequency.Rows);
    }

    /// <summary>Rows at the given dates. Each row counts as one step, so give a skipped period a row of NaN.</summary>
    /// <exception cref="InputException">The dates do not increase.</exception>
    public static TimeAxis Dated(IReadOnlyList<DateTime> dates)
    {
        long[] ticks = [.. dates.Select(date => date.Ticks)];
        RequireIncreasing(ticks);
        return new TimeAxis(ticks, FrequencyInference.Infer(ticks, dated: true));
    }

    /// <summary>
    /// The time of a row, counted from zero, as an ISO 8601 date or a number. Past the end, the frequency continues.
    /// </summary>
    public string Label(int row) => Frequency.Format(TimeOf(row));

    /// <summary>The same time as <see cref="Label"/> gives; null if the rows have no dates.</summary>
    public DateTime? Date(int row) => Frequency.IsDated ? new DateTime(TimeOf(row)) : null;

    /// <summary>
    /// The axis through the increasing <paramref name="observed"/> times, with a row for each period they skip.
    /// </summary>
    internal static TimeAxis Covering(ReadOnlySpan<long> observed, Frequency frequency, out int[] rowOfObserved)
    {
        rowOfObserved = new int[observed.Length];
        for (int i = 1; i < observed.Length; i++)
        {
            long row = rowOfObserved[i - 1] + 1 + frequency.SkippedBetween(observed[i - 1], observed[i]);
            Limits.Check($"With its gaps up to {frequency.Format(observed[i])} filled, the table", row + 1, Limits.Rows, "rows");
            rowOfObserved[i] = (int)row;
        }

        long[] times = new long[observed.IsEmpty ? 0 : rowOfObserved[^1] + 1];
        for (int row = 0, i = 0; row < times.Length; row++)
        {
            times[row] = row == rowOfObserved[i] ? observed[i++] : frequency.Advance(observed[i - 1], row - rowOfObserved[i - 1]);
        }

        return new TimeAxis(times, frequency);
    }

    /// <summary>
    /// A row's time in steps from a fixed origin, which gives its phase in any season. It follows the calendar, so recordings
    /// that start on different days share their seasons, and a market holiday does not shift the week.
    /// </summary>
    internal double Clock(int row) => Frequency.Irregular ? row : Frequency.Steps(TimeOf(row), times[0]);

    /// <summary>A row's time. Past the end, the frequency continues.</summary>
    internal long TimeOf(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        return row < Count ? times[row] : Frequency.Advance(Count > 0 ? times[^1] : 0, row - Count + 1);
    }

    internal double[] Clocks(int start, int count)
    {
        double[] clocks = new double[count];
        for (int row = 0; row < count; row++)
        {
            clocks[row] = Clock(start + row);
        }

        return clocks;
    }

    /// <summary>The first row of each whole run of so many. Only a step of fixed length can be multiplied, so others are numbered.</summary>
    internal TimeAxis EveryNth(int stride) =>
        Frequency is { Unit: TimeUnit.Duration, Irregular: false }
            ? new(
                [.. times.Where((_, row) => row % stride == 0).Take(Count / stride)],
                Frequency with
                {
                    Step = Frequency.Step * stride,
                }
            )
            : Numbered(Count / stride);

    internal TimeAxis Slice(int start, int count) => new(times[start..(start + count)], Frequency);

    /// <summary>
    /// The row, counted from zero, that a user means: the first in the period that <paramref name="text"/> names or, on a dated
    /// axis, the row with that number from one. A number that is a year of the data is that year.
    /// </summary>
    internal int RowOf(string text)
    {
        var (start, end) = RowsIn(text);
        if (start == end && Frequency.IsDated && TimeText.TryParse(text, DateStyle.Auto, out var period))
        {
            // A day inside a quarter means that quarter, whichever of its days the data gives.
            for (int row = Math.Max(0, start - 1); row <= Math.Min(start, Count - 1); row++)
            {
                if (Frequency.StepsBetween(times[row], period.Start) == 0)
                {
                    return row;
                }
            }

            if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number <= Count)
            {
                return number - 1;
            }
        }

        bool inside = start < end || (start > 0 && start < Count);
        return inside
            ? start
            : throw new InputException(
                $"'{text}' is outside the data, whose {Count} rows run from {Label(0)} to {Label(Math.Max(0, Count - 1))}."
            );
    }

    /// <summary>Whether some text is a row's <see cref="Label"/>.</summary>
    internal bool Has(string label) =>
        (Frequency.IsDated ? TimeText.TryParse(label, DateStyle.Auto, out _) : TimeText.TryParseNumber(label, out _))
        && RowsIn(label).Start is var row
        && row < Count
        && Label(row) == label;

    /// <summary>
    /// The rows within the period that <paramref name="text"/> names; an empty range at its place if there are none.
    /// </summary>
    internal (int Start, int End) RowsIn(string text)
    {
        if (!Frequency.IsDated)
        {
            return TimeText.TryParseNumber(text, out long number)
                ? (FirstFrom(number), FirstFrom(number + 1))
                : throw new InputException($"The data has no dates, so give a number in place of '{text}'.");
        }

        return TimeText.TryParse(text, DateStyle.Auto, out var period) ? (FirstFrom(period.Start), FirstFrom(period.End))
            : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int row)
                ? (Math.Clamp(row - 1, 0, Count), Math.Min(row, Count))
            : throw new InputException(
                $"'{text}' is neither a date nor a row number. Write it like 2007-06-30, 2007-06, 2007Q2 or 2007."
            );
    }

    /// <summary>This axis, a row for each period that is skipped, and then <paramref name="later"/>.</summary>
    /// <exception cref="InputException">The later rows overlap these, or do not continue at this frequency.</exception>
    internal TimeAxis Append(TimeAxis later, out int skippedRows)
    {
        skippedRows = 0;
        if (later.Count == 0 || Frequency.Unit == TimeUnit.Row || later.Frequency.Unit == TimeUnit.Row)
        {
            return new TimeAxis(
                [.. times, .. Enumerable.Range(1, later.Count).Select(k => Frequency.Advance(times[^1], k))],
                Frequency
            );
        }

        string last = Label(Count - 1);
        if (later.Frequency.IsDated != Frequency.IsDated)
        {
            throw new InputException($"The new rows begin at {later.Label(0)}, which is another kind of time than {last}.");
        }

        if (Frequency.StepsBetween(times[^1], later.times[0]) < 1)
        {
            throw new InputException(
                $"The new rows begin at {later.Label(0)}, but the earlier ones run to {last}. Pass --since {Label(Count)}."
            );
        }

        var joined = Covering([.. times[^1..], .. later.times], Frequency, out int[] rows);
        for (int i = 0; i < later.Count; i++)
        {
            if (!Frequency.Reaches(joined.times[rows[i]], later.times[i]) || (i > 0 && rows[i + 1] > rows[i] + 1))
            {
                throw new InputException(
                    $"The earlier rows are {Frequency}, but the new row at {later.Label(i)} does not follow "
                        + $"{Frequency.Format(joined.times[rows[i]])} at that frequency. Give rows of the same frequency."
                );
            }
        }

        skippedRows = rows[1] - 1;
        return new TimeAxis([.. times[..^1], .. joined.times], Frequency);
    }

    internal TimeAxisData ToData() =>
        new(
            Frequency.Unit.ToString(),
            Frequency.Step,
            Frequency.Irregular,
            Frequency.AtMonthEnd,
            [.. times.Select(Frequency.Format)]
        );

    /// <exception cref="InputException">The data is not what <see cref="ToData"/> gives.</exception>
    internal static TimeAxis FromData(TimeAxisData data)
    {
        if (!Enum.TryParse(data.Unit, out TimeUnit unit) || !Enum.IsDefined(unit) || data.Step < 1 || data.Times is not [_, ..])
        {
            throw new InputException("The time axis needs a known unit, a positive step and at least one time.");
        }

        var frequency = new Frequency(unit, data.Step) { Irregular = data.Irregular, AtMonthEnd = data.AtMonthEnd };
        long[] times = Array.ConvertAll(data.Times, text => frequency.IsDated
            && TimeText.TryParse(text, DateStyle.Auto, out var period)
                ? period.Start
            : !frequency.IsDated && TimeText.TryParseNumber(text, out long number) ? number
            : throw new InputException($"The time axis holds '{text}', which is not a time of its kind."));
        RequireIncreasing(times);
        return new TimeAxis(times, frequency);
    }

    private static void RequireIncreasing(long[] times)
    {
        for (int row = 1; row < times.Length; row++)
        {
            if (times[row] <= times[row - 1])
            {
                throw new InputException(
                    $"The time of row {row + 1} is not after that of row {row}. Sort the rows, oldest first."
                );
            }
        }
    }

    private int FirstFrom(long time) => Array.BinarySearch(times, time) is var row && row >= 0 ? row : ~row;
}

/// <summary>A <see cref="TimeAxis"/> as plain data, for a file.</summary>
/// <param name="Unit">The name of a <see cref="TimeUnit"/>.</param>
/// <param name="Step">Months, ticks of 100 ns, business days, or millionths of a plain number.</param>
/// <param name="Irregular">Whether the times follow no grid.</param>
/// <param name="AtMonthEnd">Whether a month is dated by its last day.</param>
/// <param name="Times">Each row's label.</param>
internal sealed record TimeAxisData(string Unit, long Step, bool Irregular, bool AtMonthEnd, string[] Times);
