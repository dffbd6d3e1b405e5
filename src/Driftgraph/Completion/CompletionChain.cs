using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Completion;

/// <summary>
/// Alternates between a <see cref="LinearSystem"/> and the series that were not seen: the data's hidden causes, and the variables
/// that have a <see cref="Sensor"/>.
/// </summary>
internal sealed class CompletionChain
{
    private readonly StandardisedData data;
    private readonly Sensor[] sensors;
    private readonly RandomStream random;

    // Hidden causes stand in for each other, and are drawn together. A sensor holds its variable, which can be drawn alone.
    private readonly int[][] groups;

    // By the first and last of the variables that it draws, and its reach.
    private readonly Dictionary<(int, int, int), SeriesSampler> samplers = [];

    public CompletionChain(Incomplete task, RandomStream random)
    {
        (data, System, sensors, this.random) = (task.Start, new LinearSystem(task.Start, task.Offers), task.Sensors, random);
        int[] hidden = [.. Enumerable.Range(data.Observed, data.Variables - data.Observed)];
        groups = [.. sensors.Select(sensor => new[] { sensor.Variable }).Append(hidden).Where(group => group.Length > 0)];
        (Latent, Values) = ([.. groups.SelectMany(group => group)], [.. data.Fillers.Select(rows => Trace.Of(rows).Values)]);
    }

    public LinearSystem System { get; }

    /// <summary>The variables that are drawn.</summary>
    public int[] Latent { get; }

    /// <summary>Every variable's values as they stand.</summary>
    public double[][] Values { get; }

    /// <summary>
    /// Runs the chain. Drawn values favour the graph that they were drawn under, so it is the whole run that says how likely a term
    /// is, and never one draw.
    /// </summary>
    /// <param name="sweeps">The sweeps to count. A third as many come before them.</param>
    /// <param name="withoutEdges">The sweeps before even those, in which lag-0 edges stay as they are.</param>
    /// <param name="cancellation">Stops the work.</param>
    public TermTally Explore(int sweeps, int withoutEdges, CancellationToken cancellation)
    {
        var (tally, warmUp) = (new TermTally(data.Variables), withoutEdges + (sweeps / 3));
        for (int sweep = -warmUp; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            System.DrawUnordered(random);

            if (sweep + warmUp >= withoutEdges)
            {
                System.DrawEdges(random);
            }

            DrawSeries();
            if (sweep >= 0)
            {
                tally.Add(System.Equations);
            }
        }

        return tally;
    }

    /// <summary>Draws the equations' numbers, and then the series.</summary>
    public void DrawSeries()
    {
        var constraints = DrawConstraints();
        foreach (int[] group in groups)
        {
            var sampler = Conditioned(group, constraints);
            sampler.Draw(Values, random);
            sampler.Revise(groups.Length > 1 ? constraints : []);
        }

        Array.ForEach(Latent, v => System.Regressors.Renew(v, Values[v]));
        Array.ForEach(System.Equations, equation => equation.Refresh());
    }

    /// <summary>
    /// An estimate of the log evidence of what was seen, by Chib's identity: that of the completed data, less the log density of the
    /// drawn series given the rest. It has the constant of <see cref="LinearSystem.LogEvidence"/>.
    /// </summary>
    public double LogEvidence() =>
        System.LogEvidence
        + sensors.Sum(sensor => sensor.LogEvidence(Values[sensor.Variable]))
        - Conditioned(Latent, DrawConstraints()).LogDensity;

    private Constraint[] DrawConstraints() =>
        [
            .. System.Equations.Select(own => own.Draw(random)),
            .. sensors.Select(sensor => sensor.Read(Values[sensor.Variable], random)),
        ];

    private SeriesSampler Conditioned(int[] group, Constraint[] constraints)
    {
        int reach = constraints.Max(constraint => constraint.Reach(group));
        if (!samplers.TryGetValue((group[0], group[^1], reach), out var sampler))
        {
            double[] weights = System.Regressors.Weights;
            samplers[(group[0], group[^1], reach)] = sampler = new SeriesSampler(
                data,
                group,
                (_, row) => weights[row] > 0,
                reach
            );
        }

        sampler.Condition(constraints);
        return sampler;
    }
}
