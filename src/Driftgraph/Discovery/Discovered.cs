using Driftgraph.Models;
using Driftgraph.Readings;

namespace Driftgraph.Discovery;

/// <summary>What either estimator finds.</summary>
/// <param name="Graph">The graph, in the user's terms.</param>
/// <param name="Hypotheses">
/// For each variable, its mechanism in the graph and then any rivals that forecasts average over.
/// </param>
/// <param name="Seen">The data as the estimator last saw them, with any gaps that it filled.</param>
internal sealed record Discovered(CausalGraph Graph, Hypothesis[][] Hypotheses, StandardisedData Seen);
