using System.Text.Json;
using Driftgraph.Files.Json;

namespace Driftgraph.Files.Models;

/// <summary>A graph as JSON members: the same in a model file and in the output of <c>fit --json</c>.</summary>
internal static class GraphJson
{
    public static void Write(Utf8JsonWriter json, CausalGraph graph)
    {
        void WriteEdges(string name, IEnumerable<EdgeEstimate> edges) => json.WriteObjects(name, edges, estimate =>
            {
                json.WriteEdge(estimate.Edge);
                json.WriteNumber("lastLag", estimate.LastLag);
                json.WriteNumberOrNull("probability", estimate.Probability);
                json.WriteBoolean("bent", estimate.Bent);
                json.WriteBoolean("drifting", estimate.Drifting);
                json.WriteNumberOrNull("driftProbability", estimate.DriftProbability);
                json.WriteBoolean("directionUncertain", estimate.DirectionUncertain);
            });
        void WriteNames(string name, Func<VariableEstimate, bool> include) =>
            json.WriteStrings(name, graph.Variables.Where(include).Select(variable => variable.Name));

        json.WriteNumber("rows", graph.Rows);
        WriteNames("variables", _ => true);
        json.WriteNumber("lags", graph.Lags);
        json.WriteChoice("probabilities", graph.Probabilities);
        json.WriteStrings("warnings", graph.Warnings);
        json.WriteObjects("links", graph.Links, link => WriteLink(json, link));
        WriteEdges("edges", graph.Edges);
        WriteEdges("otherEdges", graph.OtherEdges);
        json.WriteObjects("associations", graph.Associations, pair =>
        {
            json.WriteString("first", pair.First);
            json.WriteString("second", pair.Second);
            json.WriteNumber("probability", pair.Probability);
            json.WriteChoice("kind", pair.Kind);
        });
        json.WriteObjects("hiddenCauses", graph.HiddenCauses, cause =>
        {
            json.WriteString("name", cause.Name);
            json.WriteStrings("effects", cause.Effects);
        });
        json.WriteObjects("sharedEvents", graph.SharedEvents, shared =>
        {
            json.WriteChoice("kind", shared.Kind);
            json.WriteString("recording", shared.Recording);
            json.WriteString("from", shared.From);
            json.WriteString("to", shared.To);
            json.WriteStrings("variables", shared.Variables);
        });
        WriteNames("driftingVariance", variable => variable.DriftingVariance);
        WriteNames("driftingLevel", variable => variable.DriftingLevel);
        WriteNames("nonGaussian", variable => variable.NonGaussian);
        json.WriteObjects("readings", graph.Variables, variable =>
        {
            json.WriteString("variable", variable.Name);
            json.WriteChoice("kind", variable.Reading);
            json.WriteChoice("scale", variable.Scale);
            json.WriteNumber("sensorNoise", variable.SensorNoise);
        });
        json.WriteObjects(
            "seasons",
            graph.Variables.SelectMany(variable => variable.Seasons, (variable, season) => (variable.Name, season)),
            entry =>
            {
                json.WriteString("variable", entry.Name);
                json.WriteNumber("period", entry.season.Period);
                json.WriteString("cycle", entry.season.Cycle);
                json.WriteBoolean("drifting", entry.season.Drifting);
            }
        );
    }

