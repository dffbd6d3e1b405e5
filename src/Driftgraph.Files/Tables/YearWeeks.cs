using System.Globalization;
using Driftgraph.Data;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>
/// Tells years with weeks, such as <c>202235</c> and <c>2022-35</c>, from the months and numbers that they resemble.
/// </summary>
internal static class YearWeeks
{
    private const long Week = 7 * TimeSpan.TicksPerDay;

    /// <summary>Some accounts have a thirteenth period, and some publishers give it to the year's average.</summary>
    private const int MostMonths = 13;

    /// <summary>How the times number their weeks; null if they are not weeks.</summary>
    /// <param name="texts">The times.</param>
    /// <param name="headings">The headings of their columns.</param>
    /// <param name="earlier">The times that they continue, if any.</param>
    public static DateStyle? StyleOf(string[] texts, string[] headings, TimeAxis? earlier)
    {
        bool continuesWeeks = earlier?.Frequency is { Unit: TimeUnit.Duration, Step: Week },
            announced = continuesWeeks || headings.Any(Headings.MentionsWeeks);
        if (!(announced ? AreMostlyWeeks(texts) : ShowWeeks(texts)))
        {
            return null;
        }

        // The two calendars have their 53rd weeks in different years.
        bool Reads(DateStyle style) => texts.All(text => Start(text, style) is not null);
        bool prefersEpi = continuesWeeks
            ? new DateTime(earlier!.Times[^1]).DayOfWeek == DayOfWeek.Sunday
            : headings.Any(Headings.MentionsEpiWeeks);
        var (first, second) = prefersEpi ? (DateStyle.EpiWeeks, DateStyle.Weeks) : (DateStyle.Weeks, DateStyle.EpiWeeks);
        return Reads(first) || !Reads(second) ? first : second;
    }

    /// <summary>
    /// Whether nearly all the texts can be weeks. The rest are slips, which must be refused and not read as numbers.
    /// </summary>
    public static bool AreMostlyWeeks(string[] texts) =>
        (IsWeek(texts[0]) || IsWeek(texts[^1]))
        && texts.Count(IsWeek) > (texts[0].Length > "yyww".Length ? 0.5 : 0.9) * texts.Length;

    /// <summary>Whether the texts alone show it: they go week by week, and well past the last month.</summary>
    public static bool ShowWeeks(string[] texts)
    {
        if (texts[0].Length <= "yyww".Length || !AreMostlyWeeks(texts))
        {
            return false;
        }

        long[] starts = [.. texts.Select(text => Start(text, DateStyle.Weeks)).OfType<long>().Distinct().Order()];
        return texts.Count(IsWeek) > 0.9 * texts.Length
            && starts.Count(start => ISOWeek.GetWeekOfYear(new DateTime(start)) > MostMonths) > 0.1 * starts.Length
            && 2 * starts.Zip(starts.Skip(1)).Count(pair => pair.Second - pair.First == Week) >= starts.Length;
    }

    private static bool IsWeek(string text) => (Start(text, DateStyle.Weeks) ?? Start(text, DateStyle.EpiWeeks)) is not null;

    private static long? Start(string text, DateStyle style) =>
        TimeText.TryParse(text, style, out var period) && period.End - period.Start == Week ? period.Start : null;
}
