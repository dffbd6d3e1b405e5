using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>
/// A second account of lag-0 links, for signals that are smoothed or noisily measured, as fMRI is. There, linked variables
/// lead and follow each other alike. Sparse lags cannot say that: they find feedback that is not there, and point each link
/// whichever way chance left fewer lags to pay for. So here only a cause's <em>surprise</em> acts at lag 0, and the past
/// enters through each variable's own memory and an <em>echo</em> of its neighbours':
/// <code>
/// echo[j] = κ Σ over neighbours i of w[j,i] · memory[i],    surprise[j] = x[j] − memory[j] − echo[j]
/// </code>
/// The w regress one variable's surprise on its neighbours', so nothing here has a direction. One κ serves all links.
/// </summary>
/// <param name="Data">The data, with echoes taken off the effects and surprises as the lag-0 causes.</param>
/// <param name="Echo">The root mean square of one link's echo, in standard deviations of a surprise.</param>
internal sealed record Blur(StandardisedData Data, double Echo)
{
    /// <summary>The nats by which blur must win: about half for fitting κ, and half for prior odds of one to four.</summary>
    private const double Cost = 3;

    private const string Warning =
        "Linked variables lead and follow each other alike, as smoothed or noisily measured signals do. Faint edges "
        + "are therefore left out as echoes, and the direction of a lag-0 edge does not lean on lags.";

    // So many variables, which are in no particular order, tell whether the rest are worth a search.
    private const int EnoughVariables = 32;

    // Anything louder is left for lagged edges to explain, so that real feedback is not taken for an echo.
    private const double LoudestEcho = 0.1;

    /// <summary>
    /// The nats that a leak of half an echo's size would earn. Noise in a mediator lets that much past it, so each edge pays this.
    /// </summary>
    public double EdgePenalty => Data.Rows * Math.Pow(Echo / 2, 2) / 2;

    /// <summary>Null unless the first graph does nearly as well with blur, and the new one keeps most of the pairs that echo.</summary>
    public static Account? Of(Account first, Searcher searcher)
    {
        var (data, rules, sharp) = first;
        if (Along(data, first.Structures, sharp.NearLags) is not { } blur || !blur.IsPlausible(sharp, searcher.Workers))
        {
            return null;
        }

        static IEnumerable<(int, int)> Pairs(Account account) =>
            account.Result.Chosen.SelectMany((scored, effect) => scored.Parents.Select(cause => Opinion.Pair(cause, effect)));
        var blurred = searcher.Search(
            "Allowing for smoothed signals",
            blur.Data,
            rules with
            {
                EdgePenalty = blur.EdgePenalty,
            },
            sharp
        );
        return 2 * Pairs(first).Intersect(Pairs(blurred)).Count() > Pairs(first).Count()
            ? blurred with
            {
                LogCorrection = -Cost,
                IsIndirect = true,
                TrustsShapeAlone = true,
                Warnings = [.. first.Warnings, Warning],
            }
            : null;
    }

