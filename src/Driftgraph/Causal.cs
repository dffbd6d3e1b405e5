using Driftgraph.Discovery;
using Driftgraph.Numerics;

namespace Driftgraph;

/// <summary>The library's front door.</summary>
public static class Causal
{
    /// <summary>Finds what causes what, and stops there.</summary>
    /// <exception cref="InputException">The table cannot be fitted, or an option is out of range.</exception>
    public static CausalGraph FindGraph(
        SeriesTable table, FitOptions? options = null, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        options ??= new FitOptions();
        return Estimation.Run(table, options, Workers.Of(options.Threads, cancellation), progress).Found.Graph;
    }
}
