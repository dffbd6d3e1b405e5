using Driftgraph.Files.Json;
using Driftgraph.Files.Results;

namespace Driftgraph.Report.Content;

/// <summary>The page of an explanation: the answer, its parts stacked over time, and their routes on the graph.</summary>
internal sealed record ExplanationPage(CausalModel Model, ExplainOptions Options, Explanation Explanation, Origin Origin)
{
    public void Write(Stream output) => Page.Write(output, "explanation", Origin, Options.Seed, json =>
        {
            var time = Explanation.Time;
            json.WriteChoice("method", Model.Method);
            json.WriteString("frequency", time.Frequency.ToString());
            json.WriteBoolean("dated", time.Frequency.IsDated);
            json.WriteTimes("times", time, time.Count, row => row);
            json.WriteString("answer", Explanation.Answer());
            json.WriteString("whatIfAnswer", Explanation.WhatIfInWords(Options));
            json.WriteNumber("yardstick", Explanation.Yardstick());
            json.WriteStrings("partNames", Explanation.Parts.Select(part => part.InWords()));
            json.WriteStrings("hidden", Model.Graph.HiddenCauses.Select(cause => cause.Name));
            var links = Model
                .Graph.Links.Where(link => link.Chosen)
                .Select(link => (link.Cause, link.Effect, link.DirectionUncertain));
            json.WriteObjects(
                "links",
                links.Concat(Model.Graph.HiddenLinks().Select(link => (link.Cause, link.Effect, DirectionUncertain: false))),
                link =>
                {
                    json.WriteString("cause", link.Cause);
                    json.WriteString("effect", link.Effect);
                    json.WriteBoolean("directionUncertain", link.DirectionUncertain);
                }
            );
            ExplanationJson.Write(json, Explanation, Options.Level);
        });
}
