using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Checks;

/// <summary>A variable's standardised residuals and their absolute values, prepared for <see cref="Correlation"/>s.</summary>
internal sealed record Shocks(double[] Values, double[] Sizes)
{
    public static Shocks[] Under(Mechanism[] graph, StandardisedData data, Workers workers) => workers.Map(graph.Length, effect =>
        {
            var innovations = Residuals.Of(new Design(data, graph[effect]), graph[effect], workers.Width).Innovations;
            double[] values = Array.ConvertAll(innovations, each => each.Precision > 0 ? each.Standardised : double.NaN);
            return new Shocks(Correlation.Prepare(values), Correlation.Prepare(Array.ConvertAll(values, Math.Abs)));
        });
}
