using Driftgraph.Discovery.Moves;
using Driftgraph.Discovery.Seasons;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>What a search may find, and how hard it tries.</summary>
internal sealed record SearchRules(EdgeMask Mask, LagLimit Lags)
{
    /// <summary>By variable, terms that all its structures keep besides any that the mask requires; null for none.</summary>
    public Structure[]? Kept { get; init; }

    /// <summary>The kinds of feature that whole links are made of.</summary>
    public FeatureKind[] Kinds { get; init; } = FeatureKinds.All;

    /// <summary>Whether all noise is to be Gaussian, with a constant variance.</summary>
    public bool PlainNoise { get; init; }

    /// <summary>See <see cref="Accounts.Blur.EdgePenalty"/>.</summary>
    public double EdgePenalty { get; init; }

    /// <summary>The size of each variable's <see cref="WorkBudget"/>.</summary>
    public double Budget { get; init; } = WorkBudget.Usual;

    /// <summary>Whether the graph only prepares another search, so that nothing need be checked once the budget is spent.</summary>
    public bool IsSketch { get; init; }

    /// <summary>By variable, a structure to begin from and a scored one whose numbers suit it; null to begin from nothing.</summary>
    public (Structure Structure, ScoredStructure? Near)[]? Start { get; init; }

    /// <summary>The rules that a user's options give, with each variable's seasons kept.</summary>
    public static SearchRules Of(FitOptions options, EdgeMask mask, StandardisedData data, Workers workers) =>
        new(mask, LagLimit.Of(options.Lags, options.Knowledge.LongestRequiredLag, data))
        {
            Kept = SeasonChoice.For(data, options.Seasons, workers),
            Kinds = Array.FindAll(FeatureKinds.All, kind =>
                (kind != Bend.Type || options.Bends) && (kind != Spread.Type || options.Spreads)
            ),
        };

    /// <summary>The rules for a graph that only prepares another search.</summary>
    public SearchRules Sketch() => this with { Budget = Budget / 4, IsSketch = true };

    /// <summary>
    /// The rules for a search that follows another. If that was hard work, this one goes on from its graph or from a guess, with
    /// half the budget. Otherwise it can afford to begin again, and owes nothing to the other's mistakes.
    /// </summary>
    public SearchRules After(SearchResult earlier, Structure[]? guess = null) =>
        !earlier.WasHard
            ? this
            : this with
            {
                Budget = Budget / 2,
                Start =
                [
                    .. (guess ?? earlier.Chosen.Select(scored => scored.Structure)).Select(
                        (own, v) => (own, earlier.Chosen.ElementAtOrDefault(v))
                    ),
                ],
            };

    /// <summary>What these rules leave to the moves of one variable.</summary>
    public MoveContext For(ColumnStore columns, int effect, Workers workers)
    {
        var data = columns.Data;
        var kept = Enumerable
            .Range(0, Lags.LongestRequired + 1)
            .SelectMany(lag => Enumerable.Range(0, data.Variables).Select(cause => new Lagged(cause, lag)))
            .Where(row => Mask.Requires(row, effect))
            .Aggregate(Kept?[effect] ?? Structure.Plain, (structure, row) => structure.With(row, TermKind.Mean));
        return new MoveContext(columns, effect, Mask, kept, workers with { Threads = 1 })
        {
            PlainNoise = PlainNoise || effect >= data.Observed || !data.ReadingOf(effect).ShowsNoise,
        };
    }
}
