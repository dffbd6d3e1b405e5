using System.Runtime.CompilerServices;
using Driftgraph.Discovery.Moves;
using Driftgraph.Features;
using Driftgraph.Scoring;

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
    public const double Thorough = MoveContext.Hopeless / 2;

    // Bounds the work where a great many structures are about equally good.
    private const int MostScoresWithoutProgress = 40;

    // A challenger that loses by fewer nats than this may win once its other terms have followed.
    private const double ChallengeWindow = 20;

    private readonly MoveContext context;
    private readonly LinkCandidates candidates;
    private readonly Neighbourhood neighbourhood;
    private readonly OwnAccount own;
    private readonly ReversedBends reversedBends;
    private readonly Frontier frontier;
    private readonly HashSet<string> projections = [];
    private readonly bool isSketch;

    // The last structure whose dormant causes were surveyed.
    private Frontier.Node? surveyed;
    private StructurePrior prior;
    private CandidatePanel panel;

    public MechanismSearch(
        MoveContext context,
        LinkCandidates candidates,
        CandidatePanel panel,
        StructurePrior prior,
        SearchRules rules
    )
    {
        (this.context, this.candidates, this.prior, this.panel, Budget) = (
            context,
            candidates,
            prior,
            panel,
            new WorkBudget(rules.Budget, context.Data.Rows)
        );
        (isSketch, context.Scorer.Slack) = (rules.IsSketch, rules.Start is null ? 1 : WorkBudget.DenseSlack);
        neighbourhood = new Neighbourhood(context, candidates);
        own = new OwnAccount(context, neighbourhood.OwnLag(panel), neighbourhood.LongerMemory(panel), prior);
        reversedBends = new ReversedBends(context.Data, context.Effect);
        frontier = new Frontier(context.Data.Variables, LogPrior);
        Array.ForEach(own.Starts, start => Add(start));
    }

    public int[] RequiredParents => context.Kept.Parents();

    public WorkBudget Budget { get; }

    /// <summary>
    /// A thorough search also lists the neighbours of structures within this many nats of the best. A short series has a flat
    /// posterior with many modes, and is cheap to search further.
    /// </summary>
    private double RivalWindow => Math.Max(1, 3.5 - (context.Data.Rows / 200.0));

    /// <summary>Scores as much of another search's structure as this one may have, and returns its lag-0 causes.</summary>
    public int[] Adopt(Structure structure, ScoredStructure? near)
    {
        var permitted = structure.Without(feature => feature.Variable >= context.Data.Variables || !context.Permits(feature));
        var adopted = permitted.With(
            context.Kept.Terms.Select(term => term with { Kind = term.Kind | permitted.KindOf(term.Feature) })
        );
        adopted = own.Admits(adopted) ? adopted : adopted.With([own.Starts[0].Structure.Terms[0]]);
        adopted = context.PlainNoise ? adopted.WithPlainNoise() : adopted;
        return (frontier.Has(adopted) ? frontier[adopted] : Score(adopted, near)).Scored.Parents;
    }

    /// <summary>Weighs everything anew. The structures already seen have yet to be screened against a new panel.</summary>
    public void Use(StructurePrior newPrior, CandidatePanel newPanel)
    {
        foreach (var node in newPanel == panel ? [] : frontier.Nodes)
        {
            node.Proposals = null;
        }

        (prior, panel) = (newPrior, newPanel);
        projections.Clear();
        frontier.Reweigh();
    }

    /// <summary>
    /// Searches the structures whose lag-0 causes are all permitted, and returns the best. Required causes always are.
    /// </summary>
    /// <param name="permittedParents">The permitted causes.</param>
    /// <param name="leastPromise">How many nats a change must promise over the best to be scored.</param>
    public ScoredStructure Explore(IEnumerable<int> permittedParents, double leastPromise) =>
        Climb([.. permittedParents, .. RequiredParents], leastPromise).Scored;

    /// <summary>As <see cref="Explore"/> while the budget lasts. After that, the best structure only loses what is not permitted.</summary>
    public void Glance(IEnumerable<int> permittedParents, double leastPromise)
    {
        if (Budget.IsExhausted)
        {
            Project(new VariableSet(context.Data.Variables, [.. permittedParents, .. RequiredParents]));
        }
        else
        {
            Explore(permittedParents, leastPromise);
        }
    }

    /// <summary>
    /// As <see cref="Explore"/>, and sees to it that this very set of causes is scored, unless the mask rules it out.
    /// </summary>
    public void Cover(int[] parents, double leastPromise)
    {
        if (RequiredParents.Except(parents).Any())
        {
            return;
        }

        var best = Climb(parents, leastPromise);
        var structure = best.Scored.Structure;
        foreach (var cause in parents.Except(best.Scored.Parents).Select(parent => new Lagged(parent, 0)))
        {
            if (best.Proposals!.Where(p => p.Structure.KindOf(cause) != TermKind.Absent).MaxBy(p => p.Guess) is not { } proposal)
            {
                return;
            }

            structure = structure.With(cause, proposal.Structure.KindOf(cause));
        }

        if (!frontier.Nodes.Any(node => node.Scored.Parents.SequenceEqual(parents)))
        {
            Score(structure, best.Scored);
            Climb(parents, leastPromise);
        }
    }

    /// <summary>Scores a structure with one more lag-0 cause, in its likeliest form, unless that looks hopeless.</summary>
    public void Include(ScoredStructure scored, int parent)
    {
        if (
            Promising(scored, MoveContext.Hopeless).Where(proposal => proposal.Parents.Contains(parent)).MaxBy(frontier.Weigh)
                is { } best
            && !frontier.Has(best.Structure)
        )
        {
            Score(best.Structure, scored);
        }
    }

    /// <summary>The variables that look likeliest to improve a structure as further lag-0 causes, likeliest first.</summary>
    public int[] PromisingParents(ScoredStructure scored) =>
        [
            .. Promising(scored, Thorough)
                .OrderByDescending(proposal => proposal.Guess)
                .SelectMany(proposal => proposal.Parents)
                .Except(scored.Parents),
        ];

    /// <inheritdoc cref="MeanEffects.Beside"/>
    public (ScoredStructure Chosen, LinkForm[] Tested) WithMeanEffects(ScoredStructure chosen) =>
        new MeanEffects(context, candidates, Odds).Beside(chosen);

    public Family[] Families() => Family.Of(frontier.Nodes.Select(node => (node.Scored, node.LogWeight)));

    private IEnumerable<Proposal> Promising(ScoredStructure scored, double leastPromise)
    {
        var node = frontier[scored.Structure];
        return (node.Proposals ?? []).Where(proposal => frontier.Weigh(proposal) > node.LogWeight + leastPromise);
    }

    private Frontier.Node Climb(int[] parents, double leastPromise)
    {
        var permitted = new VariableSet(context.Data.Variables, parents);
        Project(permitted);
        var best = frontier.HeaviestNode(permitted, double.NegativeInfinity, _ => true)!;
        int idle = 0;
        while (idle < MostScoresWithoutProgress)
        {
            context.Workers.Cancellation.ThrowIfCancellationRequested();
            double needed = leastPromise + Budget.Surcharge;
            if (best.Proposals is null)
            {
                Expand(best);
            }
            else if (Budget.IsOverdrawn)
            {
                break;
            }
            else if (frontier.HeaviestProposal(permitted, best.LogWeight + needed) is { } proposal)
            {
                var node = Score(proposal.Structure, proposal.From);
                (best, idle) = node.LogWeight > best.LogWeight ? (node, 0) : (best, idle + 1);
                if (proposal.IsChallenge && node.LogWeight > best.LogWeight - ChallengeWindow)
                {
                    Expand(node);
                }
            }
            else if (
                leastPromise < 0
                && !(isSketch && Budget.IsExhausted)
                && best.LogWeight > (surveyed?.LogWeight ?? double.MinValue) + neighbourhood.SurveyInterval
            )
            {
                surveyed = best;
                frontier.Extend(best, Admitted(neighbourhood.Survey(best.Scored, panel, Odds)));
            }
            else if (
                needed < 0
                && frontier.HeaviestNode(permitted, best.LogWeight - RivalWindow, node => node.Proposals is null) is { } rival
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

    /// <summary>What was learned of lags and noise under other causes mostly holds, and is dear to learn again a step at a time.</summary>
    private void Project(VariableSet permitted)
    {
        var overall = frontier.Nodes.MaxBy(node => node.LogWeight)!.Scored;
        var projected = overall.Structure.Without(feature => feature.IsInstantaneous && !permitted.Has(feature.Variable));
        if (!frontier.Has(projected) && projections.Add(string.Join(' ', projected.Parents())))
        {
            Score(projected, overall);
        }
    }

    private Frontier.Node Score(Structure structure, ScoredStructure? neighbour) =>
        Add(context.Scorer.Score(structure, neighbour));

    private Frontier.Node Add(ScoredStructure scored)
    {
        Budget.Charge(scored.Structure);
        context.Scorer.Slack = Math.Max(context.Scorer.Slack, Budget.Slack);
        return frontier.Add(scored);
    }

    private void Expand(Frontier.Node node)
    {
        Budget.Charge(node.Scored.Structure);
        bool everyParent = context.Data.Observed <= GraphSearch.MostExactVariables;
        frontier.Extend(node, Admitted(neighbourhood.Around(node.Scored, panel, Odds, everyParent)));
    }

    private List<Proposal> Admitted(List<Proposal> proposals) => proposals.FindAll(proposal => own.Admits(proposal.Structure));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogPrior(Structure structure, ScoredStructure numbers)
    {
        double log =
            prior.LogWeight(structure, context.Effect) - reversedBends.Penalty(structure) - own.SharedTrendPenalty(numbers);
        foreach (var term in structure.Terms)
        {
            log += context.Priors.LogShareOfForm(term.Feature);
        }

        return log;
    }

    private double Odds(TermChoice term, bool opensLink) =>
        prior.LogOdds(term, context.Effect, opensLink) + context.Priors.LogShareOfForm(term.Feature);
}
