using Driftgraph.Data;
using Driftgraph.Files.Json;
using Driftgraph.Fitted;

namespace Driftgraph.Files.Models;

/// <summary>Reads what <see cref="ModelWriter"/> writes, and checks that the parts agree with each other.
/// Format 2 only adds to format 1, so one reader serves both.</summary>
internal static class ModelReader
{
    private const int MostMechanisms = 64;

    public static CausalModel Read(JsonField root)
    {
        var graph = GraphJson.Read(root["graph"]);
        var variables = root["variables"];
        string[] hidden = [.. graph.HiddenCauses.Select(cause => cause.Name)],
            names = variables.List(variable => variable["name"].Text, graph.Variables.Count + hidden.Length);
        if (graph.Variables.Select(variable => variable.Name).Concat(hidden).Except(names).FirstOrDefault() is { } absent)
        {
            throw variables.Fault($"lack '{absent}', which the graph has");
        }

        variables.Require(names.AsSpan(graph.Variables.Count).SequenceEqual(hidden), "should end with the hidden causes");

        var mechanisms = variables.List(
            (variable, v) => variable["mechanisms"].List(mechanism => MechanismJson.Read(mechanism, v, names))
        );
        variables.Require(
            mechanisms.All(own => own.Length is >= 1 and <= MostMechanisms),
            $"should each have from 1 to {MostMechanisms} mechanisms"
        );
        var model = new FittedModel(names, mechanisms, [], root["transforms"].List(transform => ReadTransform(transform, names)));
        variables.Require(model.CausalOrder() is not null, "have a cycle at lag 0");
        root["transforms"]
            .Require(model.Transforms.DistinctBy(t => t.Column).Count() == model.Transforms.Length, "name a column twice");

        var edges = mechanisms
            .SelectMany(own => own[0].CausalTerms.Select(term => Edge.Of(term.Feature, own[0].Effect, names)))
            .Where(edge => !hidden.Contains(edge.Cause))
            .ToHashSet();
        root["graph"]
            ["edges"]
            .Require(
                edges.Count == graph.Edges.Count && edges.SetEquals(graph.Edges.Select(edge => edge.Edge)),
                "should be the terms of each variable's first mechanism"
            );

        var readings = variables.List(variable => ReadingJson.Read(variable.Optional("reading")));
        var recordings = root["recordings"].List(recording => RecordingJson.Read(recording, model, readings));
        root["recordings"]
            .Require(
                recordings.Length > 0 && recordings.DistinctBy(recording => recording.Name).Count() == recordings.Length,
                "should be one or more, with distinct names"
            );
        var aggregations = variables.List(variable => ReadAggregation(variable.Optional("aggregation"), recordings));
        bool[] latent = [.. names.Select((name, v) => hidden.Contains(name) || aggregations[v] is not null)];
        root["recordings"]
            .Require(
                recordings.All(recording => recording.Paths.Select(paths => paths.Latent is not null).SequenceEqual(latent)),
                "should have a 'latentPath' for each hidden cause and each coarser column, and for no other"
            );
        return new CausalModel(
            graph,
            model with
            {
                Recordings = recordings,
                Changes = ChangesJson.Read(root.Optional("changes"), names, recordings),
                Aggregations = names
                    .Zip(aggregations)
                    .Where(pair => pair.Second is not null)
                    .ToDictionary(pair => pair.First, pair => pair.Second!),
            },
            root["method"].Choice<FitMethod>(),
            root["seed"].Integer(int.MinValue, int.MaxValue)
        );
    }

    private static Aggregation? ReadAggregation(JsonField? optional, FittedRecording[] recordings)
    {
        if (optional is not { } field)
        {
            return null;
        }

        var aggregation = new Aggregation(
            field["rule"].Choice<AggregationRule>(),
            field["months"].Integer(0, 12),
            field["offset"].Integer(0, 11)
        );
        field.Require(recordings.All(recording => aggregation.Suits(recording.Time.Frequency)), "should span several whole rows");
        return aggregation;
    }

    private static ColumnTransform ReadTransform(JsonField field, string[] names)
    {
        var transform = new ColumnTransform(
            field["column"].Text,
            field["name"].Text,
            field["steps"]
                .List(step => new TransformStepData(
                    step["kind"].Text,
                    step["memory"].List(value => value.IsNull ? (double?)null : value.Number(double.MinValue, double.MaxValue))
                ))
        );
        field["column"].Require(names.Contains(transform.Column), "is not one of the variables");
        try
        {
            transform.Resume();
            return transform;
        }
        catch (InputException error)
        {
            throw field.Fault($"is wrong. {error.Message}");
        }
    }
}
