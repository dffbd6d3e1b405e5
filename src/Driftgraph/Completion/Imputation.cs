using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Paths;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Completion;

/// <summary>
/// Completes the data under a first graph, so that a second search is not misled by gaps. Where b is missing from a → b → c,
/// a stand-in from b's own past leaves a to explain c, and an edge from a to c is earned. So b is drawn given the rest of its
/// row, and every graph then explains the same completed row: one step of stochastic structural EM (Friedman, 1998).
/// As a lagged cause, b is still a stand-in with a doubt, but one that has seen its row.
/// </summary>
internal sealed class Imputation
{
    // Paths and values are drawn in turn. The first paths are bent by the stand-ins, and the more so the more there are.
    private const int FewestRounds = 8,
        MostRounds = 24,
        SweepsPerRound = 2;

    // Fewer gaps than this earn no edge.
    private const int FewestGaps = 3;

    // A variable that lacks this share of its values bends a first graph too far for the draws to undo.
    private const double Sparse = 0.1;

    // Fewer rows than this give no better first graph.
    private const int FewestRows = 40;

    // In standard deviations. It holds a lag coefficient that drifts above one through a long gap.
    private const double Bound = 20;

    private readonly StandardisedData data;
    private readonly Mechanism[] graph;

    // Whether a variable's missing values are to be drawn.
    private readonly bool[] bridges;

    // Variables that lag-0 edges join, however indirectly, share a cluster.
    private readonly int[] clusters;

    private Imputation(StandardisedData data, Mechanism[] graph, bool[] bridges)
    {
        (this.data, this.graph, this.bridges, clusters) = (data, graph, bridges, [.. Enumerable.Range(0, graph.Length)]);
        foreach (var mechanism in graph)
        {
            foreach (int cause in mechanism.InstantaneousCauses)
            {
                clusters.AsSpan().Replace(clusters[cause], clusters[mechanism.Effect]);
            }
        }
    }

    private IEnumerable<int> Variables => Enumerable.Range(0, graph.Length);

    /// <summary>Null if no variable with gaps has two links, its own past counted, and so none passes anything on.</summary>
    public static Imputation? Under(ScoredStructure[] chosen, StandardisedData data)
    {
        var graph = Array.ConvertAll(chosen, scored => scored.Mechanism);
        var links = graph
            .SelectMany(mechanism => mechanism.CausalTerms.Select(term => (Cause: term.Feature.Variable, mechanism.Effect)))
            .ToHashSet();
        bool IsBridge(int v) => HasGaps(data, v) && links.Count(link => link.Cause == v || link.Effect == v) > 1;

        bool[] bridges = [.. Enumerable.Range(0, graph.Length).Select(IsBridge)];
        return bridges.Contains(true) ? new Imputation(data, graph, bridges) : null;
    }

    /// <summary>Whether any variable has enough gaps to matter.</summary>
    public static bool MayApply(StandardisedData data) => Enumerable.Range(0, data.Variables).Any(v => HasGaps(data, v));

    /// <summary>The variables for which over a share of the rows are drawn.</summary>
    public int[] Lacking(double share) =>
        [.. Variables.Where(v => Enumerable.Range(0, data.Rows).Count(row => IsDrawn(v, row)) > share * data.Rows)];

    /// <summary>
    /// The data with the cluster of each sparse variable left unexplained where that variable is missing,
    /// which gives a first graph that the gaps cannot bend. Null if that changes nothing, or leaves too little.
    /// </summary>
    public StandardisedData? WithoutSparseRows()
    {
        int[] sparse = Lacking(Sparse);
        if (sparse.Length == 0)
        {
            return null;
        }

        var substitutes = data.CopyOfSubstitutes();
        foreach (int gappy in sparse)
        {
            int[] gaps = [.. Enumerable.Range(0, data.Rows).Where(row => IsMissing(gappy, row))];
            foreach (int member in Variables.Where(v => clusters[v] == clusters[gappy]))
            {
                Array.ForEach(gaps, row => substitutes[member].AsEffect[row] = double.NaN);
            }
        }

        return sparse.All(v => substitutes[v].AsEffect.Count(double.IsFinite) >= FewestRows)
            ? data with
            {
                Substitutes = substitutes,
            }
            : null;
    }

    /// <param name="seed">The fit's seed.</param>
    /// <param name="workers">The means of computing.</param>
    /// <param name="roughly">Whether the first graph is too rough to repay many rounds.</param>
    public StandardisedData Complete(int seed, Workers workers, bool roughly = false)
    {
        var completed = data;
        int rounds = !roughly && Lacking(Sparse).Length > 0 ? MostRounds : FewestRounds;
        for (int round = 0; round < rounds; round++)
        {
            double[][][] paths = workers.Map(graph.Length, effect =>
            {
                var random = new RandomStream(seed, RandomPurpose.ImputedPaths, (round * graph.Length) + effect);
                return workers.Width.Run(new PathDraw(completed, graph[effect], random, SweepsPerRound));
            });
            completed = Draw(paths, new RandomStream(seed, RandomPurpose.ImputedValues, round), workers.Cancellation);
        }

        return completed;
    }

