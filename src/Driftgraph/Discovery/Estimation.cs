using Driftgraph.Data;
using Driftgraph.Discovery.Checks;
using Driftgraph.Discovery.Events;
using Driftgraph.Discovery.Panels;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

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

        bool asPublished = options.Method == FitMethod.Saem;
        var readings = asPublished ? null : new ReadingChoice(table, options, workers).Run();
        var data = new StandardisedData(table, aroundMean: asPublished, workers, readings);
        var mask = options.Knowledge.Resolve(table.Names, data.Names);

        var levels = asPublished ? null : UnitLevels.In(data, options.Seed, workers);
        data = levels?.Drawn ?? data;

        var found = asPublished
            ? new SaemEstimator(data, mask, options, workers, progress).Run()
            : Search(data, SearchRules.Of(options, mask, data, workers), levels?.Steps ?? [], options, workers, progress);
        string[] warnings =
        [
            .. found.Graph.Warnings,
            .. FitChecks.Warnings(found, !asPublished && options.Seasons is null, workers),
        ];
        found = found with { Graph = found.Graph with { Warnings = warnings } };
        return levels?.ForForecasts(found) ?? (data, found);
    }

    /// <summary>The search, under whatever events the variables share and with the steps of a panel's waves.</summary>
    private static Discovered Search(
        StandardisedData data,
        SearchRules rules,
        Feature[] waves,
        FitOptions options,
        Workers workers,
        IProgress<WorkProgress>? progress
    )
    {
        var events = EventChoice.For(data, rules.Kept!, workers);
        data = data with { NoiseScales = events.NoiseScales };
        rules = rules with { Kept = Array.ConvertAll(events.Kept, own => own.With(waves, TermKind.Mean)) };
        var found = new SearchEstimator(data, rules, options, workers, progress).Run();
        return found with { Graph = found.Graph with { SharedEvents = events.Named } };
    }
}
