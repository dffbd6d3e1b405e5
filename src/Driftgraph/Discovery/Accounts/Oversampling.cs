using Driftgraph.Data;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>
/// Gauges that are read far more often than they move. From one row to the next such a gauge stays or flickers, and a likelihood
/// of single rows learns the flicker and little else. Means over enough rows move freely, so the links are sought among those.
/// </summary>
/// <param name="Stride">The rows in each mean.</param>
/// <param name="Means">The means, with variables numbered in an order of their own.</param>
/// <param name="Rows">The data that they were made from.</param>
internal sealed record Oversampling(int Stride, StandardisedData Means, StandardisedData Rows)
{
    // Shorter means gain too little to pay for a second search.
    private const int ShortestStride = 4;

    private const int FewestMeans = 300;

    public string Warning =>
        "Most columns are gauges that stand still from row to row, so the links were found in means of "
        + $"{Stride} rows, and lag 0 means within {Stride} rows. --no-spreads keeps to single rows.";

    /// <summary>Null unless most variables are gauges that more often than not stand still for several rows.</summary>
    public static Oversampling? In(StandardisedData data, Workers workers)
    {
        int[] gauges = [.. Enumerable.Range(0, data.Variables).Where(v => data.ReadingOf(v).Kind == ReadingKind.Gauge)];
        int stride = 1,
            longest = Math.Min(
                data.Rows / FewestMeans,
                data.Recordings.Min(recording => recording.Rows) / Scaling.FewestForOwnScale
            );
        while (
            2 * stride <= longest
            && 2 * gauges.Count(gauge => StandsStill(data.Values(gauge), stride)) >= Math.Max(data.Variables, 3)
        )
        {
            stride *= 2;
        }

        if (stride < ShortestStride || Average(data, stride) is var table && DataChecks.Faults(table).Any())
        {
            return null;
        }

        Reading ReadingOf(int variable)
        {
            var values = new RecordedValues(table.Column(variable).ToArray());
            return values.As(values.Kind)!;
        }

        return new Oversampling(
            stride,
            new StandardisedData(table, false, workers, workers.Map(data.Variables, ReadingOf)),
            data
        );
    }

    /// <summary>A user's rules, for the means. An edge that is required at a lag is left to the rows.</summary>
    public SearchRules Translate(SearchRules rules, FitOptions options, Workers workers)
    {
        EdgeRule Mask(Lagged cause, int effect) =>
            !rules.Mask.Permits(InRows(cause), VariableInRows(effect)) ? EdgeRule.Forbidden
            : rules.Mask.Requires(InRows(cause), VariableInRows(effect)) ? EdgeRule.Required
            : EdgeRule.Free;
        var coarse = options with
        {
            Lags = Math.Max(0, rules.Lags.Reach - (Stride / 2)) / Stride,
            Seasons = options.Seasons?.Select(period => period / Stride).Where(period => period >= 2).ToArray(),
            Knowledge = new(),
        };
        var translated = SearchRules.Of(coarse, Mask, Means, workers);
        return translated with { Lags = translated.Lags with { First = Math.Min(translated.Lags.Reach, rules.Lags.First) } };
    }

    /// <summary>A graph of the means, by the rows' variables.</summary>
    public TermChoice[][] InRows(Structure[] graph) =>
        [.. Rows.Names.Select(name => InRows(graph[Array.IndexOf(Means.Names, name)].Terms))];

    /// <summary>An opinion of the means, as one of the rows.</summary>
    public Opinion InRows(Opinion opinion) =>
        new(opinion.AllForms.Select(form => new LinkForm(VariableInRows(form.Effect), InRows(form.Terms), form.Probability)))
        {
            Shared = opinion.Shared.ToDictionary(
                pair => Opinion.Pair(VariableInRows(pair.Key.Item1), VariableInRows(pair.Key.Item2)),
                pair => pair.Value
            ),
        };

    private TermChoice[] InRows(TermChoice[] terms) =>
        [.. terms.Where(term => term.Feature.HasCause).Select(term => term with { Feature = InRows(term.Feature) })];

    /// <summary>The straight feature of single rows that reads what a feature of means does.</summary>
    private Feature InRows(Feature feature) =>
        feature.Lag == 0
            ? new Lagged(VariableInRows(feature.Variable), 0)
            : new Spread(
                VariableInRows(feature.Variable),
                (feature.Lag * Stride) - (Stride / 2) + 1,
                (feature.LastLag * Stride) + (Stride / 2)
            );

    private static bool StandsStill(ReadOnlySpan<double> values, int rows)
    {
        int balance = 0;
        for (int row = rows; row < values.Length; row++)
        {
            balance +=
                values[row] == values[row - rows] ? 1
                : double.IsNaN(values[row] + values[row - rows]) ? 0
                : -1;
        }

        return balance > 0;
    }

    /// <summary>Means of the standardised values that are not missing. Each recording's last, short run is left out.</summary>
    private static SeriesTable Average(StandardisedData data, int stride)
    {
        SeriesTable Of(Recording recording)
        {
            var time = recording.Time.EveryNth(stride);
            double[] Column(int variable) =>
                [
                    .. data.Values(variable)
                        .Slice(recording.Start, time.Count * stride)
                        .ToArray()
                        .Chunk(stride)
                        .Select(run => run.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()),
                ];
            return new SeriesTable(data.Names, [.. Enumerable.Range(0, data.Variables).Select(Column)], time);
        }

        return SeriesTable.Stack(data.Recordings.Select(recording => (recording.Name, Of(recording))));
    }

    private int VariableInRows(int variable) => Means.TableColumns[variable];
}
