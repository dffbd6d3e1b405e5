using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Files.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Report.Content;

/// <summary>The page of a fit.</summary>
/// <param name="Model">The model.</param>
/// <param name="Table">The table that it was fitted to, if that is at hand.</param>
/// <param name="Level">The probability that a band covers.</param>
/// <param name="Origin">Where the model came from.</param>
internal sealed record FitPage(CausalModel Model, SeriesTable? Table, double Level, Origin Origin)
{
    public int? Threads { get; init; }

    public CancellationToken Cancellation { get; init; }

    public void Write(Stream output)
    {
        Require.That(
            Table is null || Model.IsFittedTo(Table),
            "The table's columns or rows are not those of the model. Give the table that it was fitted to, or none."
        );
        Page.Write(output, "fit", Origin, Model.Seed, json =>
        {
            json.WriteChoice("method", Model.Method);
            json.WriteNumber("level", Level);
            json.WriteString("frequency", Model.Fitted.Recordings[0].Time.Frequency.ToString());
            json.WriteBoolean("dated", Model.Fitted.Recordings[0].Time.Frequency.IsDated);
            json.WriteObjects("transforms", Model.Fitted.Transforms, transform =>
            {
                json.WriteString("variable", transform.Column);
                json.WriteString("name", transform.Name);
            });
            json.WriteObjects("aggregations", Model.Fitted.Aggregations, entry =>
            {
                json.WriteString("variable", entry.Key);
                json.WriteString("frequency", entry.Value.Frequency.ToString());
                json.WriteChoice("rule", entry.Value.Rule);
            });
            json.WriteObject("graph", () => GraphJson.Write(json, Model.Graph));

            // The forecast takes as long as all the rest, so it is made meanwhile.
            var outlook = new OutlookJson(Model, Level, Threads, Cancellation);
            Action[] parts = [outlook.MakeForecast, () => WriteAllButForecast(json, outlook)];
            Workers.Of(Threads, Cancellation).For(parts.Length, part => parts[part]());
            outlook.WriteForecast(json, Table);
        });
    }

    private void WriteAllButForecast(Utf8JsonWriter json, OutlookJson outlook)
    {
        new PathsJson(json, Model, Table, Level).Write(Cancellation);
        outlook.WriteResponses(json);
        ChecksJson.WriteTraces(json, Model.Graph);
        if (Table is not null)
        {
            ChecksJson.WriteResiduals(json, Model, Table, Cancellation);
            json.WriteNumber("missing", ColumnSummary.OfEach(Table).Sum(column => column.Missing));
        }
    }
}
