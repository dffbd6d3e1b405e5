using System.Text.Json;

namespace Driftgraph.Files.Json;

/// <summary>An explanation as JSON members: the same on its page and in the output of <c>explain --json</c>.</summary>
internal static class ExplanationJson
{
    public static void Write(Utf8JsonWriter json, Explanation explanation, double level)
    {
        var time = explanation.Time;
        json.WriteString("target", explanation.Target);
        json.WriteString("transform", explanation.Transform);
        json.WriteString("recording", explanation.Recording);
        json.WriteString("from", time.Label(0));
        json.WriteString("to", time.Label(time.Count - 1));
        json.WriteNumber("level", level);
        json.WriteStrings("warnings", explanation.Warnings);
        json.WriteNumber("actual", explanation.Actual);
        json.WriteNumber("expected", explanation.Expected);
        json.WriteObjects("parts", explanation.Parts, part =>
        {
            json.WriteString("variable", part.Variable);
            json.WriteChoice("kind", part.Kind);
            json.WriteString("cause", part.Cause);
            json.WriteEstimate(part.Size);
            json.WriteStrings("route", part.Route);
            json.WriteBoolean("directionUncertain", part.DirectionUncertain);
            json.WriteNumbers("path", part.Path);
        });
        json.WriteObjects("rows", Enumerable.Range(0, time.Count), row =>
        {
            json.WriteString("time", time.Label(row));
            json.WriteNumber("actual", explanation.ActualPath[row]);
            json.WriteNumber("expected", explanation.ExpectedPath[row]);
            if (explanation.WhatIf is not null)
            {
                json.WriteObject("whatIf", () => json.WriteEstimate(explanation.WhatIfPath[row]));
            }
        });
        if (explanation.WhatIf is { } whatIf)
        {
            json.WriteObject("whatIf", () => json.WriteEstimate(whatIf));
        }
    }
}
