using Driftgraph.Data;
using Driftgraph.Numerics;

namespace Driftgraph.Backtests;

/// <summary>
/// A backtest. Each span of rows begins with a fit to a table that ends at the span's first origin, so that nothing later can
/// reach the scaling, the lags, the graph or a baseline's tuning.
/// </summary>
internal sealed class RollingOrigin
{
    private const int FewestTrainingRows = 24,
        LeastRefitInterval = 4,
        RowsPerExtraRow = 25;
    private readonly SeriesTable table;
    private readonly BacktestOptions options;
    private readonly Workers workers;
    private readonly int target,
        first;
    private readonly string[] baselines;

    public RollingOrigin(SeriesTable table, BacktestOptions options, Workers workers)
    {
        (this.table, this.options, this.workers) = (table, options, workers);
        Require.That(table.Recordings.Count == 1, "A backtest needs a single recording. Leave out --group.");
        Require.InRange("The horizon", options.Horizon, 1, ForecastOptions.LongestHorizon);
        Require.InRange("The rows between refits", options.RefitEvery ?? 1, 1, Limits.Rows);
        Require.That(
            !options.Nowcast || options.Horizon == 1,
            "A nowcast is for the next row. Leave out --horizon or --nowcast."
        );
        Estimate.RequireLevel(options.Level);
        target = NameLookup.IndexOf(table.Names, options.Target, "--target");
        first = Time.RowOf(options.From);
        baselines =
        [
            .. options
                .Baselines.Select(name =>
                    Backtest.Baselines[NameLookup.IndexOf(Backtest.Baselines, name, "--baselines", "baseline")]
                )
                .Distinct(),
        ];

        int known = table.Column(target)[..Math.Max(0, options.RowsSeenFor(first))].ToArray().Count(double.IsFinite),
            needed = FewestTrainingRows + options.Horizon;
        Require.That(
            known >= needed,
            $"--from {options.From} leaves {known} values of '{table.Names[target]}' to fit, and {needed} are needed. Start later."
        );
        Require.That(
            table.Column(target)[first..].ToArray().Any(double.IsFinite),
            $"'{table.Names[target]}' has no values from {Time.Label(first)} on. Start earlier."
        );
    }

    private TimeAxis Time => table.Recordings[0].Time;

    public Backtest Run(IProgress<WorkProgress>? progress)
    {
        var spans = new List<int[]>();
        for (int start = first, end; start < table.Rows; start = end)
        {
            end = Math.Min(
                table.Rows,
                start + (options.RefitEvery ?? Math.Max(LeastRefitInterval, options.RowsSeenFor(start) / RowsPerExtraRow))
            );
            spans.Add([.. Enumerable.Range(start, end - start).Where(row => !double.IsNaN(table.Column(target)[row]))]);
        }

        spans.RemoveAll(span => span.Length == 0);
        int done = 0;
        var share = workers with { Threads = Math.Max(1, workers.Threads / spans.Count) };
        var knowledge = options.Fit.Knowledge with { AllColumns = table.Names };
        var spanOptions = options with { Fit = options.Fit with { Knowledge = knowledge } };
        int[][] columns = [.. spans.Select(span => UsableColumns(options.RowsSeenFor(span[0])))];
        var replayed = workers.Map(spans.Count, index =>
        {
            var replay = new Replay(table.Select(columns[index]), Array.IndexOf(columns[index], target), spanOptions, share);
            var outcome = replay.Run(spans[index], baselines);
            progress?.Report(new WorkProgress("Replaying history", (double)Interlocked.Increment(ref done) / spans.Count));
            return outcome;
        });
        BacktestPrediction[] predictions = [.. replayed.SelectMany(span => span.Predictions)];
        var scores = ForecastScores.Summarise(predictions, options.Horizon);

        return new Backtest(options, table.Names[target], Scaling.Of(table.Column(target)).Scale, scores, predictions)
        {
            Warnings = [.. Absences(columns[0]), .. replayed[^1].Warnings],
        };
    }

    private string[] Absences(int[] usable) =>
        table.Names.Where((_, column) => !usable.Contains(column)).ToArray() is [_, ..] absent
            ? [$"The first fits leave out {NameLookup.List(absent)}: too few values, or constant. Each joins once it can."]
            : [];

    /// <summary>A column that starts late, or is constant at first, sits out the fits that could learn nothing from it.</summary>
    private int[] UsableColumns(int rows)
    {
        var training = table.Slice(0, rows);
        return
        [
            .. Enumerable
                .Range(0, table.Names.Count)
                .Where(column => column == target || DataChecks.ColumnFault(training, column) is null),
        ];
    }
}
