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
                json.WriteNumberOrNull("probability", estimate.Probability);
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
        WriteEdges("edges", graph.Edges);
        WriteEdges("otherEdges", graph.OtherEdges);
        WriteNames("driftingVariance", variable => variable.DriftingVariance);
        WriteNames("driftingLevel", variable => variable.DriftingLevel);
        WriteNames("nonGaussian", variable => variable.NonGaussian);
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
                Probability = edge.Optional("probability")?.Number(0, 1),
                Drifting = edge["drifting"].Flag,
                DriftProbability = edge.Optional("driftProbability")?.Number(0, 1),
                DirectionUncertain = edge["directionUncertain"].Flag,
            };

        var (variances, levels, shapes) = (
            graph["driftingVariance"].List(Name),
            graph["driftingLevel"].List(Name),
            graph["nonGaussian"].List(Name)
        );
        return new CausalGraph
        {
            Rows = graph["rows"].Integer(1, int.MaxValue),
            Variables = Array.ConvertAll(names, name => new VariableEstimate(name)
            {
                DriftingVariance = variances.Contains(name),
                DriftingLevel = levels.Contains(name),
                NonGaussian = shapes.Contains(name),
            }),
            Lags = graph["lags"].Integer(0, FitOptions.MostLags),
            Probabilities = graph["probabilities"].Choice<ProbabilityKind>(),
            Warnings = graph["warnings"].List(warning => warning.Text),
            Edges = graph["edges"].List(ReadEdge),
            OtherEdges = graph["otherEdges"].List(ReadEdge),
        };
    }
}
