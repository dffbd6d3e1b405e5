using Driftgraph.Fitted;
using Driftgraph.Fitted.Members;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting.Pooling;

/// <summary>
/// The graph beside four classical forecasters. All are run again from each origin in a recording's history, and weighed by how
/// they would have done there, so nothing after the last row can reach a weight.
/// </summary>
internal sealed class Pool
{
    private const int MostOrigins = 500,
        FewestKnown = 8,
        RowsPerUnscoredRow = 10;

    // Steps beyond these are weighed as the last of them.
    private const int MostScoredSteps = 48,
        OriginsPerScoredStep = 3;

    private readonly VariableState[] state;
    private readonly Verdict[][] verdicts;

    // By classical member, variable and step.
    private readonly double[]?[][] forecasts = [];

    /// <param name="model">The model.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="variables">The variables to pool, where that is possible.</param>
    /// <param name="horizon">The rows to forecast.</param>
    /// <param name="workers">The means of computing.</param>
    public Pool(FittedModel model, FittedRecording recording, IEnumerable<int> variables, int horizon, Workers workers)
    {
        state = recording.State;
        verdicts = Array.ConvertAll(state, _ => Array.Empty<Verdict>());

        // Where a variable's last value is missing, the graph alone can use the rest of that row.
        int[] pooled = [.. variables.Where(v => state[v].Members is not null && !double.IsNaN(state[v].History[^1]))];
        if (pooled.Length == 0)
        {
            return;
        }

        int rows = recording.HistoryRows,
            first = Math.Max(Math.Max(FewestKnown, rows / RowsPerUnscoredRow), rows - MostOrigins),
            steps = Math.Min(horizon, Math.Min(MostScoredSteps, (rows - first) / OriginsPerScoredStep));
        var classical = Classical(model, recording, first, horizon, workers);
        Func<int, int, double[]?[]>[] members = [new GraphReplay(model, recording, first, workers).Forecast, .. classical];
        double[] floors = Array.ConvertAll(state, Floor);
        double[]?[] Bounded(double[]?[] paths)
        {
            foreach (int v in pooled)
            {
                foreach (ref double value in paths[v].AsSpan())
                {
                    value = Math.Clamp(value, floors[v], state[v].Units.Reading.Bounds.High);
                }
            }

            return paths;
        }

        var replays = workers.Map(rows - first, origin =>
            Array.ConvertAll(members, member => Bounded(member(first + origin, Math.Min(steps, rows - first - origin))))
        );
        forecasts = Array.ConvertAll(classical, member => Bounded(member(rows, horizon)));
        workers.For(pooled.Length, k =>
        {
            int v = pooled[k];
            double[][][] own = Array.ConvertAll(replays, origin => Array.ConvertAll(origin, member => member[v]!));
            verdicts[v] = new TrackRecord(
                own,
                Outcomes(recording, v)[first..],
                state[v].Units,
                Prior(state[v].Members!.Doubt)
            ).Verdicts(steps);
        });
    }

    /// <summary>The members' names, in the order of their weights.</summary>
    public static string[] Members { get; } = ["graph", "smoothing", "own-levels", "own-changes", "all-variables"];

    /// <summary>The record at a step, counted from zero; null if the variable is left to the graph.</summary>
    public Verdict? VerdictOn(int variable, int step) =>
        verdicts[variable] is [_, ..] own ? own[Math.Min(step, own.Length - 1)] : null;

    /// <summary>Whether the record reaches as far as a step.</summary>
    public bool HasScored(int variable, int step) => step < verdicts[variable].Length;

    /// <summary>Each member's forecast of a step in the variable's own units, given the graph's.</summary>
    public double[] Opinions(int variable, int step, double graph) =>
        [graph, .. forecasts.Select(member => member[variable]![step])];

    /// <summary>
    /// The weights with no record. The regressions on a variable's own past count double, since they have least to estimate. A graph
    /// that fits its data counts as both of them, and one whose mechanisms are surely wrong as any other member.
    /// </summary>
    private static double[] Prior(double doubt) => [double.Lerp(4, 1, doubt), 1, 2, 2, 1];

    /// <summary>Each forecasts every variable from a number of known rows, for a number of steps.</summary>
    private static Func<int, int, double[]?[]>[] Classical(
        FittedModel model,
        FittedRecording recording,
        int first,
        int horizon,
        Workers workers
    )
    {
        var tunings = Array.ConvertAll(recording.State, variable => variable.Members!);
        var (plain, multiplicative, allSeasons) = MemberSeries.Of(
            model,
            recording,
            Array.ConvertAll(tunings, tuning => tuning?.Seasons),
            horizon,
            workers
        );
        var smoothings = workers.Map(tunings.Length, v =>
            multiplicative[v] is { } series ? new ExponentialSmoothing(series, tunings[v].Smoothing) : null
        );
        return
        [
            (known, steps) => Array.ConvertAll(smoothings, smoothing => smoothing?.Forecast(known, steps)),
            new BayesianAutoregression(allSeasons, v => (new([v]), tunings[v].Levels), first, workers).Forecast,
            new BayesianAutoregression(plain, v => (new([v], OnChanges: true), tunings[v].Changes), first, workers).Forecast,
            new BayesianAutoregression(
                plain,
                v => (new([v, .. tunings[v].Companions]), tunings[v].Dense),
                first,
                workers
            ).Forecast,
        ];
    }

    /// <summary>On a log scale a forecast of zero would be infinitely wrong, so a positive series keeps half of its least value.</summary>
    private static double Floor(VariableState variable) =>
        variable.Units.Reading is { Scale.Kind: not ScaleKind.Linear, Bounds: var (low, high) }
            ? Math.Clamp(variable.RawHistory().Where(double.IsFinite).DefaultIfEmpty().Min() / 2, low, high)
            : variable.Units.Reading.Bounds.Low;

    /// <summary>Rows that a timetable fixes are no test of a forecaster.</summary>
    private static double[] Outcomes(FittedRecording recording, int variable)
    {
        var (state, start) = (recording.State[variable], recording.Time.Count - recording.HistoryRows);
        return
        [
            .. state
                .RawHistory()
                .Select((value, row) => state.Timetable.At(recording.Time.Clock(start + row)) is null ? value : double.NaN),
        ];
    }
}
