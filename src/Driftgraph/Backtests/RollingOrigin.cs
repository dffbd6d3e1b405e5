using Driftgraph.Data;
using Driftgraph.Numerics;

namespace Driftgraph.Backtests;

/// <summary>
/// A backtest. Each span of origins begins with a fit to a table that ends at the first of them, so that nothing later can
/// reach the scaling, the lags, the graph or a baseline's tuning. All targets and horizons share those fits.
/// </summary>
internal sealed class RollingOrigin
{
    private const int FewestTrainingRows = 24,
        LeastRefitInterval = 4,
        RowsPerExtraRow = 25,
        MostQuestions = 1_000_000;
    private readonly SeriesTable table;
    private readonly BacktestOptions options;
    private readonly Workers workers;
    private readonly int first;
    private readonly int[] horizons;
    private readonly string[] targets,
        baselines;

    public RollingOrigin(SeriesTable table, BacktestOptions options, Workers workers)
    {
        (this.table, this.options, this.workers) = (table, options, workers);
        Require.That(table.Recordings.Count == 1, "A backtest needs a single recording. Leave out --group.");
        horizons = [.. options.OtherHorizons.Prepend(options.Horizon).Distinct()];
        Array.ForEach(horizons, horizon => Require.InRange("The horizon", horizon, 1, ForecastOptions.LongestHorizon));
        Require.InRange("The rows between refits", options.RefitEvery ?? 1, 1, Limits.Rows);
        Require.That(!options.Nowcast || horizons is [1], "A nowcast is for the next row. Leave out --horizon or --nowcast.");
        Estimate.RequireLevel(options.Level);
        targets = Spelled(options.OtherTargets.Prepend(options.Target), table.Names, "--target", "column");
        first = Time.RowOf(options.From);
        baselines = Spelled(options.Baselines, Backtest.Baselines, "--baselines", "baseline");
        Array.ForEach(targets, RequireValues);
        Require.That(
            (long)targets.Length * horizons.Length * (table.Rows - first) <= MostQuestions,
            "That is too many predictions. Choose fewer targets or horizons, or a later --from."
        );
    }

    private TimeAxis Time => table.Recordings[0].Time;

    public Backtest Run(IProgress<WorkProgress>? progress)
    {
        Question[] questions =
        [
            .. from target in targets
            from horizon in horizons
            from row in Enumerable.Range(first, table.Rows - first)
            where !double.IsNaN(table.Column(target)[row])
            select new Question(target, horizon, row - horizon + 1),
        ];
        var spans = Spans(questions);
        int done = 0;
        var share = workers with { Threads = Math.Max(1, workers.Threads / spans.Count) };
        var knowledge = options.Fit.Knowledge with { AllColumns = table.Names };
        var spanOptions = options with { Fit = options.Fit with { Knowledge = knowledge } };
        int[][] columns = [.. spans.Select(span => UsableColumns(span[0].Known))];
        var replayed = workers.Map(spans.Count, index =>
        {
            var outcome = new Replay(table.Select(columns[index]), spanOptions, baselines, share).Run(spans[index]);
            progress?.Report(new WorkProgress("Replaying history", (double)Interlocked.Increment(ref done) / spans.Count));
            return outcome;
        });

        var answers = replayed.SelectMany(span => span.Answers).ToDictionary();
        Backtest Summarise(Question[] own, Backtest[] others)
        {
            var (target, horizon, _) = own[0];
            BacktestPrediction[] predictions = [.. own.SelectMany(question => answers[question])];
            var scores = ForecastScores.Summarise(predictions, horizon);
            return new Backtest(
                options with
                {
                    Horizon = horizon,
                },
                target,
                Scaling.Of(table.Column(target)).Scale,
                scores,
                predictions
            )
            {
                Warnings = [.. Absences(columns[0]), .. replayed[^1].Warnings],
                Others = others,
            };
        }

        Question[][] runs = [.. questions.GroupBy(question => (question.Target, question.Horizon)).Select(run => run.ToArray())];
        return Summarise(runs[0], Array.ConvertAll(runs[1..], run => Summarise(run, [])));
    }

    private static string[] Spelled(IEnumerable<string> wanted, IReadOnlyList<string> names, string place, string noun) =>
        [.. wanted.Select(name => names[NameLookup.IndexOf(names, name, place, noun)]).Distinct()];

    private void RequireValues(string target)
    {
        int known = table.Column(target)[..Math.Max(0, first - horizons.Max() + 1)].ToArray().Count(double.IsFinite),
            needed = FewestTrainingRows + horizons.Max();
        Require.That(
            known >= needed,
            $"--from {options.From} leaves {known} values of '{target}' to fit, and {needed} are needed. Start later."
        );
        Require.That(
            table.Column(target)[first..].ToArray().Any(double.IsFinite),
            $"'{target}' has no values from {Time.Label(first)} on. Start earlier."
        );
    }

    /// <summary>The questions that each fit answers, in order of origin.</summary>
    private List<Question[]> Spans(Question[] questions)
    {
        var (byOrigin, spans) = (questions.ToLookup(question => question.Known), new List<Question[]>());
        for (int start = first - horizons.Max() + 1, origins; start < table.Rows; start += origins)
        {
            origins = Math.Min(table.Rows - start, options.RefitEvery ?? Math.Max(LeastRefitInterval, start / RowsPerExtraRow));
            spans.Add([.. Enumerable.Range(start, origins).SelectMany(known => byOrigin[known])]);
        }

        return spans.FindAll(span => span.Length > 0);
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
                .Where(column => targets.Contains(table.Names[column]) || DataChecks.ColumnFault(training, column) is null),
        ];
    }
}
