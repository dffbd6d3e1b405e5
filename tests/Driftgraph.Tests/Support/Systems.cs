using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Simulation;

namespace Driftgraph.Tests.Support;

/// <summary>Short ways to write down a system and draw data from it. Variable i is called x(i + 1).</summary>
internal static class Systems
{
    public static Term Level { get; } = new(Feature.Level, 0, 0, 0, null);

    public static Term Constant(int cause, double value, int lag = 0) => new(new Lagged(cause, lag), value, 0, 0, null);

    public static Term Drifting(int cause, double deviation = 0.8, double mean = 0, int lag = 0, double timescale = 30) =>
        new(new Lagged(cause, lag), mean, 0, 0, Autoregression.FirstOrder(timescale, deviation));

    public static Noise Steady(double variance = 1) => new(Math.Log(variance), null, Noise.Gaussian);

    public static Noise Volatile(double deviation = 1) => new(0, Autoregression.FirstOrder(30, deviation), Noise.Gaussian);

    /// <summary>Skewed noise with mean zero and variance one.</summary>
    public static Noise Skewed { get; } = new(0, null, [new(0.8, -0.4, 0.15), new(0.2, 1.6, 1.2)]);

    public static Mechanism Variable(int effect, Noise noise, params Term[] terms) =>
        new(effect, [.. terms.Append(Level).DistinctBy(term => term.Feature).OrderBy(term => term.Feature)], noise);

    public static RandomStream Random(int seed) => new(seed, RandomPurpose.Simulation);

    public static Simulated Draw(int rows, int seed, params Mechanism[] mechanisms) =>
        Simulator.Run(mechanisms, rows, Random(seed));

    /// <summary>x1 → x2 → x3 with drifting strengths, and x4 apart.</summary>
    public static Simulated Chain(int rows, int seed) =>
        Draw(
            rows,
            seed,
            Variable(0, Steady()),
            Variable(1, Steady(0.5), Drifting(0)),
            Variable(2, Volatile(), Drifting(1)),
            Variable(3, Steady())
        );

    /// <summary>A copy of a table with each value replaced by a function of column, row and value.</summary>
    public static SeriesTable Map(this SeriesTable table, Func<int, int, double, double> change) =>
        new(
            table.Names,
            [
                .. table.Names.Select(
                    (_, column) => table.Column(column).ToArray().Select((value, row) => change(column, row, value)).ToArray()
                ),
            ],
            table.Recordings[0].Time
        );

    /// <summary>The chosen edges between different variables, as sorted text.</summary>
    public static string[] Links(this CausalGraph graph) =>
        [
            .. graph
                .Edges.Select(estimate => estimate.Edge)
                .Where(edge => edge.Cause != edge.Effect)
                .Select(edge => edge.ToString())
                .Order(),
        ];

    public static EdgeEstimate Find(this CausalGraph graph, string cause, string effect, int lag = 0) =>
        graph.Edges.Concat(graph.OtherEdges).SingleOrDefault(estimate => estimate.Edge == new Edge(cause, effect, lag));
}
