using System.Runtime.CompilerServices;
using Driftgraph.Fitted;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Forecasting;

/// <summary>
/// The graph's simulated futures of a recording, advanced together a row at a time, in standardised units. Each draws what is
/// missing from the last rows, and its own mechanisms, coefficients, volatilities and noise, from a stream of its own, so none
/// depends on the horizon or on the threads. Values given for the next row alone are taken in by a <see cref="Nowcast"/>, and
/// any others by a <see cref="GaussianWindow"/>.
/// </summary>
internal sealed class Futures
{
    // In standard deviations, beyond the largest recent value. A draw whose lag coefficients explode is held there.
    private const double Envelope = 100;
    private const int DrawsPerTask = 250;
    private const long MostCorrections = 100_000_000;

    private readonly FittedModel model;
    private readonly TimeAxis time;
    private readonly Conditions conditions;
    private readonly Workers workers;
    private readonly VariableState[] state;
    private readonly int[] order;
    private readonly NextRow[] laws;
    private readonly GaussianWindow past;
    private readonly GaussianWindow? ahead;
    private readonly Nowcast? nowcast;
    private readonly Future[] futures;
    private readonly double bound;

    // Whether the nowcast has settled a variable's value in the next row.
    private readonly bool[] decided;

    public Futures(FittedModel model, FittedRecording recording, Conditions conditions, ForecastOptions options, Workers workers)
    {
        (this.model, time, this.conditions, this.workers) = (model, recording.Time, conditions, workers);
        (order, past) = (model.CausalOrder()!, new GaussianWindow(model, recording, Conditions.None));
        state =
        [
            .. recording.State.Select(
                (own, v) => own with { Recent = [.. own.Recent.Select((row, back) => past.StandIn(v, -1 - back, row))] }
            ),
        ];
        laws = [.. model.Mechanisms.Select((mechanisms, v) => new NextRow(mechanisms, state[v]))];
        var start = new Window(model, state, time.Clock(time.Count));
        foreach (int variable in order.Where(v => !double.IsNaN(Fixed(v, 0))))
        {
            start.Observe(variable, Fixed(variable, 0));
        }

        var fixedValues = conditions.Given.Values.Concat(conditions.Held.Values).SelectMany(path => path).Where(double.IsFinite);
        bound = Envelope * (1 + fixedValues.Concat(state.Select(variable => variable.Recent[0].Value)).Max(Math.Abs));

        bool byNowcast = conditions.GivenRows <= 1 && !model.HasLatent;
        int[] unknowns = byNowcast ? ToInfer() : [];
        decided = [.. state.Select((_, v) => unknowns.Contains(v) || (byNowcast && !double.IsNaN(conditions.GivenAt(v, 0))))];
        nowcast =
            unknowns.Length == 0
                ? null
                : new Nowcast(start, unknowns, [.. order.Where(v => decided[v]).Select(v => laws[v])], model.CausesOf);
        ahead =
            !byNowcast && new GaussianWindow(model, recording, conditions) is { LearnsFromAhead: true } window ? window : null;
        Require.That(
            (long)(ahead ?? past).Unknowns * options.Draws <= MostCorrections,
            "That is too many draws of so many unknown values. Ask for fewer draws."
        );

        var starts = nowcast?.Draw(options, workers.Cancellation);
        Future Begin(int index, double[]? corrections) =>
            new(starts?[index] ?? start, past, corrections, new(options.Seed, RandomPurpose.Forecast, index), state.Length);
        futures = new Future[options.Draws];
        ForEachFuture(index => futures[index] = Begin(index, ahead is null ? null : Rehearse(Begin(index, null), ahead)));
    }

    /// <summary>How many rows have been simulated.</summary>
    public int Steps { get; private set; }

    /// <summary>The share of futures that have exploded so far.</summary>
    public double Exploded => (double)futures.Count(future => future.Exploded) / futures.Length;

    /// <summary>A variable's underlying values in the last simulated row, where it is neither given nor held.</summary>
    public double[] Underlying(int variable) => Array.ConvertAll(futures, future => future.Window.Underlying(variable).Low);

    /// <summary>The same in a past row, the last of which is −1; null if it was recorded, or lies too far back.</summary>
    public double[]? Underlying(int variable, int row) =>
        past.IndexOf(variable, row) is { } index ? Array.ConvertAll(futures, future => future.Past[index]) : null;

    public void Advance()
    {
        double clock = time.Clock(time.Count + Steps);
        ForEachFuture(index => Advance(futures[index], Steps, clock));
        Steps++;
    }

