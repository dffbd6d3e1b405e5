using System.Text.Json;
using Driftgraph.Files.Json;

namespace Driftgraph.Files.Models;

/// <summary>Writes the current format, which docs/outputs.md describes.</summary>
internal static class ModelWriter
{
    public static void Write(CausalModel model, Stream stream)
    {
        var fitted = model.Fitted;
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("format", ModelFile.Format);
        json.WriteNumber("version", ModelFile.Version);
        json.WriteString("writtenBy", typeof(ModelWriter).Assembly.GetName().Version!.ToString(3));
        json.WriteChoice("method", model.Method);
        json.WriteNumber("seed", model.Seed);
        json.WriteObject("graph", () => GraphJson.Write(json, model.Graph));
        json.WriteObjects("variables", fitted.Names.Zip(fitted.Mechanisms, fitted.Recordings[0].State), variable =>
        {
            json.WriteString("name", variable.First);
            json.WriteObject("reading", () => ReadingJson.Write(json, variable.Third.Units.Reading));
            if (fitted.Aggregations.GetValueOrDefault(variable.First) is { } aggregation)
            {
                json.WriteObject("aggregation", () =>
                {
                    json.WriteChoice("rule", aggregation.Rule);
                    json.WriteNumber("months", aggregation.Months);
                    json.WriteNumber("offset", aggregation.Offset);
                });
            }

            json.WriteObjects("mechanisms", variable.Second, mechanism => MechanismJson.Write(json, mechanism, fitted.Names));
        });
        json.WriteObjects("transforms", fitted.Transforms, transform =>
        {
            json.WriteString("column", transform.Column);
            json.WriteString("name", transform.Name);
            json.WriteObjects("steps", transform.Steps, step =>
            {
                json.WriteString("kind", step.Kind);
                json.WriteNumbers("memory", step.Memory.Select(value => value ?? double.NaN));
            });
        });
        ChangesJson.Write(json, model.Changes);
        json.WriteObjects("recordings", fitted.Recordings, recording =>
        {
            RecordingJson.Write(json, recording, fitted.Names);
            json.Flush();
        });
        json.WriteEndObject();
    }
}
