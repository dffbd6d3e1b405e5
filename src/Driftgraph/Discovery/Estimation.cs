using Driftgraph.Data;
using Driftgraph.Discovery.Checks;
using Driftgraph.Discovery.Saem;
using Driftgraph.Discovery.Search;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery;

/// <summary>The steps from a table to a checked graph, whichever the estimator.</summary>
internal static class Estimation
{
    public static (StandardisedData Data, Discovered Found) Run(
        SeriesTable table,
        FitOptions options,
        Workers workers,
        IProgress<WorkProgress>? progress
    )
    {
        DataChecks.Require(table);
        options.Validate(table);

        var data = new StandardisedData(table, aroundMean: options.Method == FitMethod.Saem, workers);
        var mask = options.Knowledge.Resolve(table.Names, data.Names);

        var found =
            options.Method == FitMethod.Saem
                ? new SaemEstimator(data, mask, options, workers, progress).Run()
                : new SearchEstimator(data, mask, options, workers, progress).Run();
        string[] warnings = [.. found.Graph.Warnings, .. FitChecks.Warnings(found, workers)];
        return (data, found with { Graph = found.Graph with { Warnings = warnings } });
    }
}
