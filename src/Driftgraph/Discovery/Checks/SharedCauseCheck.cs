using Driftgraph.Data;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Checks;

/// <summary>Signs of a common cause that the graph does not already show, as a hidden cause, an association or an event.</summary>
/// <param name="found">The fit.</param>
/// <param name="shocks">The residuals of the table's own variables.</param>
internal sealed class SharedCauseCheck(Discovered found, Shocks[] shocks)
{
    // A drift around zero with less persistence than this changes sign almost every row.
    private const double Fleeting = 0.6;

    private readonly StandardisedData data = found.Seen;
    private readonly CausalGraph graph = found.Graph;

    private readonly ILookup<(string, string), EdgeEstimate> edges = found.Graph.Edges.ToLookup(each =>
        (each.Edge.Cause, each.Edge.Effect)
    );

    private double Tests => data.Observed * (data.Observed - 1.0);

    public Finding? Run()
    {
        (string Sign, Func<int, int, bool> Shows)[] signs =
        [
            ("their unexplained parts move together", MoveTogether),
            ("they are large at the same times", AreLargeTogether),
            ("they are all linked in no clear direction", AreInClique),
        ];
        var pairs = (
            from a in Enumerable.Range(0, data.Observed)
            from b in Enumerable.Range(0, a)
            where !IsReported(data.Names[a], data.Names[b])
            let sign = Array.FindIndex(signs, each => each.Shows(a, b))
            where sign >= 0
            select (Sign: sign, Names: new[] { data.Names[a], data.Names[b] })
        ).ToArray();
        if (pairs.Length == 0)
        {
            return null;
        }

        var named = data.Table.Names.Where(pairs.SelectMany(pair => pair.Names).ToHashSet().Contains);
        var shown = pairs.Select(pair => pair.Sign).Distinct().Order().Select(sign => signs[sign].Sign);
        return new(
            $"There may be a hidden common cause among {NameLookup.List(named)}: {string.Join(", or ", shown)}. "
                + "Read links between them as association, or add the driver as a column.",
            (cause, effect) => pairs.Any(pair => pair.Names.Contains(cause) && pair.Names.Contains(effect))
        );
    }

    private bool IsReported(string a, string b) =>
        graph.HiddenCauses.Any(cause => cause.Effects.Contains(a) && cause.Effects.Contains(b))
        || graph.Associations.Any(pair => (pair.First, pair.Second) == (a, b) || (pair.First, pair.Second) == (b, a));

    private bool MoveTogether(int a, int b) =>
        Correlation.Of(shocks[a].Values, shocks[b].Values, 0, data.Recordings).StandsAmong(Tests);

    /// <summary>
    /// An edge can absorb the correlation that a hidden cause brings, but not the coincidence of large shocks, unless its sign
    /// flickers. That coincidence can make or turn only an edge within the row.
    /// </summary>
    private bool AreLargeTogether(int a, int b) =>
        Within(a, b).Any()
        && !graph.SharedEvents.Any(shared =>
            shared.Kind != SharedEventKind.Break
            && shared.Variables.Contains(data.Names[a])
            && shared.Variables.Contains(data.Names[b])
        )
        && (
            Flickers(a, b)
            || Flickers(b, a)
            || (
                Correlation.Of(shocks[a].Sizes, shocks[b].Sizes, 0, data.Recordings) is { Z: > 0 } sizes
                && sizes.StandsAmong(Tests)
            )
        );

    private bool Flickers(int cause, int effect) =>
        found
            .Hypotheses[effect][0]
            .Mechanism.Terms.Any(term =>
                term is { Feature.Lag: 0, Mean: 0, MeanVariance: 0, Drift: { Order: 1, Persistence: < Fleeting } }
                && term.Feature.Variable == cause
            );

    /// <summary>One hidden Gaussian cause of several variables leaves clean residuals, but joins them all, in no clear order.</summary>
    private bool AreInClique(int a, int b)
    {
        bool AreOpen(int one, int other) => Within(one, other).Any(edge => edge.DirectionUncertain);
        return AreOpen(a, b) && Enumerable.Range(0, data.Observed).Any(third => AreOpen(a, third) && AreOpen(b, third));
    }

    /// <summary>The lag-0 edge between two variables, if there is one.</summary>
    private IEnumerable<EdgeEstimate> Within(int a, int b) =>
        edges[(data.Names[a], data.Names[b])].Concat(edges[(data.Names[b], data.Names[a])]).Where(each => each.Edge.Lag == 0);
}