    /// <summary>
    /// The log predictive density of an underlying value in the last simulated row, averaged over each future's own density.
    /// For a cell, it is the log probability of that.
    /// </summary>
    public double LogDensity(int variable, Interval cell)
    {
        const int NowcastsToAverage = 20;
        if (ahead is not null)
        {
            // A corrected future's noise is no longer independent of its causes.
            var (mean, variance) = Underlying(variable).MeanVariance();
            return TruncatedNormal.LogLikelihood(cell.Low, cell.High, mean, variance + NoiseFloor.Least);
        }

        if (Steps == 1 && decided[variable] && !cell.IsPoint)
        {
            int inside = Underlying(variable).Count(drawn => drawn > cell.Low && drawn <= cell.High);
            return Math.Log((inside + 0.5) / (futures.Length + 1));
        }

        if (Steps == 1 && decided[variable])
        {
            var sample =
                nowcast!.Unknowns.Length == 1
                    ? futures[..1]
                    : futures.Where((_, i) => i % Math.Max(1, futures.Length / NowcastsToAverage) == 0).ToArray();
            return LogSpace.Sum(sample.Select(future => nowcast.Conditional(variable, future.Window).LogDensity(cell.Low)))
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

    /// <summary>A variable's held or given value in a row; NaN if it is free. A figure is not the value of any one row.</summary>
    private double Fixed(int variable, int row) =>
        conditions.HeldAt(variable, row) is var held && double.IsNaN(held) && !model.IsLatent(variable)
            ? conditions.GivenAt(variable, row)
            : held;

    /// <summary>
    /// The unknowns that the known values say something about: their ancestors. The rest are simply simulated, except that a
    /// lone unknown is better served by quadrature.
    /// </summary>
    private int[] ToInfer()
    {
        int[] unknowns = Array.FindAll(order, v => double.IsNaN(Fixed(v, 0)));
        HashSet<int> informed = [.. order.Where(v => !double.IsNaN(conditions.GivenAt(v, 0)))];
        foreach (int variable in order.Reverse().Where(v => informed.Contains(v) && double.IsNaN(conditions.HeldAt(v, 0))))
        {
            informed.UnionWith(model.CausesOf(variable));
        }

        return unknowns.Length == 1 ? unknowns : Array.FindAll(unknowns, informed.Contains);
    }

    private void ForEachFuture(Action<int> work) => workers.For((futures.Length + DrawsPerTask - 1) / DrawsPerTask, task =>
        {
            for (int index = task * DrawsPerTask; index < Math.Min((task + 1) * DrawsPerTask, futures.Length); index++)
            {
                work(index);
            }
        });

    /// <summary>Runs a future through the window, and finds what would make the same random numbers agree with what is given.</summary>
    private double[] Rehearse(Future future, GaussianWindow window)
    {
        double[] simulated = new double[window.Unknowns];
        double[][] surprises = new double[window.RowsAhead][];
        future.Past.CopyTo(simulated, 0);
        for (int row = 0; row < window.RowsAhead; row++)
        {
            Advance(future, row, time.Clock(time.Count + row), surprises[row] = new double[order.Length]);
            foreach (int variable in order)
            {
                if (window.IndexOf(variable, row) is { } index)
                {
                    simulated[index] = future.Window.Underlying(variable).Low;
                }
            }
        }

        return window.Corrections(simulated, (variable, row) => surprises[row][variable]);
    }

    /// <summary>A fixed value uses up the random numbers of a free one, so that what it cannot reach stays as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Future future, int row, double clock, double[]? surprises = null)
    {
        var (window, random, draws) = (future.Window, future.Random, future.Draws);
        if (row > 0)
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
            if (row == 0 && decided[variable])
            {
                continue;
            }

            var draw = draws[variable] ??= laws[variable].Draw(window, seen: false, random);
            double mean = draw.Mean(window),
                value = mean + (Math.Sqrt(draw.NoiseVariance) * random.NextNormal()),
                known = Fixed(variable, row);
            if (double.IsNaN(known))
            {
                value +=
                    future.Corrections is { } corrections && ahead!.IndexOf(variable, row) is { } index ? corrections[index] : 0;
                future.Exploded |= Math.Abs(value) > bound;
                window.Suppose(variable, Math.Clamp(value, -bound, bound));
                continue;
            }

            window.Observe(variable, known);
            if (double.IsNaN(conditions.HeldAt(variable, row)))
            {
                double surprise = state[variable].Units.Underlying(known, mean, draw.NoiseVariance) - value;
                draw.Learn(surprise);
                surprises?[variable] = surprise;
            }
        }
    }

    private sealed class Future
    {
        public Future(Window start, GaussianWindow past, double[]? corrections, RandomStream random, int variables)
        {
            (Past, Corrections, Random, Draws) = (past.Draw(random), corrections, random, new MechanismDraw?[variables]);
            if (corrections is not null)
            {
                Vectors.AddScaled(Past, corrections, 1);
            }

            Window = start.Resolved((variable, row) => past.IndexOf(variable, row) is { } index ? Past[index] : null);
        }

        /// <summary>The unknowns of the last rows.</summary>
        public double[] Past { get; }

        /// <summary>See <see cref="GaussianWindow.Corrections"/>.</summary>
        public double[]? Corrections { get; }

        public Window Window { get; }

        public RandomStream Random { get; }

        public MechanismDraw?[] Draws { get; }

        public bool Exploded { get; set; }
    }
}
