using Driftgraph.Data;
using Driftgraph.Discovery.Scoring;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// Finds the plausible structures of one variable, best guess first. It can be asked again for any set of permitted lag-0
/// causes, and scores nothing twice. Lagged terms, drift and noise need no order, so they are settled here.
/// </summary>
internal sealed class MechanismSearch
{
    /// <summary>
    /// The least promise for a thorough search, which also scores near misses so that their probabilities are known.
    /// </summary>
    public const double Thorough = -3.5;

    // A change that promises less is forgotten, since no prior that is learned later would make up for it.
    private const double Hopeless = 2 * Thorough;

    // Bounds the work where a great many structures are about equally good.
    private const int MostScoresWithoutProgress = 40;

    // Each budget of work beyond the first raises what a change must promise by this much.
    private const double NatsPerBudget = 20;

    private readonly int effect;
    private readonly bool isPersistent,
        coversEverySet;

    // A thorough search also lists the neighbours of structures within this many nats of the best. A short series has a flat
    // posterior with many modes, and is cheap to search further.
    private readonly double rivalWindow;
    private readonly double budget;
    private readonly MechanismScorer scorer;
    private readonly Neighbourhood neighbourhood;
    private readonly Structure required;
    private readonly Dictionary<Structure, Node> byStructure = [];
    private readonly List<Node> nodes = [];
    private readonly List<Lead> leads = [];
    private readonly HashSet<string> projections = [];
    private readonly CancellationToken cancellation;
    private StructurePrior prior;
    private CandidatePanel panel;
    private Trend? trend;

    public MechanismSearch(
        StandardisedData data,
        int effect,
        SearchRules rules,
        StructurePrior prior,
        CandidatePanel panel,
        CancellationToken cancellation
    )
    {
        (this.effect, this.prior, this.panel, this.cancellation) = (effect, prior, panel, cancellation);
        budget = rules.Budget;
        rivalWindow = Math.Max(1, 3.5 - (data.Rows / 200.0));
        isPersistent = data.Persistence(effect) > 2.5 / Math.Sqrt(data.Rows);
        coversEverySet = data.Variables <= GraphSearch.MostExactVariables;
        scorer = new MechanismScorer(data, effect, panel.Width);
        neighbourhood = new Neighbourhood(data, effect, rules.Mask, scorer.Priors);
        required = panel
            .Regressors.Where(regressor => !regressor.IsLevel && rules.Mask(regressor, effect) == EdgeRule.Required)
            .Aggregate(Structure.Plain, (structure, regressor) => structure.With(regressor, TermKind.Mean));
    }

    public int[] RequiredParents => required.Parents();

    /// <summary>The work done so far, in budgets.</summary>
    public double Effort { get; private set; }

    /// <summary>Weighs everything anew. The structures already seen have yet to be screened against a new panel.</summary>
    public void Use(StructurePrior newPrior, CandidatePanel newPanel)
    {
        if (newPanel != panel)
        {
            nodes.ForEach(node => node.Proposals = null);
        }

        (prior, panel) = (newPrior, newPanel);
        projections.Clear();
        nodes.ForEach(node => node.LogWeight = Weigh(node.Scored));
        leads.ForEach(lead => lead.LogWeight = Weigh(lead.Proposal));
    }

    /// <summary>
    /// Searches the structures whose lag-0 causes are all permitted, and returns the best. Required causes always are.
    /// </summary>
    /// <param name="permittedParents">The permitted causes.</param>
    /// <param name="leastPromise">How many nats a change must promise over the best to be scored.</param>
    public ScoredStructure Explore(IEnumerable<int> permittedParents, double leastPromise) =>
        Climb([.. permittedParents, .. RequiredParents], leastPromise).Scored;

    /// <summary>
    /// As <see cref="Explore"/>, and sees to it that this very set of causes is scored, unless the mask rules it out.
    /// </summary>
    public void Cover(int[] parents, double leastPromise)
    {
        if (RequiredParents.Except(parents).Any())
        {
            return;
        }

        var best = Climb([.. parents], leastPromise);
        var structure = best.Scored.Structure;
        foreach (var cause in parents.Except(best.Scored.Parents).Select(parent => new Regressor(parent, 0)))
        {
            if (best.Proposals!.Where(p => p.Structure.KindOf(cause) != TermKind.Absent).MaxBy(p => p.Guess) is not { } proposal)
            {
                return;
            }

            structure = structure.With(cause, proposal.Structure.KindOf(cause));
        }

        if (!nodes.Exists(node => node.Scored.Parents.SequenceEqual(parents)))
        {
            Score(structure, best.Scored);
            Climb([.. parents], leastPromise);
        }
    }

    /// <summary>Scores a structure with one more lag-0 cause, in its likeliest form, unless that looks hopeless.</summary>
    public void Include(ScoredStructure scored, int parent)
    {
        var lead = leads
            .Where(lead => lead.Proposal.From == scored && lead.Parents.Contains(parent))
            .MaxBy(lead => lead.LogWeight);
        if (lead is not null && IsUnscored(lead))
        {
            Score(lead.Proposal.Structure, scored);
        }
    }

    /// <summary>The variables that look likeliest to improve a structure as further lag-0 causes, likeliest first.</summary>
    public int[] PromisingParents(ScoredStructure scored)
    {
        var node = byStructure[scored.Structure];
        return
        [
            .. (node.Proposals ?? [])
                .Where(proposal => Weigh(proposal) > node.LogWeight + Thorough)
                .OrderByDescending(proposal => proposal.Guess)
                .SelectMany(proposal => proposal.Parents)
                .Except(scored.Parents),
        ];
    }

