using Driftgraph.Data;
using Driftgraph.Fitted;
using Driftgraph.Forecasting;
using Driftgraph.Numerics;

namespace Driftgraph.Explaining;

/// <summary>
/// Turns a request in the user's names and dates into a <see cref="Period"/>, and that into an explanation. The parts are those at
/// the posterior means, so they add up exactly. Their bands come from draws of the coefficients and of whatever was not seen.
/// </summary>
internal sealed class Explainer
{
    private const int FewestDraws = 100,
        MostDraws = 600;

    // The draws together read about this many values.
    private const double Budget = 3e7;

    private readonly CausalGraph graph;
    private readonly ExplainOptions options;
    private readonly Workers workers;
    private readonly Period period;
    private readonly TimeAxis time;
    private readonly Conditions conditions;
    private readonly List<string> warnings;
    private readonly double[] weights;

    /// <param name="model">The model.</param>
    /// <param name="graph">Its graph.</param>
    /// <param name="index">Which of its recordings.</param>
    /// <param name="table">Rows of that recording.</param>
    /// <param name="end">The end of the model's recording.</param>
    /// <param name="options">What to explain.</param>
    /// <param name="workers">The means of computing.</param>
    public Explainer(
        FittedModel model,
        CausalGraph graph,
        int index,
        SeriesTable table,
        Continuation end,
        ExplainOptions options,
        Workers workers
    )
    {
        Estimate.RequireLevel(options.Level);
        (this.graph, this.options, this.workers) = (graph, options, workers);
        int target = model.VariableIndex(graph, options.Target, "--target");
        var (recording, rows) = (model.Recordings[index], new AlignedRows(model, index, table, end));
        var (first, count) = RowsOf(rows.TableTime, options);
        int start = rows.Offset + first,
            between = start - recording.Time.Count;
        time = rows.TableTime.Slice(first, count);
        Require.That(
            start > 0,
            $"Nothing was expected at {time.Label(0)}: the model begins at {recording.Time.Label(0)}. Choose a later --from."
        );
        warnings = rows.Check(start, start + count);

        var before =
            between < 0 ? Rewind.To(start, model, recording, rows, workers)
            : between == 0 ? recording
            : ModelUpdate.Append(model, index, rows.Later!.Slice(0, between)).Recordings[index];
        var whole = rows.Later is null ? recording.Time : recording.Time.Append(rows.Later.Recordings[0].Time, out _);
        double[][] seen = [.. model.Names.Select((_, v) => rows.Values(v, start, start + count))];
        RequirePlausible(model, seen, target);
        period = new Period(model, before, seen, whole.Clocks(start, count), target);
        bool Counts(double value) => model.IsLatent(target) || !double.IsNaN(value);
        double share = 1.0 / seen[target].Count(Counts);
        weights = Array.ConvertAll(seen[target], value => Counts(value) ? share : 0);

        var scenario = new Scenario(model, graph, recording);
        var held = scenario.Resolve(new ForecastOptions { SetPaths = options.Set });
        Require.That(
            held.Held.Values.All(path => path.Length <= count),
            $"--set has more values than the period has rows, {count}. Leave some out, or choose a later --to."
        );
        conditions = held.Standardised(recording.State);
        warnings.AddRange(scenario.Warnings(held));
    }

    private string[] Names => period.Model.Names;

    public Explanation Run()
    {
        double[][] central = period.Complete(random: null);
        var samplers = workers.Map(Names.Length, v => period.Order.Contains(v) ? new CourseSampler(period, v, central) : null);
        double[] deviations = Array.ConvertAll(samplers, sampler => sampler?.Deviation ?? 0);
        Course[] Courses(double[][] series, RandomStream? random) =>
            Array.ConvertAll(samplers, sampler => sampler?.Draw(series, random) ?? new Course([], [], []));

        var mean = new Decomposition(period, central, Courses(central, null), deviations, weights);
        Require.That(
            !mean.HasExploded,
            $"As the model stood before {time.Label(0)}, its expected path explodes within the period. Choose an earlier --to."
        );
        Source[] sources = [.. mean.Sources];

        // The samplers keep their work space from draw to draw, so draws are made in turn.
        var (sizes, whatIfs) = (new List<double[]>(), new List<double[]>());
        for (int draw = 0, draws = Draws(); draw < draws; draw++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            var random = new RandomStream(options.Seed, RandomPurpose.Explanations, draw);
            double[][] series = period.Complete(random);
            var courses = Courses(series, random);
            sizes.Add(Array.ConvertAll(sources, new Decomposition(period, series, courses, deviations, weights).Size));
            if (conditions.Held.Count > 0)
            {
                whatIfs.Add(Counterfactual.Draw(period, series, courses, deviations, conditions, random));
            }
        }

        var links = graph.Links;
        ExplanationPart[] parts =
        [
            .. workers
                .Map(sources.Length, k => Part(mean, sources[k], Summarise(sizes, draw => draw[k]), links))
                .Where(part => part.Path.Any(value => value != 0))
                .OrderByDescending(part => Math.Abs(part.Size.Mean)),
        ];
        return new Explanation(Names[period.Target], time)
        {
            Actual = Vectors.Dot(weights, mean.Actual),
            Expected = Vectors.Dot(weights, mean.Expected),
            ActualPath = mean.Actual,
            ExpectedPath = mean.Expected,
            Parts = parts,
            WhatIf = whatIfs.Count > 0 ? Summarise(whatIfs, path => Vectors.Dot(weights, path)) : null,
            WhatIfPath = whatIfs.Count > 0 ? [.. weights.Select((_, row) => Summarise(whatIfs, path => path[row]))] : [],
            Warnings = [.. warnings, .. Unseen(), .. Routes.Doubts(parts, graph), .. WhatIfDoubts()],
            Recording = period.Before.Name,
            Transform = Array.Find(period.Model.Transforms, own => own.Column == Names[period.Target])?.Name,
        };
    }

