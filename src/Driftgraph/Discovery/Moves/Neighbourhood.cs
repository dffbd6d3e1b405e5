using Driftgraph.Features;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>A structure that has not been scored, the scored one next to it, and a hopeful guess at its log evidence.</summary>
internal sealed record Proposal(Structure Structure, ScoredStructure From, double Guess)
{
    public int[] Parents { get; } = Structure.Parents();

    /// <inheritdoc cref="Move.IsChallenge"/>
    public bool IsChallenge { get; init; }
}

/// <summary>
/// Lists the structures one move away from a scored one. Screening a whole link costs several times as much as screening its
/// near rows, and most causes have nothing to offer, so those are left dormant between <see cref="Survey"/>s.
/// </summary>
internal sealed class Neighbourhood(MoveContext context, LinkCandidates candidates)
{
    // A cause stays active while it offers more than a single row, and that would lose no more nats than this.
    private const double ActivePromise = -3;

    private const int ShortlistsPerScreen = 8;

    private readonly LinkAdditions links = new(context, candidates);
    private readonly SortedSet<int> active = [context.Effect];

    // The features that some screened structure had. A cause is screened again whenever it has gained another.
    private readonly HashSet<Feature> known = [];

    private TermAdditions? terms;

    // The log evidence of the last structure for which the whole panel was screened, and the screens since then.
    private double screened;
    private int shortlisted;

    /// <summary>A structure that is this many nats better than another has residuals a tenth smaller in variance, which may show something new.</summary>
    public double SurveyInterval => 5 + (context.Data.Rows / 20.0);

    /// <summary>The variable's own last row, if that is on offer.</summary>
    public Feature? OwnLag(CandidatePanel panel) =>
        new Lagged(context.Effect, 1) is var last && panel.Features.Contains(last) && context.Permits(last) ? last : null;

    /// <summary>Its next few rows, as far as they are on offer.</summary>
    public Feature[] LongerMemory(CandidatePanel panel) =>
        [
            .. panel.Features.Where(row =>
                row.Variable == context.Effect && row.Lag is > 1 and <= Spread.NearLags && context.Permits(row)
            ),
        ];

    /// <param name="scored">The structure to change.</param>
    /// <param name="panel">The single rows on offer.</param>
    /// <param name="odds">The prior.</param>
    /// <param name="everyParent">Whether to list each lag-0 cause, however little it promises.</param>
    public List<Proposal> Around(ScoredStructure scored, CandidatePanel panel, TermOdds odds, bool everyParent)
    {
        var from = context.Fit(scored.Structure, scored.Mechanism);
        active.UnionWith(
            from.Mechanism.CausalTerms.Select(term => term.Feature).Where(known.Add).Select(feature => feature.Variable)
        );
        return Propose(
            scored,
            [
                .. Terms(scored, from, panel, odds, everyParent, afresh: IsStale(scored) && shortlisted >= ShortlistsPerScreen),
                .. Links(from, [.. active], odds),
                .. Removals.From(from, context),
                .. NoiseAdditions.From(from, context),
                .. Exchanges(from.Structure, panel),
            ]
        );
    }

    /// <summary>The links from the dormant causes, and any that the variable's own persistence hides.</summary>
    public List<Proposal> Survey(ScoredStructure scored, CandidatePanel panel, TermOdds odds)
    {
        var from = context.Fit(scored.Structure, scored.Mechanism);
        int[] dormant = links.Likeliest(from, Enumerable.Range(0, context.Data.Variables).Except(active));
        var challenges = new Challenges(context, links, odds);
        return Propose(
            scored,
            [
                .. IsStale(scored) && Shortlist.Suits(panel, context.Data)
                    ? Terms(scored, from, panel, odds, everyParent: false, afresh: true)
                    : [],
                .. Links(from, dormant, odds),
                .. challenges.ToLevel(from.Structure, OwnLag(panel)),
                .. challenges.ToMemory(from.Structure),
            ]
        );
    }

    private static List<Proposal> Propose(ScoredStructure scored, List<Move> moves) =>
        moves.ConvertAll(move => new Proposal(move.To, scored, scored.LogEvidence + move.Gain)
        {
            IsChallenge = move.IsChallenge,
        });

    private bool IsStale(ScoredStructure scored) => scored.LogEvidence > screened + SurveyInterval;

    private IEnumerable<Move> Terms(
        ScoredStructure scored,
        FittedStructure from,
        CandidatePanel panel,
        TermOdds odds,
        bool everyParent,
        bool afresh
    )
    {
        var linked = from.Mechanism.CausalTerms.Select(term => term.Feature.Variable).ToHashSet();
        bool IsWorthListing(TermChoice term, double gain) =>
            gain + odds(term, !linked.Contains(term.Feature.Variable)) > MoveContext.Hopeless
            || (everyParent && term.Feature.IsInstantaneous);
        shortlisted++;
        if (afresh || terms is null || terms.Panel != panel)
        {
            (terms, screened, shortlisted) = (new TermAdditions(context, panel), scored.LogEvidence, 0);
        }

        return terms.From(from, odds, IsWorthListing);
    }

    private List<Move> Links(FittedStructure from, int[] causes, TermOdds odds)
    {
        var moves = new List<Move>();
        foreach (int cause in causes)
        {
            var found = links.From(from, cause, odds).ToList();
            bool IsMoreThanARow(Move move) => move.To.Terms.Except(from.Structure.Terms).ToArray() is not [{ Feature: Lagged }];
            _ = found.Exists(link => link.Promise > ActivePromise && IsMoreThanARow(link.Move))
                ? active.Add(cause)
                : active.Remove(cause);
            moves.AddRange(found.Select(link => link.Move));
        }

        return moves;
    }

    /// <summary>Levels and own lags do each other's job so well that no single change leads between them.</summary>
    private IEnumerable<Move> Exchanges(Structure structure, CandidatePanel panel) =>
        structure.Terms[0].Drifts ? structure.OtherAccounts(OwnLag(panel)).Select(other => new Move(other, 0)) : [];
}
