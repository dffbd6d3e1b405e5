using System.Text.Json;
using Driftgraph.Files.Json;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Report.Content;

/// <summary>What a reader needs to judge a fit: its residuals, and how the paper's estimator settled.</summary>
internal static class ChecksJson
{
    private const int MostStretches = 500,
        MostQuantiles = 99,
        MostTraces = 60;

    public static void WriteResiduals(Utf8JsonWriter json, CausalModel model, SeriesTable table, CancellationToken cancellation)
    {
        var residuals = ModelResiduals.Of(model, table, cancellation);

        // Recordings have times of their own, so several are drawn one after another, by row.
        var time = table.Recordings.Count == 1 ? table.Recordings[0].Time : TimeAxis.Numbered(table.Rows);
        int stretch = ((table.Rows - 1) / MostStretches) + 1,
            stretches = ((table.Rows - 1) / stretch) + 1;
        json.WriteStartObject("residuals");
        json.WriteNumber("stretch", stretch);
        json.WriteTimes("times", time, stretches, i => i * stretch);
        json.WriteObjects("variables", residuals, own =>
        {
            json.WriteBoolean("inferred", own is null);
            if (own is not null)
            {
                json.WriteBand("extremes", stretches, i => Extremes(own.All, i * stretch, stretch), 1);
                WriteSummary(json, new ResidualSummary(own.Tested, table.Recordings));
            }
        });
        json.WriteEndObject();
    }

    /// <summary>There is a trace for every possible edge, so those of the chosen edges come first.</summary>
    public static void WriteTraces(Utf8JsonWriter json, CausalGraph graph)
    {
        bool IsChosen(ParameterTrace trace) => graph.Edges.Any(estimate => estimate.Edge == trace.Edge);
        json.WriteNumber("traceCount", graph.Traces.Count);
        json.WriteObjects(
            "traces",
            graph
                .Traces.OrderBy(t =>
                    IsChosen(t) ? 0
                    : t.Edge is null ? 1
                    : 2
                )
                .Take(MostTraces),
            trace =>
            {
                json.WriteString("variable", trace.Variable);
                json.WriteString("cause", trace.Edge?.Cause);
                json.WriteNumberOrNull("lag", trace.Edge?.Lag);
                json.WritePacked("sweeps", [.. trace.Points.Select(point => (double)point.Sweep)]);
                json.WritePacked("mean", [.. trace.Points.Select(point => point.Mean)]);
                json.WritePacked("persistence", [.. trace.Points.Select(point => point.Persistence)]);
                json.WritePacked("innovationVariance", [.. trace.Points.Select(point => point.InnovationVariance)]);
            }
        );
    }

    private static void WriteSummary(Utf8JsonWriter json, ResidualSummary summary)
    {
        int count = summary.Sorted.Length,
            points = Math.Min(count, MostQuantiles);
        double[] observed = new double[points],
            normal = new double[points];
        for (int i = 0; i < points; i++)
        {
            // Ranks are spread evenly on the normal scale, so that the tails, where misfit shows, get their share.
            double z = Normal.InvCDF(0, 1, 0.5 / count) * (1 - (2.0 * i / Math.Max(1, points - 1)));
            int rank = count == points ? i : Math.Min(count - 1, (int)(Normal.CDF(0, 1, z) * count));
            (observed[i], normal[i]) = (summary.Sorted[rank], Normal.InvCDF(0, 1, (rank + 0.5) / count));
        }

        json.WriteNumber("count", count);
        json.WriteNumber("independence", summary.Independence);
        json.WriteNumber("steadySize", summary.SteadySize);
        json.WritePacked("autocorrelations", summary.Autocorrelations);
        json.WritePacked("quantiles", observed);
        json.WritePacked("normalQuantiles", normal);
    }

    /// <summary>The range of a stretch of residuals, zero included, so that thinning hides no outlier.</summary>
    private static Estimate Extremes(double[] residuals, int start, int length)
    {
        double least = 0,
            greatest = 0;
        foreach (double residual in residuals.AsSpan(start, Math.Min(length, residuals.Length - start)))
        {
            (least, greatest) = (double.MinNumber(least, residual), double.MaxNumber(greatest, residual));
        }

        return new Estimate(0, least, greatest);
    }
}
