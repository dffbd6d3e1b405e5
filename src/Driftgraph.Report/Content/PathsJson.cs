using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Fitted;

namespace Driftgraph.Report.Content;

/// <summary>
/// Each recording's coefficient and volatility paths. What is said about a path comes from all its rows, kept or not.
/// </summary>
internal static class PathsJson
{
    private const int ListedPeriods = 4;

    public static void Write(Utf8JsonWriter json, CausalModel model, double level, CancellationToken cancellation)
    {
        var (graph, fitted, reach) = (model.Graph, model.Fitted, Estimate.Reach(level));
        var drifting = DriftingEdges(fitted);
        long moving = drifting.Count + graph.Variables.Count(variable => variable.DriftingVariance);
        json.WriteObjects("recordings", fitted.Recordings, recording =>
        {
            cancellation.ThrowIfCancellationRequested();
            var kept = KeptRows.Of(recording.Time.Count, moving * fitted.Recordings.Length);
            json.WriteString("name", recording.Name);
            json.WriteNumber("rows", kept.Rows);
            json.WriteTimes("times", recording.Time, kept.Count, kept.Row);
            json.WriteObjects("strengths", graph.Edges, estimate =>
            {
                var path = new CoefficientPath(fitted, recording, estimate.Edge, reach);
                double unit = fitted.ScaleOf(estimate.Edge.Effect, recording) / fitted.ScaleOf(estimate.Edge.Cause, recording);
                WritePath(json, path, drifting.Contains(estimate.Edge), kept, unit);
                WriteSigns(json, path);
            });
            json.WriteObjects("noises", graph.Variables, variable =>
                WritePath(
                    json,
                    new VolatilityPath(fitted, recording, variable.Name, reach),
                    variable.DriftingVariance,
                    kept,
                    fitted.ScaleOf(variable.Name, recording)
                )
            );
        });
    }

    /// <summary>A variable's standard deviation in a recording.</summary>
    public static double ScaleOf(this FittedModel model, string variable, FittedRecording recording) =>
        recording.State[Array.IndexOf(model.Names, variable)].Units.Deviation;

    /// <summary>
    /// The edges whose paths move. The paper's method calls only some of them drifting: those past a threshold.
    /// </summary>
    private static HashSet<Edge> DriftingEdges(FittedModel model) =>
        [
            .. model.Mechanisms.SelectMany(
                (own, effect) =>
                    own[0]
                        .Terms.Where(term => term is { Drift: not null, Feature.HasCause: true })
                        .Select(term => new Edge(model.Names[term.Feature.Variable], model.Names[effect], term.Feature.Lag))
            ),
        ];

    /// <summary>A path that does not drift is one estimate: the last, which has seen every row.</summary>
    private static void WritePath(Utf8JsonWriter json, TimePath path, bool drifting, KeptRows kept, double unit)
    {
        json.WriteBand("band", drifting ? kept.Count : 1, index => path[drifting ? kept.Row(index) : kept.Rows - 1], unit);
        double[] means = new double[drifting ? kept.Rows : 1];
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = path[kept.Rows - 1 - i].Mean;
        }

        Array.Sort(means);
        json.WriteNumber("least", means[0]);
        json.WriteNumber("typical", means[means.Length / 2]);
        json.WriteNumber("greatest", means[^1]);
    }

    private static void WriteSigns(Utf8JsonWriter json, CoefficientPath path)
    {
        var history = new SignHistory(path.Time.Count, row => path[row]);
        json.WriteNumber("positiveRows", history.RowsWith(1));
        json.WriteNumber("negativeRows", history.RowsWith(-1));
        json.WriteNumber("periods", history.Periods.Count);
        json.WriteNumber("reversals", history.Reversals.Count());
        json.WriteNumberOrNull(
            "lastReversal",
            history.Reversals.LastOrDefault() is { } last ? path.Time.Instant(last.First) : null
        );
        json.WriteObjects("longestPeriods", history.Longest(ListedPeriods), period =>
        {
            json.WriteNumber("sign", period.Sign);
            json.WriteNumber("from", path.Time.Instant(period.First));
            json.WriteNumber("to", path.Time.Instant(period.Last));
        });
    }
}
