using Driftgraph.Fitted;
using Driftgraph.Models;

namespace Driftgraph.Forecasting;

/// <summary>What holding some variables still can reach in the reported graph.</summary>
internal sealed class Intervention
{
    private readonly FittedModel model;
    private readonly HashSet<int> reached;

    public Intervention(FittedModel model, IEnumerable<int> held)
    {
        (this.model, reached) = (model, [.. held]);
        int before = 0;
        while (reached.Count > before)
        {
            before = reached.Count;
            reached.UnionWith([.. model.Mechanisms.Where(own => Feels(own[0])).Select(own => own[0].Effect)]);
        }
    }

    public bool Reaches(int variable) => reached.Contains(variable);

    /// <summary>A caution for each edge of uncertain direction that has an end within reach.</summary>
    public IEnumerable<string> Doubts(CausalGraph graph) =>
        graph
            .Edges.Where(estimate => estimate.DirectionUncertain && reached.Contains(model.IndexOf(estimate.Edge.Effect)))
            .Select(estimate =>
                $"This takes {estimate.Edge} as right, but the data fit its reverse too. Settle it with --knowledge."
            );

    /// <summary>
    /// The state with no weight on any rival that would carry the intervention otherwise than the graph does.
    /// Rivals are weighted to predict well, which is no warrant for their edges.
    /// </summary>
    public VariableState[] AlongTheGraph(VariableState[] state) =>
        [
            .. state.Select(
                (variable, v) =>
                    variable with
                    {
                        LogWeights =
                        [
                            .. variable.LogWeights.Select(
                                (weight, h) =>
                                    h > 0 && (reached.Contains(v) || Feels(model.Mechanisms[v][h]))
                                        ? double.NegativeInfinity
                                        : weight
                            ),
                        ],
                    }
            ),
        ];

    private bool Feels(Mechanism mechanism) => mechanism.Terms.Any(term => reached.Contains(term.Feature.Variable));
}