    private static (int First, int Count) RowsOf(TimeAxis time, ExplainOptions options)
    {
        int first = time.RowOf(options.From),
            end = options.To is null ? time.Count
            : time.RowsIn(options.To) is var (from, to) && to > from ? to
            : time.RowOf(options.To) + 1;
        Require.That(end > first, $"--to {options.To} lies before --from {options.From}.");
        return (first, end - first);
    }

    private void RequirePlausible(FittedModel model, double[][] seen, int target)
    {
        Require.That(
            !Array.TrueForAll(seen[target], double.IsNaN),
            $"'{model.Names[target]}' has no value from {time.Label(0)} to {time.Label(time.Count - 1)}, so there is nothing to explain."
        );
        foreach (var (name, values) in model.Names.Zip(seen))
        {
            if (Array.FindIndex(values, value => Math.Abs(value) > Scaling.Implausible) is >= 0 and var row)
            {
                throw new InputException(
                    FormattableString.Invariant(
                        $"Column '{name}' lies over {Scaling.Implausible:N0} standard deviations from its past at {time.Label(row)}. "
                    ) + "Check its units, or mark it with --missing."
                );
            }
        }
    }

    private int Draws() =>
        (int)
            Math.Clamp(
                Budget
                    / period.Rows
                    / period.Order.SelectMany(v => period.MechanismOf(v).Terms).Sum(term => 4.0 + term.Feature.Width),
                FewestDraws,
                MostDraws
            );

    private Estimate Summarise(List<double[]> draws, Func<double[], double> value) =>
        Estimate.Of([.. draws.Select(value)], options.Level);

    private ExplanationPart Part(Decomposition mean, Source source, Estimate drawn, IReadOnlyList<LinkEstimate> links)
    {
        var ((path, flows), size) = (mean.Follow(source), mean.Size(source));
        var part = new ExplanationPart(
            Names[source.Variable],
            source.Kind,
            source.Kind == PartKind.Link ? Names[source.Cause] : null
        )
        {
            Size = new Estimate(size, Math.Min(drawn.Lower, size), Math.Max(drawn.Upper, size)),
            Path = path,
            Route = Array.ConvertAll(Routes.Widest(source.Variable, period.Target, flows), v => Names[v]),
        };
        return part with { DirectionUncertain = Routes.LinksOf(part, links).Any(link => link.DirectionUncertain) };
    }

    /// <summary>Cautions about the values that had to be inferred.</summary>
    private IEnumerable<string> Unseen()
    {
        if (period.Model.AggregationOf(period.Target) is { } periods)
        {
            yield return $"'{Names[period.Target]}' is {periods.Frequency}, so its rows are inferred, each on the scale of a whole figure.";
        }

        string[] lacking =
        [
            .. period.Order.Where(v => !period.Model.IsLatent(v) && !period.IsMostlySeen(v)).Select(v => Names[v]),
        ];
        if (lacking.Length > 0)
        {
            yield return $"Most of the period is missing for {NameLookup.List(lacking)}. Some of what happened there is laid to its effects.";
        }
    }

    private IEnumerable<string> WhatIfDoubts() =>
        conditions
            .Held.Keys.Except(period.Order)
            .Select(v => $"No link leads from '{Names[v]}' to '{Names[period.Target]}', so holding it changes nothing.")
            .Concat(new Intervention(period.Model, conditions.Held.Keys).Doubts(graph));
}
