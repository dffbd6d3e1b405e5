using System.Collections.ObjectModel;
using Driftgraph.Models;
using Driftgraph.Readings;

namespace Driftgraph.Discovery;

/// <summary>What either estimator finds.</summary>
/// <param name="Graph">The graph, in the user's terms.</param>
/// <param name="Hypotheses">
/// For each variable, its mechanism in the graph and then any rivals that forecasts average over.
/// </param>
/// <param name="Seen">The data as the estimator last saw them, with any gaps that it filled.</param>
internal sealed record Discovered(CausalGraph Graph, Hypothesis[][] Hypotheses, StandardisedData Seen)
{
    /// <summary>The data that the mechanisms explain, if they hold series that were drawn: hidden causes, or a quarter's months.</summary>
    public StandardisedData? Completed { get; init; }

    /// <summary>By variable, the posterior of each series that is drawn in <see cref="Completed"/>.</summary>
    public IReadOnlyDictionary<int, Band> Latent { get; init; } = ReadOnlyDictionary<int, Band>.Empty;

    /// <summary>The probability that the mechanisms are wrong, where the estimator tests them.</summary>
    public double Doubt { get; init; }
}