    /// <summary>The blur along a graph's lasting lag-0 links; null if none of them joins a variable with a memory.</summary>
    public static Blur? Along(StandardisedData data, Structure[] graph, int lags)
    {
        T[] Each<T>(Func<int, T> of) => [.. Enumerable.Range(0, data.Variables).Select(of)];
        bool Causes(int cause, int effect) => graph[effect].KindOf(new Lagged(cause, 0)).HasFlag(TermKind.Mean);
        int[][] neighbours = Each(j => Array.FindAll(Each(i => i), i => Causes(i, j) || Causes(j, i)));
        Feature[][] ownLags = Each(j => MemoryOf(graph[j], j, lags));
        if (!neighbours.Any(linked => linked.Any(i => ownLags[i].Length > 0)))
        {
            return null;
        }

        double[][] responses = Each(data.Response);
        IEnumerable<Feature> Seasons(int j) => graph[j].FeaturesOf(Feature.NoVariable).Skip(1);
        double[][][] pasts = Each(j => ownLags[j].Concat(Seasons(j)).Select(own => FeatureColumn.Of(own, data).Values).ToArray());
        LeastSquares Fit(int j, double[] series, double[][] columns) =>
            LeastSquares.Fit([.. series.Select((value, row) => double.IsNaN(responses[j][row]) ? double.NaN : value)], columns);

        var alone = Each(j => Fit(j, responses[j], pasts[j]));
        double[][] memories = Each(j => Vectors.Combine(alone[j].Slopes, pasts[j], data.Rows));
        double[][] echoes = Each(j =>
            Vectors.Combine(
                Fit(j, alone[j].Residuals, [.. neighbours[j].Select(i => alone[i].Residuals)]).Slopes,
                [.. neighbours[j].Select(i => memories[i])],
                data.Rows
            )
        );

        // κ is a pooled regression on what an echo adds to the variable's own past.
        var added = Each(j => Fit(j, echoes[j], pasts[j]));
        double Pooled(LeastSquares[] with) =>
            Each(j => Vectors.Dot(added[j].Residuals, with[j].Residuals) / (alone[j].SumOfSquares + NoiseFloor.Least)).Sum();
        double unit = Math.Sqrt(Pooled(added) / neighbours.Sum(linked => linked.Length)),
            share = unit > 0 ? Math.Clamp(Pooled(alone) / Pooled(added), 0, Math.Min(1, LoudestEcho / unit)) : 0;

        double[] Less(double[] series, double[] echo) => Vectors.Combine([1, -share], [series, echo], data.Rows);
        var substitutes = Each(j => new Substitute(
            Less(responses[j], echoes[j]),
            new Trace(Less(alone[j].Residuals, added[j].Residuals), FeatureColumn.Of(new Lagged(j, 0), data).Doubts)
        ));
        return new Blur(data with { Substitutes = substitutes }, share * unit);
    }

    /// <summary>
    /// Whether a graph that was found without blur does nearly as well with it, so that a search of its own might win.
    /// The graph's directions were chosen to suit its lags, and each that is wrong may cost a fraction of a nat a row.
    /// </summary>
    private bool IsPlausible(SearchResult sharp, Workers workers)
    {
        var (graph, lags) = (sharp.Chosen, sharp.NearLags);
        var prior = new StructurePrior(Data.Variables);
        double Gain(int effect)
        {
            var (scored, structure) = (graph[effect], graph[effect].Structure);
            bool IsLinked(int other) => scored.Parents.Contains(other) || graph[other].Parents.Contains(effect);
            var lean = structure.Without(feature => feature.Lag > 0 && IsLinked(feature.Variable));
            var remembering = MemoryOf(structure, effect, lags)
                .Aggregate(lean.With(Feature.Level, TermKind.Mean), (so, own) => so.With(own, so.KindOf(own) | TermKind.Mean));
            var scorer = new MechanismScorer(Data, effect, workers.Width) { Slack = sharp.Slack };
            return new[] { structure, lean, remembering }.Distinct().Max(each => prior.Weigh(scorer.Score(each, scored), effect))
                - prior.Weigh(scored, effect);
        }

        double allowance = 2 + (Data.Rows / 200.0);
        int asked = Math.Min(Data.Variables, EnoughVariables);
        return workers.Map(asked, Gain).Sum() > -allowance * graph[..asked].Sum(scored => scored.Parents.Length);
    }

    /// <summary>A variable's own lags. The first few also stand for a wandering level, which is how noisy memory looks.</summary>
    private static Feature[] MemoryOf(Structure structure, int variable, int lags) =>
        [
            .. Enumerable
                .Range(1, structure.Terms[0].Drifts ? Math.Min(lags, 3) : 0)
                .Select(lag => new Lagged(variable, lag))
                .Union(structure.FeaturesOf(variable)),
        ];
}
