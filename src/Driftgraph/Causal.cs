using Driftgraph.Backtests;
using Driftgraph.Discovery;
using Driftgraph.Fitted;
using Driftgraph.Numerics;
using Driftgraph.Simulation;

namespace Driftgraph;

/// <summary>The library's front door. Progress may be reported from several threads at once.</summary>
public static class Causal
{
    /// <summary>Finds what causes what, how each strength moved, and what is needed to forecast.</summary>
    /// <exception cref="InputException">The table cannot be fitted, or an option is out of range.</exception>
    public static CausalModel Fit(
        SeriesTable table,
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        options ??= new FitOptions();
        var workers = Workers.Of(options.Threads, cancellation);
        progress = Itinerary.For(progress, endsWithPaths: true);
        var (data, found) = Estimation.Run(table, options, workers, progress);
        return new CausalModel(
            found.Graph,
            ModelAssembly.Build(found.Completed ?? data, found.Hypotheses, options, workers, progress, found.Latent, found.Doubt),
            options.Method,
            options.Seed
        );
    }

    /// <summary>Finds the graph that <see cref="Fit"/> would, and stops there.</summary>
    /// <exception cref="InputException">The table cannot be fitted, or an option is out of range.</exception>
    public static CausalGraph FindGraph(
        SeriesTable table,
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        options ??= new FitOptions();
        return Estimation
            .Run(table, options, Workers.Of(options.Threads, cancellation), Itinerary.For(progress, endsWithPaths: false))
            .Found.Graph;
    }

    /// <summary>Replays history: predicts each row from those before it, beside the baselines, and scores them all.</summary>
    /// <exception cref="InputException">The first origin leaves too little to fit, or an option is out of range.</exception>
    public static Backtest Backtest(
        SeriesTable table,
        BacktestOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(options);
        return new RollingOrigin(table, options, Workers.Of(options.Fit.Threads, cancellation)).Run(progress);
    }

    /// <summary>Describes a table, and says what would trouble a fit.</summary>
    public static Inspection Inspect(SeriesTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        return new Inspection(table);
    }

    /// <summary>Draws a random system as the paper does, and data from it.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static SimulatedSystem Simulate(SimulationOptions? options = null) =>
        new(Simulator.Run(options ?? new SimulationOptions()));

    /// <summary>The statistic of the paper's Theorem 1 for each variable, over lags from 1 to <paramref name="lags"/>.</summary>
    /// <exception cref="InputException">The table is too short for so many lags, or cannot be fitted.</exception>
    public static IReadOnlyList<RootCauseStatistic> RootCauseStatistics(SeriesTable table, int lags = 40)
    {
        ArgumentNullException.ThrowIfNull(table);
        return RootCauseStatistic.OfEach(table, lags);
    }
}
