namespace Driftgraph.Data;

/// <summary>Finds columns that can be fitted as they are, but whose trend, season or frequency a user should know of.</summary>
internal static class DataAdvice
{
    private const double Straight = 0.999999,
        Trending = 0.8,
        Wandering = 0.99,
        Seasonal = 0.5,
        MostPeriods = 0.8;

    /// <summary>Sentences that name the columns and what to do about them. The longest recording speaks for the table.</summary>
    public static IEnumerable<string> For(SeriesTable table)
    {
        var recording = table.Recordings.MaxBy(recording => recording.Rows)!;
        int? Season(int column) => (table.AggregationOf(column)?.Frequency ?? recording.Time.Frequency).RowsPerSeason;
        return table
            .Names.Index()
            .SelectMany(column =>
                Findings(table.Figures(column.Index, recording), Season(column.Index))
                    .Select(finding => (Finding: finding, Name: column.Item))
            )
            .GroupBy(entry => entry.Finding, entry => entry.Name)
            .Select(names =>
                $"{names.Key.Trait}: {NameLookup.List(names)}. "
                + names.Key.Transform switch
                {
                    null => "If that is the time, name it with --time; otherwise leave it out with --columns.",
                    "seasonal" => "A fit finds and models seasons by itself, so leave them in. "
                        + $"Only --method saem needs --transform \"{names.First()}=seasonal\".",
                    var transform =>
                        $"Such series look related even when they are not; try --transform \"{names.First()}={transform}\".",
                }
            )
            .Concat(CoarseLooking(table, recording));
    }

    /// <summary>Columns that are read row by row, yet change from each calendar period to the next and never within one.</summary>
    private static IEnumerable<string> CoarseLooking(SeriesTable table, Recording recording)
    {
        var time = recording.Time;
        Aggregation? PeriodsOf(double[] values)
        {
            var periods = Aggregation.OfCalendar.FirstOrDefault(one =>
                one.Suits(time.Frequency) && one.SecondFigure(time.Times, values) is null
            );
            if (periods is null)
            {
                return null;
            }

            int[] known = [.. Enumerable.Range(0, values.Length).Where(row => !double.IsNaN(values[row]))];
            int changes = known.Zip(known.Skip(1)).Count(pair => values[pair.First] != values[pair.Second]);
            return
                changes >= DataChecks.FewestValues
                && changes >= MostPeriods * (periods.PeriodOf(time.TimeOf(known[^1])) - periods.PeriodOf(time.TimeOf(known[0])))
                ? periods
                : null;
        }

        return Enumerable
            .Range(0, table.Names.Count)
            .Where(column => table.AggregationOf(column) is null)
            .GroupBy(column => PeriodsOf(table.Figures(column, recording)), column => table.Names[column])
            .Where(names => names.Key is not null && names.Count() < table.Names.Count)
            .Select(names =>
                $"Looking {names.Key!.Frequency}: {NameLookup.List(names)}. A figure that sums up its period would seem to cause "
                + $"that period's later rows; if these do, pass --aggregate \"{names.First()}=mean\", or sum or last."
            );
    }

    private static IEnumerable<(string Trait, string? Transform)> Findings(double[] values, int? season)
    {
        // Relative changes suit a positive series whose size changes severalfold.
        double[] known = Array.FindAll(values, double.IsFinite);
        string difference = known.Length > 0 && known.Min() > 0 && known.Max() > 2 * known.Min() ? "logdiff" : "diff";
        double trend = Math.Abs(Correlation(values, [.. Enumerable.Range(0, values.Length).Select(row => (double)row)]));
        if (trend >= Straight)
        {
            yield return ("Counting the rows", null);
            yield break;
        }

        if (trend >= Trending)
        {
            yield return ("Trending", difference);
        }
        else if (Autocorrelation(values, 1) >= Wandering)
        {
            yield return ("Wandering like a random walk", difference);
        }

        double[] changes = [.. values.Zip(values.Skip(1), (value, next) => next - value)];

        // Changes that are merely smooth resemble those of half a cycle before just as much.
        if (season is { } rows && Autocorrelation(changes, rows) >= Math.Max(Seasonal, Autocorrelation(changes, rows / 2) + 0.2))
        {
            yield return ("Seasonal", "seasonal");
        }
    }

    private static double Autocorrelation(double[] values, int lag) =>
        Correlation(values, values.AsSpan(Math.Min(lag, values.Length)));

    /// <summary>Pearson's correlation over the rows that both have; NaN if they are few, or either is constant.</summary>
    private static double Correlation(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys)
    {
        double count = 0,
            meanX = 0,
            meanY = 0,
            xx = 0,
            yy = 0,
            xy = 0;
        for (int row = 0; row < Math.Min(xs.Length, ys.Length); row++)
        {
            double dx = xs[row] - meanX,
                dy = ys[row] - meanY;
            if (!double.IsNaN(dx + dy))
            {
                double weight = count / ++count;
                (meanX, meanY) = (meanX + (dx / count), meanY + (dy / count));
                (xx, yy, xy) = (xx + (weight * dx * dx), yy + (weight * dy * dy), xy + (weight * dx * dy));
            }
        }

        return count < DataChecks.FewestValues ? double.NaN : xy / Math.Sqrt(xx * yy);
    }
}
