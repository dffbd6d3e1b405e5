using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Discovery.Moves;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>One variable's scored structures and the proposals that lead on from them, each weighed by prior × evidence.</summary>
/// <param name="variables">The number of variables.</param>
/// <param name="logPrior">The log prior of a structure, given the scored one whose numbers stand for its own.</param>
internal sealed class Frontier(int variables, Func<Structure, ScoredStructure, double> logPrior)
{
    private readonly Dictionary<Structure, Node> byStructure = [];
    private readonly List<Node> nodes = [];
    private readonly List<Lead> leads = [];

    public IReadOnlyList<Node> Nodes => nodes;

    public Node this[Structure structure] => byStructure[structure];

    public bool Has(Structure structure) => byStructure.ContainsKey(structure);

    public double Weigh(Proposal proposal) => proposal.Guess + logPrior(proposal.Structure, proposal.From);

    public Node Add(ScoredStructure scored)
    {
        var node = new Node(scored, new(variables, scored.Parents)) { LogWeight = Weigh(scored) };
        byStructure.Add(scored.Structure, node);
        nodes.Add(node);
        return node;
    }

    /// <summary>Lists proposals as a node's, and keeps those that are not hopeless as leads.</summary>
    public void Extend(Node node, IEnumerable<Proposal> proposals)
    {
        node.Proposals ??= [];
        foreach (var proposal in proposals)
        {
            node.Proposals.Add(proposal);
            if (Weigh(proposal) is var weight && weight > node.LogWeight + MoveContext.Hopeless)
            {
                leads.Add(new Lead(proposal, new(variables, proposal.Parents)) { LogWeight = weight });
            }
        }
    }

    /// <summary>Takes up a change in the prior.</summary>
    public void Reweigh()
    {
        nodes.ForEach(node => node.LogWeight = Weigh(node.Scored));
        leads.RemoveAll(lead => Has(lead.Proposal.Structure));
        leads.ForEach(lead => lead.LogWeight = Weigh(lead.Proposal));
    }

    /// <summary>The heaviest node above a weight whose lag-0 causes are all permitted, and that meets a condition.</summary>
    public Node? HeaviestNode(VariableSet permitted, double floor, Predicate<Node> condition) =>
        Heaviest(nodes, permitted, floor, condition);

    /// <summary>The same among the proposals that have not been scored.</summary>
    public Proposal? HeaviestProposal(VariableSet permitted, double floor) =>
        Heaviest(leads, permitted, floor, lead => !(lead.IsScored = lead.IsScored || Has(lead.Proposal.Structure)))?.Proposal;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TItem? Heaviest<TItem>(List<TItem> items, VariableSet permitted, double floor, Predicate<TItem> condition)
        where TItem : Weighted
    {
        TItem? heaviest = null;
        foreach (var item in CollectionsMarshal.AsSpan(items))
        {
            if (item.LogWeight > floor && permitted.HasAll(item.Parents) && condition(item))
            {
                (heaviest, floor) = (item, item.LogWeight);
            }
        }

        return heaviest;
    }

    private double Weigh(ScoredStructure scored) => scored.LogEvidence + logPrior(scored.Structure, scored);

    public abstract class Weighted(VariableSet parents)
    {
        public VariableSet Parents { get; } = parents;

        /// <summary>The log of prior × evidence.</summary>
        public double LogWeight { get; set; }
    }

    public sealed class Node(ScoredStructure scored, VariableSet parents) : Weighted(parents)
    {
        public ScoredStructure Scored { get; } = scored;

        /// <summary>Null until its neighbours are listed.</summary>
        public List<Proposal>? Proposals { get; set; }
    }

    private sealed class Lead(Proposal proposal, VariableSet parents) : Weighted(parents)
    {
        public Proposal Proposal { get; } = proposal;

        public bool IsScored { get; set; }
    }
}