    public Family[] Families() =>
        [
            .. nodes
                .GroupBy(node => string.Join(' ', node.Scored.Parents))
                .Select(group =>
                {
                    double total = LogSpace.Sum(group.Select(node => node.LogWeight));
                    return new Family(
                        group.First().Scored.Parents,
                        total,
                        [.. group.Select(node => (node.Scored, Math.Exp(node.LogWeight - total)))]
                    );
                }),
        ];

    private static TItem? Heaviest<TItem>(List<TItem> items, HashSet<int> permitted, double floor, Predicate<TItem> condition)
        where TItem : Weighted
    {
        TItem? heaviest = null;
        foreach (var item in items)
        {
            if (item.LogWeight > floor && Array.TrueForAll(item.Parents, permitted.Contains) && condition(item))
            {
                (heaviest, floor) = (item, item.LogWeight);
            }
        }

        return heaviest;
    }

    private Node Climb(HashSet<int> permitted, double leastPromise)
    {
        if (nodes.Count == 0)
        {
            Begin();
        }

        // What was learned of lags and noise under other causes mostly holds, and is dear to learn again a step at a time.
        var overall = nodes.MaxBy(node => node.LogWeight)!.Scored;
        var projected = overall
            .Parents.Except(permitted)
            .Aggregate(overall.Structure, (so, cause) => so.With(new Regressor(cause, 0), TermKind.Absent));
        if (!byStructure.ContainsKey(projected) && projections.Add(string.Join(' ', projected.Parents())))
        {
            Score(projected, overall);
        }

        var best = Heaviest(nodes, permitted, double.NegativeInfinity, _ => true)!;
        int idle = 0;
        while (idle < MostScoresWithoutProgress)
        {
            cancellation.ThrowIfCancellationRequested();
            double needed = leastPromise + (NatsPerBudget * Math.Max(0, Effort - 1));
            if (best.Proposals is null)
            {
                Expand(best);
            }
            else if (Heaviest(leads, permitted, best.LogWeight + needed, IsUnscored) is { } lead)
            {
                var node = Score(lead.Proposal.Structure, lead.Proposal.From);
                (best, idle) = node.LogWeight > best.LogWeight ? (node, 0) : (best, idle + 1);
            }
            else if (
                needed < 0
                && Heaviest(nodes, permitted, best.LogWeight - rivalWindow, node => node.Proposals is null) is { } rival
            )
            {
                Expand(rival);
            }
            else
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// Scores the variable's own accounts of its persistence. If the best is a <see cref="Trend"/>, every structure keeps it.
    /// </summary>
    private void Begin()
    {
        var plain = scorer.Score(required);
        ScoredStructure[] accounts =
        [
            plain,
            .. (isPersistent ? required.OtherAccounts(neighbourhood.OwnLag(panel)) : []).Select(own => scorer.Score(own, plain)),
        ];
        trend = Trend.In(accounts.MaxBy(account => prior.Weigh(account, effect))!);
        Array.ForEach(Array.FindAll(accounts, account => Admits(account.Structure)), account => Add(account));
    }

    private bool Admits(Structure structure) => trend is null || structure.Terms[0].IsSmooth;

    private bool IsUnscored(Lead lead) => !byStructure.ContainsKey(lead.Proposal.Structure);

    private Node Score(Structure structure, ScoredStructure neighbour) => Add(scorer.Score(structure, neighbour));

    private Node Add(ScoredStructure scored)
    {
        var structure = scored.Structure;
        var node = new Node(scored) { LogWeight = Weigh(scored) };
        Effort += structure.Terms.Length * structure.NoiseComponents / budget;
        byStructure.Add(structure, node);
        nodes.Add(node);
        return node;
    }

    private void Expand(Node node)
    {
        bool IsWorthListing(TermChoice term, double gain) =>
            gain + prior.LogOdds(term, effect) > Hopeless || (coversEverySet && term.Regressor.IsInstantaneous);
        node.Proposals = neighbourhood.Around(node.Scored, panel, IsWorthListing).FindAll(proposal => Admits(proposal.Structure));
        leads.AddRange(
            node.Proposals.Select(proposal => new Lead(proposal) { LogWeight = Weigh(proposal) })
                .Where(lead => lead.LogWeight > node.LogWeight + Hopeless)
        );
    }

    private double Weigh(ScoredStructure scored) => prior.Weigh(scored, effect) - (trend?.Windfall(scored) ?? 0);

    private double Weigh(Proposal proposal) =>
        proposal.Guess + prior.LogWeight(proposal.Structure, effect) - (trend?.Windfall(proposal.From) ?? 0);

    private abstract class Weighted(int[] parents)
    {
        public int[] Parents { get; } = parents;

        /// <summary>The log of prior × evidence.</summary>
        public double LogWeight { get; set; }
    }

    private sealed class Node(ScoredStructure scored) : Weighted(scored.Parents)
    {
        public ScoredStructure Scored { get; } = scored;

        /// <summary>Null until its neighbours are listed.</summary>
        public List<Proposal>? Proposals { get; set; }
    }

    private sealed class Lead(Proposal proposal) : Weighted(proposal.Parents)
    {
        public Proposal Proposal { get; } = proposal;
    }
}
