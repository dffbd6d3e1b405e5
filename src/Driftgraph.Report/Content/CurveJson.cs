using System.Text.Json;
using Driftgraph.Features;
using Driftgraph.Files.Results;
using Driftgraph.Fitted;

namespace Driftgraph.Report.Content;

/// <summary>A bent link's curve: what its terms together do to the effect when the cause stays at a value over all its lags.</summary>
internal static class CurveJson
{
    private const int Steps = 120;

    public static void Write(Utf8JsonWriter json, FittedModel model, FittedRecording recording, LinkEstimate link, double reach)
    {
        var (cause, terms) = (model.IndexOf(link.Cause), model.TermsOf(link.Cause, link.Effect));
        var units = recording.State[cause].Units;
        float[] seen = [.. recording.Paths[cause].Values!.Order()];

        // The grid is even on the cause's scale. A cause that is rounded has only the values that it can take.
        double[] grid =
        [
            .. Enumerable
                .Range(0, Steps + 1)
                .Select(step => units.Record(double.Lerp(seen[0], seen[^1], (double)step / Steps)))
                .Distinct(),
        ];
        double[] AtPoint(int point, Func<Feature, double[], double> of) =>
            Array.ConvertAll(terms, entry =>
                of(entry.Term.Feature, [.. Enumerable.Repeat(grid[point], entry.Term.Feature.Width)])
            );

        var effect = new PartialEffect(recording, model.IndexOf(link.Effect), [.. terms.Select(entry => entry.Index)], reach);
        json.WritePacked("values", Array.ConvertAll(grid, units.Restore));
        json.WritePacked(
            "twentieths",
            [.. Enumerable.Range(1, 19).Select(k => units.Restore(seen[(int)((long)k * seen.Length / 20)]))]
        );
        json.WriteBand(
            "changes",
            grid.Length,
            point => effect.Change(AtPoint(point, (feature, rows) => feature.Value(rows, clock: 0))),
            model.DeviationOf(link.Effect, recording)
        );
        json.WriteBand("slopes", grid.Length, point => effect.Sum(AtPoint(point, (feature, rows) => feature.Slope(rows))), 1);
    }
}
