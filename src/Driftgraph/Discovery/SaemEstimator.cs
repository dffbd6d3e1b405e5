using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Saem;

namespace Driftgraph.Discovery;

/// <summary>
/// The paper's estimator: SAEM over every permitted edge, the threshold, and SAEM again on the graph that remains.
/// </summary>
internal sealed class SaemEstimator(
    StandardisedData data,
    EdgeMask mask,
    FitOptions options,
    Workers workers,
    IProgress<WorkProgress>? progress
)
{
    private const int MostRefitSweeps = 200;
    private const long MostParticleValues = 300_000_000;

    private const double StandardErrors = 3;

    // Everything drifts in this model. A coefficient or a log variance is called drifting if its standard deviation reaches this.
    private const double VisibleDrift = 0.1,
        VisibleVolatility = 0.4;

    private int Lags => options.Lags ?? options.Knowledge.LongestRequiredLag;

    private IEnumerable<int> Variables => Enumerable.Range(0, data.Variables);

    public Discovered Run()
    {
        var dense = EveryPermittedEdge();
        var outcome = Estimate(dense, options, "Estimating every edge");
        var (kept, cut) = Choose(dense, outcome);

        var sparse = Layout(effect => kept.Where(edge => edge.Effect == effect).Select(edge => edge.Cause));
        var settings = options.Saem with
        {
            Sweeps = Math.Min(options.Saem.Sweeps, MostRefitSweeps),
            Start = SaemStart.Kalman,
            AsPublished = false,
        };
        var refit = Estimate(sparse, options with { Saem = settings }, "Refitting the graph");
        Mechanism[] mechanisms = [.. Variables.Select(effect => refit.State.ToMechanism(data, sparse, effect))];

        var graph = Describe(mechanisms, refit.Sizes, cut) with
        {
            Warnings = [.. Warnings(dense, outcome, cut)],
            Traces = [.. Enumerable.Range(0, dense.Size).Select(index => Trace(dense, outcome, index))],
        };
        return new Discovered(graph, [.. mechanisms.Select(mechanism => new[] { new Hypothesis(mechanism, 0) })], data);
    }

    private DenseLayout EveryPermittedEdge()
    {
        var candidates = Enumerable.Range(0, Lags + 1).SelectMany(lag => Variables.Select(variable => new Lagged(variable, lag)));
        var dense = Layout(effect => candidates.Where(cause => mask.Permits(cause, effect)));
        Require.That(
            (long)dense.Size * data.Rows * options.Saem.Particles <= MostParticleValues,
            $"The paper's estimator would follow {dense.Size} values through {data.Rows} rows, which is too many. "
                + "Use fewer variables, lags or particles, or --method search."
        );
        return dense;
    }

    /// <summary>The edges of the graph, and those that were cut from a cycle and are too large to be chance.</summary>
    private (List<EdgeSize> Kept, List<EdgeSize> Cut) Choose(DenseLayout dense, SaemOutcome outcome)
    {
        var (kept, cut) = ThresholdRule.Apply(outcome.Sizes, options.Saem.Threshold, data.Variables, mask);
        if (options.Saem.AsPublished)
        {
            return (kept, cut);
        }

        List<EdgeSize> Significant(int effect) =>
            WithoutChanceMeans(kept.FindAll(edge => edge.Effect == effect), outcome.State.ToMechanism(data, dense, effect));
        double chance = 2 * StandardErrors / Math.Sqrt(data.Rows);
        return (
            [.. Variables.SelectMany(Significant)],
            cut.FindAll(edge => edge.Variance >= options.Saem.Threshold || Math.Abs(edge.Mean) >= chance)
        );
    }

    private CausalGraph Describe(Mechanism[] mechanisms, EdgeSize[] sizes, List<EdgeSize> cut)
    {
        var drifting = sizes
            .Where(edge => edge.Variance >= VisibleDrift * VisibleDrift)
            .Select(edge => Edge.Of(edge.Cause, edge.Effect, data.Names))
            .ToHashSet();
        var contested = cut.Select(edge => new Edge(data.Names[edge.Effect], data.Names[edge.Cause.Variable])).ToHashSet();
        EdgeEstimate Marked(EdgeEstimate estimate) =>
            estimate with
            {
                Drifting = drifting.Contains(estimate.Edge),
                DirectionUncertain = contested.Contains(estimate.Edge),
            };
        bool IsVolatile(string name) =>
            mechanisms[Array.IndexOf(data.Names, name)].Noise.Volatility?.Variance >= VisibleVolatility * VisibleVolatility;

        var graph = GraphDescription.Of(data, mechanisms, Lags);
        return graph with
        {
            Edges = [.. graph.Edges.Select(Marked)],
            Variables = [.. graph.Variables.Select(variable => variable with { DriftingVariance = IsVolatile(variable.Name) })],
        };
    }

    private DenseLayout Layout(Func<int, IEnumerable<Feature>> causesOf) =>
        new(Variables.Select(effect => (effect, causesOf(effect))), options.Saem.DriftingVariance);

    private SaemOutcome Estimate(DenseLayout layout, FitOptions settings, string stage) =>
        SaemRun.Start(data, layout, settings, workers, done => progress?.Report(new WorkProgress(stage, done)));

    /// <summary>
    /// With intercepts, an absent edge's mean is sampling noise of about 1/√rows, and often passes the threshold. So edges kept
    /// for their mean alone are dropped, least significant first, until a Kalman regression on the rest can tell each from zero.
    /// </summary>
    private List<EdgeSize> WithoutChanceMeans(List<EdgeSize> edges, Mechanism dense)
    {
        while (true)
        {
            var terms = dense.Terms.Where(term => edges.Exists(edge => edge.Cause == term.Feature));
            var mechanism = dense with
            {
                Terms = [dense.Terms[0], .. terms.Select(term => term with { Mean = 0, MeanVariance = SaemState.VagueVariance })],
            };
            var belief = FilterRun.Over(data, mechanism)[^1].Coefficients;
            var significance = StateSpace
                .OfCoefficients(mechanism)
                .Blocks.Where(block => block.Part == Part.Mean)
                .ToDictionary(
                    block => mechanism.Terms[block.Term].Feature,
                    block => Math.Abs(belief.Mean[block.Start]) / Math.Sqrt(belief.Covariance[block.Start, block.Start])
                );
            var weakest = edges
                .Where(edge => edge.Variance < options.Saem.Threshold && !mask.Requires(edge.Cause, edge.Effect))
                .MinBy(edge => significance[edge.Cause]);
            if (weakest is null || significance[weakest.Cause] >= StandardErrors)
            {
                return edges;
            }

            edges.Remove(weakest);
        }
    }

    private IEnumerable<string> Warnings(DenseLayout layout, SaemOutcome outcome, List<EdgeSize> cut)
    {
        if (outcome.Unsettled is { } worst)
        {
            yield return $"SAEM had not settled after {outcome.Trace[^1].Sweep} sweeps: the size of "
                + $"{Trace(layout, outcome, worst).Edge} was moving most. Raise --sweeps.";
        }

        if (Variables.Where(v => data.PeriodsOf(v) is not null).Select(v => data.Names[v]).ToArray() is [_, ..] coarse)
        {
            yield return $"--method saem takes each figure of {NameLookup.List(coarse)} for the value of its period's last row, and the "
                + "other rows for gaps. Use --method search, which infers the rows within each period.";
        }

        foreach (var edge in cut)
        {
            yield return $"{Edge.Of(edge.Cause, edge.Effect, data.Names)} passed the threshold but closed a cycle, and was dropped as "
                + "its weakest edge. Compare with --method search, or rule out a direction with --knowledge.";
        }
    }

    private ParameterTrace Trace(DenseLayout layout, SaemOutcome outcome, int index)
    {
        var equation = layout.Equations.First(equation => index < equation.Values.End.Value);
        var edge =
            index < equation.LogVariance ? Edge.Of(equation.Features[index - equation.First], equation.Effect, data.Names) : null;
        return new ParameterTrace(
            data.Names[equation.Effect],
            edge,
            [
                .. outcome.Trace.Select(point =>
                {
                    var (mean, drift) = point.Processes[index];
                    return new TracePoint(point.Sweep, mean, drift.Persistence, drift.InnovationVariance);
                }),
            ]
        );
    }
}
