using System.Globalization;
using System.Text.Json;
using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>Chooses, of the readings that a time column allows, the one that gives the most regular series.</summary>
internal static class TimeChoice
{
    /// <param name="time">The columns that hold the time.</param>
    /// <param name="rows">The rows of one recording, by which regularity is judged.</param>
    /// <param name="source">What messages call the file.</param>
    /// <param name="context">The options, and any earlier rows that these must follow.</param>
    public static TimeReading Read(TimeColumns time, int[] rows, string source, ReadContext context)
    {
        var first = time.Parts[0];
        string[] texts = time.Texts();
        if (
            first.Kind == ColumnKind.Number
            && Array.TrueForAll(texts, text => text is [_, _, _, _, '.', _] or [_, _, _, _, '.', _, _])
        )
        {
            // Months written as decimals lose a zero: among 1990.09 and 1990.11, 1990.1 is October.
            int width = texts.Max(text => text.Length);
            texts = Array.ConvertAll(texts, text => text.PadRight(width, '0'));
        }

        var styles = context.Options.Dates is not DateStyle.Auto and var given
            ? [given]
            : Styles(time, texts, context.Earlier?.Time);
        var tried = Array.ConvertAll(styles, style => new TimeReading(texts, style, first.CountsFrom1904));
        List<TimeReading> readings = [];
        foreach (var reading in tried.Where(reading => reading.Complete))
        {
            readings.AddRange(readings.Exists(other => other.Times.AsSpan().SequenceEqual(reading.Times)) ? [] : [reading]);
        }

        if (readings.Count == 0)
        {
            int bad = tried.Max(reading => reading.RowsRead);
            throw new InputException(
                $"{source}, {first.Place(bad)}: "
                    + (
                        texts[bad].Length == 0
                            ? "the time is missing. Fill it in or remove the row."
                            : $"'{Messages.Excerpt(texts[bad])}' is not a time{(bad > 0 ? $" like '{texts[bad - 1]}'" : "")}. "
                                + "Correct it, or pass --dates, --time or --last-line."
                    )
            );
        }

        var chosen = readings.Count == 1 ? readings[0] : Best(readings, rows, texts, source, context.Earlier?.Time);
        Tell(chosen, texts, source, context.Remarks);
        return chosen;
    }

    /// <summary>The styles worth trying, the likeliest first. Bare numbers are dates only where their size suggests it.</summary>
    private static DateStyle[] Styles(TimeColumns time, string[] texts, TimeAxis? earlier)
    {
        var first = time.Parts[0];
        if (first.Kind == ColumnKind.Clock || (first.Kind == ColumnKind.Number && earlier?.Frequency.Unit == TimeUnit.Number))
        {
            return [DateStyle.Numbers];
        }

        if (YearWeeks.StyleOf(texts, [.. time.Parts.Select(part => part.Name)], earlier) is { } weeks)
        {
            return [weeks];
        }

        if (first.Kind != ColumnKind.Number || time.Parts.Count > 1)
        {
            // New rows for a quarterly model must not pass ISO months off as quarters.
            return texts[0].Length < 5 || texts[0].AsSpan(0, 4).ContainsAnyExceptInRange('0', '9')
                    ? [DateStyle.DayFirst, DateStyle.MonthFirst, DateStyle.YearFirst, DateStyle.Quarters]
                : texts[0].Length > "yyyy-mm".Length ? [DateStyle.YearFirst]
                : earlier is not null && texts[0][4] == '-' ? [DateStyle.YearFirst, DateStyle.FiscalYears]
                : [DateStyle.YearFirst, DateStyle.Quarters, DateStyle.FiscalYears];
        }

        static double Number(string text) =>
            double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

        double least = texts.Select(Number).Where(double.IsFinite).DefaultIfEmpty().Min();
        bool calendar = texts.All(text =>
            !TimeText.TryParse(text, DateStyle.YearFirst, out var period)
            || new DateTime(period.Start).Year is var year && year >= (text.Length < 10 ? 1000 : 1900) && year <= 2200
        );
        bool dateHeading =
            Headings.RoleOf(first.Name) is TimeRole.Date or TimeRole.Month or TimeRole.Quarter or TimeRole.Day
            || first.Name.Contains("date", StringComparison.OrdinalIgnoreCase);
        bool serial = least is > 3000 and < 80_000 && (dateHeading || earlier is not null || IsMonthlyAsSerials(texts));
        bool unix = least > 1e8 && !(calendar && TimeText.TryParse(texts[0], DateStyle.YearFirst, out _));

        // A column that is dates but for one slip must be refused, not read as numbers.
        bool mostlyDates =
            calendar
            && texts[0].Length > 4
            && !texts[0].Contains('.', StringComparison.Ordinal)
            && texts.Count(text => TimeText.TryParse(text, DateStyle.YearFirst, out _)) > 0.9 * texts.Length;
        return serial ? [DateStyle.Serial]
            : unix ? [DateStyle.Unix]
            : mostlyDates ? [DateStyle.YearFirst, DateStyle.Quarters]
            : calendar ? [DateStyle.YearFirst, DateStyle.Quarters, DateStyle.Numbers]
            : [DateStyle.Numbers];
    }