    public static CausalGraph Read(JsonField graph)
    {
        string[] names = graph["variables"].List(name => name.Text);
        graph["variables"].Require(names.Length > 0 && names.Distinct().Count() == names.Length, "should be distinct names");
        string Name(JsonField field) =>
            names.Contains(field.Text) ? field.Text : throw field.Fault("is not one of the variables");
        EdgeEstimate ReadEdge(JsonField edge) =>
            new(new Edge(Name(edge["cause"]), Name(edge["effect"]), edge["lag"].Integer(0, FitOptions.MostLags)))
            {
                LastLag = (edge.Optional("lastLag") ?? edge["lag"]).Integer(0, FitOptions.MostLags),
                Bent = edge.Optional("bent")?.Flag ?? false,
                Probability = edge.Optional("probability")?.Number(0, 1),
                Drifting = edge["drifting"].Flag,
                DriftProbability = edge.Optional("driftProbability")?.Number(0, 1),
                DirectionUncertain = edge["directionUncertain"].Flag,
            };
        Association ReadAssociation(JsonField pair) =>
            Name(pair["first"]) is var first && Name(pair["second"]) is var second && first != second
                ? new(first, second, pair["probability"].Number(0, 1), pair["kind"].Choice<AssociationKind>())
                : throw pair.Fault("should name two different variables");
        SharedEvent ReadEvent(JsonField shared) =>
            new(
                shared["kind"].Choice<SharedEventKind>(),
                shared["recording"].Text,
                shared["from"].Text,
                shared["to"].Text,
                shared["variables"].List(Name)
            );

        var (variances, levels, shapes) = (
            graph["driftingVariance"].List(Name),
            graph["driftingLevel"].List(Name),
            graph["nonGaussian"].List(Name)
        );

        // Format 1 has none of these lists.
        JsonField[] Entries(string name) => graph.Optional(name)?.List(entry => entry) ?? [];
        var (readings, seasons) = (
            Entries("readings").ToLookup(entry => Name(entry["variable"])),
            Entries("seasons").ToLookup(entry => Name(entry["variable"]))
        );
        Dictionary<(string, string), T> OfLinks<T>(string member, Func<JsonField, T> read)
        {
            var values = new Dictionary<(string, string), T>();
            foreach (var link in Entries("links").Where(link => link.Optional(member) is not null))
            {
                values[(Name(link["cause"]), Name(link["effect"]))] = read(link[member]);
            }

            return values;
        }

        var taken = names.ToHashSet();
        var hidden = Array.ConvertAll(Entries("hiddenCauses"), cause =>
        {
            cause["name"].Require(taken.Add(cause["name"].Text), "is that of a variable or of another hidden cause");
            return new HiddenCause(cause["name"].Text, cause["effects"].List(Name));
        });
        return new CausalGraph
        {
            Rows = graph["rows"].Integer(1, int.MaxValue),
            Variables = Array.ConvertAll(names, name => new VariableEstimate(name)
            {
                DriftingVariance = variances.Contains(name),
                DriftingLevel = levels.Contains(name),
                NonGaussian = shapes.Contains(name),
                Reading = readings[name].Select(entry => entry["kind"].Choice<ReadingKind>()).FirstOrDefault(),
                Scale = readings[name].Select(entry => entry["scale"].Choice<ScaleKind>()).FirstOrDefault(),
                SensorNoise = readings[name].Select(entry => entry.Optional("sensorNoise")?.Number(0, 1) ?? 0).FirstOrDefault(),
                Seasons = new ValueList<SeasonEstimate>(seasons[name].Select(ReadSeason)),
            }),
            Lags = graph["lags"].Integer(0, FitOptions.MostLags),
            Probabilities = graph["probabilities"].Choice<ProbabilityKind>(),
            Warnings = graph["warnings"].List(warning => warning.Text),
            Edges = graph["edges"].List(ReadEdge),
            OtherEdges = graph["otherEdges"].List(ReadEdge),
            LinkProbabilities = OfLinks("probability", field => field.Number(0, 1)),
            Bases = OfLinks("basis", field => field.Choice<DirectionBasis>()),
            Associations = Array.ConvertAll(Entries("associations"), ReadAssociation),
            HiddenCauses = hidden,
            SharedEvents = Array.ConvertAll(Entries("sharedEvents"), ReadEvent),
        };
    }

    private static void WriteLink(Utf8JsonWriter json, LinkEstimate link)
    {
        json.WriteString("cause", link.Cause);
        json.WriteString("effect", link.Effect);
        json.WriteNumberOrNull("probability", link.Probability);
        json.WriteBoolean("chosen", link.Chosen);
        json.WriteNumbers("lags", link.Lags.Select(lag => (double)lag));
        json.WriteNumberOrNull("lastLag", link.LastLag);
        json.WriteBoolean("drifting", link.Drifting);
        json.WriteBoolean("bent", link.Bent);
        json.WriteBoolean("directionUncertain", link.DirectionUncertain);
        json.WriteChoice("basis", link.Basis);
    }

    private static SeasonEstimate ReadSeason(JsonField season) =>
        new(season["period"].Number(2, MechanismJson.Huge), season.Optional("cycle")?.Text, season["drifting"].Flag);
}
