using Driftgraph.Data;

namespace Driftgraph.Files.Tables;

/// <summary>Finds the series that are recorded less often than the rows, and what their figures are of those rows.</summary>
/// <param name="timelines">The rows of all the files.</param>
/// <param name="context">The user's rules, or those of the table that is continued.</param>
internal sealed class AggregationChoice(List<Timeline> timelines, ReadContext context)
{
    private const string Option = "--aggregate",
        None = "none";

    private static readonly string[] Rules = [.. Enum.GetValues<AggregationRule>().Select(Aggregation.Word), None];

    private readonly Frequency rows = FrequencyChoice.Finest(timelines, context);
    private readonly ILookup<(SourceTable, string?), Timeline> parts = timelines.ToLookup(part => (part.File, part.Set.Key));

    /// <summary>The same series, of which at least one has no <see cref="Series.Aggregation"/>.</summary>
    /// <exception cref="InputException">A rule is unknown, or is given for a series that cannot have one.</exception>
    public List<Series> Apply(List<Series> series, IEnumerable<SourceTable> files)
    {
        if (context.Earlier is { } earlier)
        {
            return series.ConvertAll(one => one with { Aggregation = earlier.Aggregations.GetValueOrDefault(one.Name) });
        }

        var requests = SeriesChoice.Requests(series, context.Options.Aggregate, Option, files);
        var found = series.ConvertAll(one => Choose(one, requests.GetValueOrDefault(one)));

        // Figures that no series has more often are simply rows with gaps between them.
        int? shortest = found.Contains(null) ? null : found.Min(aggregation => aggregation!.Months);
        List<Series> chosen =
        [
            .. series.Zip(found, (one, periods) => one with { Aggregation = periods?.Months == shortest ? null : periods }),
        ];
        foreach (var (one, result) in series.Zip(chosen))
        {
            if (
                requests.GetValueOrDefault(one) is { ByName: true } request
                && RuleOf(request) is not null
                && result.Aggregation is null
            )
            {
                throw new InputException(
                    $"{Option}: '{one.Name}' does not have one figure for each day, month, quarter, half or year of the other "
                        + $"series' rows. Leave it out of {Option}, which never averages rows."
                );
            }
        }

        if (requests.Values.Any(request => RuleOf(request) is not null) && chosen.TrueForAll(one => one.Aggregation is null))
        {
            context.Remarks.Warn(Option, "no series is recorded less often than the others, so it changes nothing.");
        }

        return chosen;
    }

    private static AggregationRule? RuleOf(SeriesRequest request) =>
        NameLookup.IndexOf(Rules, request.Value, Option, "rule") is var index && Rules[index] != None
            ? (AggregationRule)index
            : null;

    /// <summary>
    /// Whether a column is empty but for the first row of each period, or but for the last. A month's end in the first row could
    /// as well close a fiscal quarter, and one value a day could be a reading at that hour.
    /// </summary>
    private static bool IsPlainlyCoarse(Aggregation periods, Figures[] column)
    {
        bool AllAt(int side) =>
            Array.TrueForAll(column, part =>
                part.Known.All(i =>
                    i + side < 0
                    || i + side == part.Times.Length
                    || periods.PeriodOf(part.Times[i + side]) != periods.PeriodOf(part.Times[i])
                )
            );

        return periods.Months > 0
            && column.Sum(part => part.Known.Count()) >= FrequencyChoice.FewRows
            && (AllAt(1) || (AllAt(-1) && !Array.Exists(column, part => part.Timeline.Frequency.AtMonthEnd)));
    }

    private Aggregation? Choose(Series series, SeriesRequest? request)
    {
        if ((request is null ? AggregationRule.Mean : RuleOf(request)) is not { } rule || !rows.IsDated)
        {
            return null;
        }

        Figures[] column =
        [
            .. series.Origins.SelectMany(
                origin => parts[(origin.File, origin.Key)],
                (origin, part) => new Figures(part, series.ValuesAt(origin, part))
            ),
        ];
        var longest = column.MaxBy(part => part.Times.Length)!.Timeline;
        bool Holds(Aggregation periods) =>
            periods.Suits(rows) && Array.TrueForAll(column, part => periods.SecondFigure(part.Times, part.Values) is null);

        var own = DatedPeriods.Of(longest, rows) is { } dated && Holds(dated) ? dated : null;
        var within = Aggregation.OfCalendar.FirstOrDefault(periods => periods.Suits(longest.Frequency) && Holds(periods));
        var found =
            within is not null && IsPlainlyCoarse(within, column) ? within
            : request is { ByName: true } ? own ?? within ?? Aggregation.OfCalendar.FirstOrDefault(Holds)
            : own;
        return found is null ? null : found with { Rule = rule };
    }

    /// <summary>A series' value at each time of a timeline.</summary>
    private sealed record Figures(Timeline Timeline, double[] Values)
    {
        public long[] Times => Timeline.Times;

        public IEnumerable<int> Known => Enumerable.Range(0, Values.Length).Where(i => !double.IsNaN(Values[i]));
    }
}
