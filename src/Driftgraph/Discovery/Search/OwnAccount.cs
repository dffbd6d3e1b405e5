using Driftgraph.Discovery.Moves;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// How a variable persists when it has no causes: by its own lags, a wandering level or a trend. Any series that trends alike
/// would explain a trend cheaply, so if that is the best account, every structure keeps it and an edge has to be earned by what
/// happens around it.
/// </summary>
internal sealed class OwnAccount
{
    // A trend over one record turns about this many times. Shrinking it by a factor of e saves a nat on each turn.
    private const double Turns = 4;

    // A like shape earns no more nats than this. A greater gain comes from many turns that agree, which is real evidence.
    private const double MostPenalty = 8;

    // The variance of the trend's innovations; null if the variable has no trend.
    private readonly double? roughness;

    public OwnAccount(MoveContext context, Feature? ownLag, Feature[] memory, StructurePrior prior)
    {
        var scorer = context.Scorer;
        var (data, plain) = (context.Data, scorer.Score(context.Kept));
        bool isPersistent = data.Persistence(context.Effect) > 2.5 / Math.Sqrt(data.Rows);
        ScoredStructure[] accounts =
        [
            plain,
            .. (isPersistent ? context.Kept.OtherAccounts(ownLag) : []).Select(own => scorer.Score(own, plain)),
        ];
        ScoredStructure Best() => accounts.MaxBy(account => prior.Weigh(account, context.Effect))!;

        // A trend also stands in for a longer memory, so it has to win again beside one.
        if (Best() is { Structure.Terms: [{ IsSmooth: true }, ..] } trending && memory.Length > 0)
        {
            var longer = trending.Structure.With(memory, TermKind.Mean);
            accounts =
            [
                .. accounts,
                .. new[] { longer, longer.With(Feature.Level, TermKind.Mean) }
                    .Except(accounts.Select(account => account.Structure))
                    .Select(each => scorer.Score(each, trending)),
            ];
        }

        var best = Best();
        roughness = best.Structure.Terms[0].IsSmooth ? Roughness(best.Mechanism) : null;
        Starts = Array.FindAll(accounts, account => Admits(account.Structure));
    }

    /// <summary>The structures from which a search begins.</summary>
    public ScoredStructure[] Starts { get; }

    public bool Admits(Structure structure) => roughness is null || structure.Terms[0].IsSmooth;

    /// <summary>The nats that a structure gains merely because other variables make its trend smaller.</summary>
    public double SharedTrendPenalty(ScoredStructure scored) =>
        roughness is { } alone
        && scored.Mechanism is var mechanism
        && Array.Exists(mechanism.Terms, term => term.Feature.HasCause && term.Feature.Variable != mechanism.Effect)
            ? Math.Clamp(Turns * Math.Log(alone / Roughness(mechanism)) / 2, 0, MostPenalty)
            : 0;

    private static double Roughness(Mechanism trending) => trending.Terms[0].Drift!.InnovationVariance;
}
