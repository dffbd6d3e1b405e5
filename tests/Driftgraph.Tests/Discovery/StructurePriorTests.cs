using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class StructurePriorTests
{
    private static readonly StandardisedData Data = new(Chain(50, 1).Table);

    [Fact]
    public void An_edge_raises_the_odds_of_others_of_its_kind_and_never_its_own()
    {
        StructurePrior none = After(Structure.Plain),
            one = After(Edge(0, TermKind.Drift));
        double Change(int cause, int effect, TermKind kind) =>
            one.LogWeight(Edge(cause, kind), effect) - none.LogWeight(Edge(cause, kind), effect);

        Assert.Equal(0, Change(0, 1, TermKind.Drift), 1e-12);
        Assert.Equal(0, Change(1, 0, TermKind.Drift), 1e-12);

        // The share of its kind goes from 0.3 to (0.45 + 1) / 2.5, and that of constant edges from 0.4 to 0.6 / 2.5.
        Assert.Equal(Math.Log(1.45 / 0.3 / (0.6 / 0.4)), Change(2, 3, TermKind.Drift) - Change(2, 3, TermKind.Mean), 1e-12);
    }

    private static Structure Edge(int cause, TermKind kind) => Structure.Plain.With(new Lagged(cause, 0), kind);

    /// <summary>The prior once variable 1 is known to have this structure, and the others to have no causes.</summary>
    private static StructurePrior After(Structure structure)
    {
        Family[][] families =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(effect =>
                {
                    var scored = new MechanismScorer(Data, effect, LaneWidths.Widest).Score(
                        effect == 1 ? structure : Structure.Plain
                    );
                    return new[] { new Family(scored.Parents, 0, [(scored, 1)]) };
                }),
        ];
        return new StructurePrior(4, new ExpectedCounts(SubsetSums.Solve(families), 4));
    }
}
