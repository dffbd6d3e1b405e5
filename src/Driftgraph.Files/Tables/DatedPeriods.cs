using Driftgraph.Data;
using Driftgraph.Files.Layout;

namespace Driftgraph.Files.Tables;

/// <summary>Finds the periods that a timeline's dates stand for.</summary>
internal static class DatedPeriods
{
    /// <summary>Means over those periods; null if the dates may be instants, or do not say when a period ends.</summary>
    /// <param name="timeline">Dated rows.</param>
    /// <param name="rows">The frequency of the table that they are to join.</param>
    public static Aggregation? Of(Timeline timeline, Frequency rows)
    {
        var (frequency, times) = (timeline.Frequency, timeline.Times);
        int labelled = timeline.File.Times!.MonthsCovered(timeline.Rows[0]);
        if (frequency.Irregular || (times.Length < FrequencyChoice.FewRows && labelled != frequency.Step))
        {
            return null;
        }

        if (frequency.Unit != TimeUnit.Month || 12 % frequency.Step != 0)
        {
            bool midnights = Array.TrueForAll(times, time => time % TimeSpan.TicksPerDay == 0);
            return midnights && frequency == Aggregation.Days.Frequency ? Aggregation.Days : null;
        }

        return !(labelled == 12 && NamesTwoYears(timeline)) && Offset(timeline, labelled, rows) is { } offset
            ? new Aggregation(AggregationRule.Mean, (int)frequency.Step, offset)
            : null;
    }

    /// <summary>As <c>2019-20</c> does, which leaves the months open.</summary>
    private static bool NamesTwoYears(Timeline timeline) =>
        timeline.File.Time!.Parts is [{ Kind: not ColumnKind.Number } only]
        && only[timeline.Rows[0]].ToString().Count(char.IsAsciiDigit) > "yyyy".Length;

    /// <summary>
    /// A date in the last month of a calendar period means that period. Otherwise a month's last day closes a period and its first
    /// day opens one, as with fiscal years. Any other day means the calendar's period, unless the rows could hold that very day.
    /// </summary>
    private static int? Offset(Timeline timeline, int labelled, Frequency rows)
    {
        int months = (int)timeline.Frequency.Step,
            month = (int)(Frequency.MonthOf(timeline.Times[0]) % months);
        return timeline.Frequency.AtMonthEnd ? (month + 1) % months
            : Array.TrueForAll(timeline.Times, time => new DateTime(time).Day == 1)
                ? (month + Math.Max(1, labelled) == months ? 0 : month)
            : rows.Unit == TimeUnit.Month ? 0
            : null;
    }
}