    private static bool IsMonthlyAsSerials(string[] texts) =>
        new TimeReading(texts, DateStyle.Serial) is { Complete: true } serials
        && serials.Distinct([.. Enumerable.Range(0, texts.Length)]) is { Length: > 3 } times
        && FrequencyInference.Infer(times, dated: true).Unit == TimeUnit.Month;

    private static TimeReading Best(List<TimeReading> readings, int[] rows, string[] texts, string source, TimeAxis? earlier)
    {
        var ranked = readings
            .Select(reading => (Reading: reading, Score: Closeness(reading, rows, earlier) ?? reading.Regularity(rows)))
            .OrderByDescending(entry => entry.Score)
            .ToList();
        var (best, rival) = (ranked[0].Reading, ranked[1].Reading);
        if (ranked[0].Score > ranked[1].Score || rival.Style > DateStyle.YearFirst)
        {
            return best;
        }

        int row = Enumerable.Range(0, texts.Length).First(row => best.Times[row] != rival.Times[row]);
        throw new InputException(
            $"{source}: '{texts[row]}' could be {Day(best.Times[row])} or {Day(rival.Times[row])}, and the other dates do not "
                + $"decide. Pass --dates {OptionValue(best.Style)} or --dates {OptionValue(rival.Style)}."
        );
    }

    /// <summary>
    /// Above any regularity if the reading follows on from earlier rows at their frequency, and the more the sooner.
    /// </summary>
    private static double? Closeness(TimeReading reading, int[] rows, TimeAxis? earlier)
    {
        if (earlier is null || !earlier.Frequency.IsDated || !reading.IsDated)
        {
            return null;
        }

        long[] times = [earlier.Times[^1], .. reading.Distinct(rows)];
        bool follows = times.Zip(times[1..]).All(pair => earlier.Frequency.Reaches(pair.First, pair.Second));
        return follows ? 2 + (1.0 / Math.Max(1, earlier.Frequency.StepsBetween(times[0], times[^1]))) : null;
    }

    private static void Tell(TimeReading reading, string[] texts, string source, Remarks remarks)
    {
        bool guessed =
            reading.IsDated
            && (
                reading.ShortYears
                || reading.Style > DateStyle.YearFirst
                || texts.Take(400).Any(text => !TimeText.TryParse(text, DateStyle.Auto, out _))
            );
        if (guessed)
        {
            remarks.Note(source, $"read '{texts[^1]}' as {Day(reading.Times[^1])} (--dates {OptionValue(reading.Style)}).");
        }

        if (reading.InUtc)
        {
            remarks.Note(source, "converted the times to UTC.");
        }

        if (reading.IsAllUtc && reading.Times.Length > 2 && Array.TrueForAll(reading.Times, MayBeginMonthFurtherEast))
        {
            remarks.Warn(
                source,
                $"'{texts[0]}' is read as the end of a month, but in a zone east of UTC it begins the next. "
                    + "If that is meant, write the times in their own zone, or as dates."
            );
        }
    }

    private static bool MayBeginMonthFurtherEast(long time) =>
        new DateTime(time) is { Hour: >= 10, Second: 0 } date
        && date.Minute % 15 == 0
        && date.Day == DateTime.DaysInMonth(date.Year, date.Month);

    private static string Day(long time) => new DateTime(time).ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    /// <summary>A style as the command line spells it.</summary>
    public static string OptionValue(DateStyle style) => JsonNamingPolicy.KebabCaseLower.ConvertName(style.ToString());
}
