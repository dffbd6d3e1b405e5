using Driftgraph.Data;
using Driftgraph.Filtering;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Benchmarks;

/// <summary>A forecaster that knows the true graph and parameters, but must still infer the hidden paths.</summary>
internal static class Oracle
{
    /// <summary>A model of mechanisms in the table's own units that has seen the table, after one row of zeros.</summary>
    public static CausalModel Of(Mechanism[] mechanisms, SeriesTable seen) => AtRest(mechanisms, seen.Names).Update(seen);

    /// <summary>The same before it has seen anything but that row.</summary>
    public static CausalModel AtRest(Mechanism[] mechanisms, IReadOnlyList<string> names)
    {
        var model = new FittedModel([.. names], [.. mechanisms.Select(mechanism => new[] { mechanism })], [], []);
        var blank = new Band([0], [0]);
        var recording = new FittedRecording(
            "",
            TimeAxis.Numbered(1),
            [
                .. mechanisms.Select(mechanism => new MechanismPaths(
                    [.. mechanism.Terms.Select(_ => blank)],
                    blank,
                    new(mechanism.Terms.Length)
                )),
            ],
            [
                .. mechanisms.Select(mechanism => new VariableState(
                    new Units(Reading.Plain, new Scaling(0, 1)),
                    [.. Enumerable.Repeat(GapFiller.Start(0, steady: true).Next(0), model.Memory)],
                    [new MechanismFilter<Lanes1>(mechanism).State],
                    [0]
                )),
            ]
        );
        var edges = mechanisms.SelectMany(mechanism =>
            mechanism
                .Terms.Skip(1)
                .Select(term => new EdgeEstimate(
                    new Edge(names[term.Feature.Variable], names[mechanism.Effect], term.Feature.Lag)
                ))
        );
        var graph = new CausalGraph
        {
            Variables = [.. names.Select(name => new VariableEstimate(name))],
            Rows = 1,
            Lags = mechanisms.Max(mechanism => mechanism.LongestLag),
            Edges = [.. edges],
        };
        return new CausalModel(graph, model with { Recordings = [recording] }, FitMethod.Search, seed: 1);
    }
}
