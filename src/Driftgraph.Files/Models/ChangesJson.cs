using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Fitted;

namespace Driftgraph.Files.Models;

/// <summary>A model's changes: the same in its file and in the output of <c>fit --json</c>.</summary>
internal static class ChangesJson
{
    public static void Write(Utf8JsonWriter json, IEnumerable<Change> changes) => json.WriteObjects("changes", changes, change =>
        {
            json.WriteChoice("kind", change.Kind);
            json.WriteString("variable", change.Variable);
            json.WriteString("cause", change.Edge?.Cause);
            json.WriteNumberOrNull("lag", change.Edge?.Lag);
            json.WriteString("recording", change.Recording);
            json.WriteString("time", change.Time);
            json.WriteString("earliest", change.Earliest);
            json.WriteString("latest", change.Latest);
            json.WriteNumber("before", change.Before);
            json.WriteNumber("after", change.After);
            json.WriteBoolean("abrupt", change.Abrupt);
        });

    /// <summary>Format 1 has none.</summary>
    public static Change[] Read(JsonField? changes, string[] names, FittedRecording[] recordings)
    {
        string Name(JsonField field) =>
            names.Contains(field.Text) ? field.Text : throw field.Fault("is not one of the variables");
        return changes?.List(change =>
        {
            var recording = Array.Find(recordings, own => own.Name == change["recording"].Text)
                ?? throw change["recording"].Fault("is not one of the recordings");
            string Time(JsonField field) =>
                recording.Time.Has(field.Text) ? field.Text : throw field.Fault("is not a time of its recording");
            var (kind, variable) = (change["kind"].Choice<ChangeKind>(), Name(change["variable"]));
            return new Change(kind, variable, recording.Name)
            {
                Edge =
                    kind == ChangeKind.Strength
                        ? new Edge(Name(change["cause"]), variable, change["lag"].Integer(0, FitOptions.MostLags))
                        : null,
                Time = Time(change["time"]),
                Earliest = Time(change["earliest"]),
                Latest = Time(change["latest"]),
                Before = change["before"].Number(double.MinValue, double.MaxValue),
                After = change["after"].Number(double.MinValue, double.MaxValue),
                Abrupt = change["abrupt"].Flag,
            };
        })
            ?? [];
    }
}
