using Driftgraph.Fitted;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>What a forecast takes as fixed, in standardised units, by variable.</summary>
/// <param name="Given">Values that are observed in the next row.</param>
/// <param name="Held">Values that are imposed on every row, cutting the variable off from its causes.</param>
internal sealed record Conditions(Dictionary<int, double> Given, Dictionary<int, double> Held)
{
    public static Conditions None => new([], []);
}

/// <summary>Where futures begin: the state before a row, and that row's place on a time axis, which may lie past its end.</summary>
internal sealed record ForecastOrigin(VariableState[] State, TimeAxis Time, int Row)
{
    public double Clock(int rowsAhead) => Time.Clock(Row + rowsAhead);
}

/// <summary>
/// Simulated futures of a recording, advanced together a row at a time. Each draws its own mechanisms, coefficients,
/// volatilities and noise from a stream of its own, so none depends on the horizon or on the threads.
/// </summary>
internal sealed class Futures
{
    // In standard deviations, beyond the largest recent value. A draw whose lag coefficients explode is held there.
    private const double Envelope = 100;
    private const int DrawsPerTask = 250;

    private readonly int[] order;
    private readonly NextRow[] laws;
    private readonly ForecastOrigin origin;
    private readonly Conditions conditions;
    private readonly Workers workers;
    private readonly Nowcast? nowcast;
    private readonly Future[] futures;
    private readonly bool[] decided;
    private readonly double bound;

    public Futures(FittedModel model, ForecastOrigin origin, Conditions conditions, ForecastOptions options, Workers workers)
    {
        (this.origin, this.conditions, this.workers) = (origin, conditions, workers);
        var state = origin.State;
        order = [.. model.CausalOrder()!.Except(conditions.Held.Keys)];
        laws = [.. model.Mechanisms.Select((mechanisms, v) => new NextRow(mechanisms, state[v]))];
        var start = new Window(model, state, origin.Clock(0));
        foreach (var (variable, value) in conditions.Given.Concat(conditions.Held))
        {
            start.Observe(variable, value);
        }

        bound =
            Envelope
            * (1 + state.Select((variable, v) => Math.Max(Math.Abs(start[v]), Math.Abs(variable.Recent[0].Value))).Max());
        int[] unknowns = ToInfer(model);
        decided = [.. state.Select((_, v) => unknowns.Contains(v) || conditions.Given.ContainsKey(v))];
        nowcast =
            unknowns.Length == 0
                ? null
                : new Nowcast(start, unknowns, [.. order.Where(v => decided[v]).Select(v => laws[v])], model.CausesOf);

        bool automatic = options.Sampler == NowcastSampler.Automatic;
        var windows =
            nowcast is null ? null
            : automatic && unknowns.Length == 1 ? nowcast.ByQuadrature(options.Draws)
            : nowcast.ByMetropolis(
                options.Draws,
                automatic,
                new RandomStream(options.Seed, RandomPurpose.Nowcast),
                workers.Cancellation
            );
        futures =
        [
            .. Enumerable
                .Range(0, options.Draws)
                .Select(i => new Future(windows?[i] ?? start, new(options.Seed, RandomPurpose.Forecast, i), state.Length)),
        ];
    }

    /// <summary>How many rows have been simulated.</summary>
    public int Steps { get; private set; }

    /// <summary>The share of futures that have exploded so far.</summary>
    public double Exploded => (double)futures.Count(future => future.Exploded) / futures.Length;

    public double[] Values(int variable) => Array.ConvertAll(futures, future => future.Window[variable]);

    public void Advance()
    {
        double clock = origin.Clock(Steps);
        workers.For((futures.Length + DrawsPerTask - 1) / DrawsPerTask, task =>
        {
            foreach (
                var future in futures.AsSpan(task * DrawsPerTask, Math.Min(DrawsPerTask, futures.Length - (task * DrawsPerTask)))
            )
            {
                Advance(future, clock);
            }
        });
        Steps++;
    }

    /// <summary>
    /// The log predictive density of a value in the last simulated row, averaged over each future's own density.
    /// For a value that stands for a cell, it is the log probability of that.
    /// </summary>
    public double LogDensity(int variable, double value)
    {
        const int NowcastsToAverage = 20;
        var cell = origin.State[variable].Units.Cell(value);
        if (Steps == 1 && decided[variable] && !cell.IsPoint)
        {
            int inside = futures.Count(future =>
                future.Window.Underlying(variable).Low is var drawn && drawn > cell.Low && drawn <= cell.High
            );
            return Math.Log((inside + 0.5) / (futures.Length + 1));
        }

        if (Steps == 1 && decided[variable])
        {
            var sample =
                nowcast!.Unknowns.Length == 1
                    ? futures[..1]
                    : futures.Where((_, i) => i % Math.Max(1, futures.Length / NowcastsToAverage) == 0).ToArray();
            return LogSpace.Sum(sample.Select(future => nowcast.Conditional(variable, future.Window).LogDensity(value)))
                - Math.Log(sample.Length);
        }

        return LogSpace.Sum(
                futures.Select(future =>
                    TruncatedNormal.LogLikelihood(
                        cell.Low,
                        cell.High,
                        future.Draws[variable]!.Mean(future.Window),
                        future.Draws[variable]!.NoiseVariance
                    )
                )
            ) - Math.Log(futures.Length);
    }

    /// <summary>
    /// The unknowns that the known values say something about: their ancestors. The rest are simply simulated, except that a
    /// lone unknown is better served by quadrature.
    /// </summary>
    private int[] ToInfer(FittedModel model)
    {
        int[] unknowns = [.. order.Except(conditions.Given.Keys)];
        HashSet<int> informed = [.. conditions.Given.Keys];
        foreach (int variable in order.Reverse().Where(informed.Contains))
        {
            informed.UnionWith(model.CausesOf(variable));
        }

        return unknowns.Length == 1 ? unknowns : Array.FindAll(unknowns, informed.Contains);
    }

    private void Advance(Future future, double clock)
    {
        var (window, random, draws) = (future.Window, future.Random, future.Draws);
        if (Steps > 0)
        {
            foreach (int variable in order)
            {
                // A mechanism whose value was decided is drawn only now, given that value, since a nowcast has no need of it.
                (draws[variable] ??= laws[variable].Draw(window, seen: true, random)).MoveOn(random);
            }

            window.MoveOn(clock);
        }

        foreach (int variable in order)
        {
            if (Steps > 0 || !decided[variable])
            {
                var draw = draws[variable] ??= laws[variable].Draw(window, seen: false, random);
                double value = draw.Mean(window) + (Math.Sqrt(draw.NoiseVariance) * random.NextNormal());
                future.Exploded |= Math.Abs(value) > bound;
                window.Suppose(variable, Math.Clamp(value, -bound, bound));
            }
        }
    }

    private sealed class Future(Window start, RandomStream random, int variables)
    {
        public Window Window { get; } = start.Resolved(random);

        public RandomStream Random => random;

        public MechanismDraw?[] Draws { get; } = new MechanismDraw?[variables];

        public bool Exploded { get; set; }
    }
}