    private static bool HasGaps(StandardisedData data, int variable) => data.Values(variable).Count(double.NaN) >= FewestGaps;

    private bool IsMissing(int variable, int row) => double.IsNaN(data.Values(variable)[row]);

    /// <summary>With nothing seen of its cluster, a draw would only repeat the first graph to the second search.</summary>
    private bool IsDrawn(int variable, int row) =>
        bridges[variable]
        && IsMissing(variable, row)
        && Variables.Any(v => clusters[v] == clusters[variable] && !IsMissing(v, row));

    private StandardisedData Draw(double[][][] paths, RandomStream random, CancellationToken cancellation)
    {
        GapFiller[][] fillers = Array.ConvertAll(data.Fillers, own => own.ToArray());
        var substitutes = data.CopyOfSubstitutes();
        foreach (var recording in data.Recordings)
        {
            for (int row = recording.Start + 1; row < recording.End; row++)
            {
                int[] missing = [.. Variables.Where(v => IsMissing(v, row))];
                if (missing.Length == 0)
                {
                    continue;
                }

                cancellation.ThrowIfCancellationRequested();
                var (root, pull) = Conditional(missing, paths, fillers, recording.Start, row);
                double[] means = root.Solve(pull),
                    errors = root.Solve(root.Draw(random));
                foreach (var (k, v) in missing.Index())
                {
                    double variance = root.Solve([.. missing.Select(other => other == v ? 1.0 : 0)])[k],
                        mean = Math.Clamp(means[k], -Bound, Bound);
                    fillers[v][row] = fillers[v][row] with
                    {
                        Value = mean,
                        Variance = Math.Clamp(variance, NoiseFloor.Least, Bound),
                    };

                    if (IsDrawn(v, row))
                    {
                        substitutes[v].AsEffect[row] = substitutes[v].AsCause.Values[row] = data.UnitsAt(v, row)
                            .Record(mean + Math.Clamp(errors[k], -Bound, Bound));
                        substitutes[v].AsCause.Doubts[row] = 0;
                    }
                }
            }
        }

        return data with
        {
            Fillers = fillers,
            Substitutes = substitutes,
        };
    }

    /// <summary>The missing values of a row are jointly normal: the factor of their precision, and that times their mean.</summary>
    private (Cholesky Root, double[] Pull) Conditional(
        int[] missing,
        double[][][] paths,
        GapFiller[][] fillers,
        int start,
        int row
    )
    {
        var precision = new SymmetricMatrix(missing.Length);
        double[] pull = new double[missing.Length];
        foreach (var (effect, terms, noise) in graph.Where(m => m.InstantaneousCauses.Append(m.Effect).Any(missing.Contains)))
        {
            // With the missing values at zero the noise is `residual`, and it falls by `slopes` for each unit that they rise.
            double[] slopes = [.. missing.Select(v => v == effect ? -1.0 : 0)];
            double residual = missing.Contains(effect) ? 0 : fillers[effect][row].Value;
            var doubts = new Dictionary<int, double>();
            foreach (var (k, feature) in terms.Select(term => term.Feature).Index())
            {
                // A bend is taken as straight through the stand-in.
                var read = Trace.Of([
                    .. Enumerable
                        .Range(row - feature.LastLag, feature.Width)
                        .Select(at => fillers[feature.Variable][Math.Max(start, at)]),
                ]);
                double slope = feature.HasCause ? paths[effect][k][row] * feature.Slope(read.Values) : 0;
                residual -= paths[effect][k][row] * feature.Value(read.Values, data.Clock[row]);
                if (feature.IsInstantaneous && Array.IndexOf(missing, feature.Variable) is >= 0 and var place)
                {
                    (slopes[place], residual) = (slopes[place] + slope, residual + (slope * read.Values[0]));
                }
                else if (feature.HasCause)
                {
                    doubts[feature.Variable] = doubts.GetValueOrDefault(feature.Variable) + (slope * read.Doubts.Average());
                }
            }

            double variance = Math.Exp(paths[effect][^1][row]) + noise.Rounding + doubts.Values.Sum(doubt => doubt * doubt);
            precision.AddOuter(slopes, 1 / variance);
            Vectors.AddScaled(pull, slopes, residual / variance);
        }

        return (precision.Factor(), pull);
    }
}
