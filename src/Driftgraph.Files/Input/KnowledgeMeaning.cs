namespace Driftgraph.Files.Input;

/// <summary>What a knowledge file's statements say of edges and their lags.</summary>
/// <param name="text">The statements.</param>
/// <param name="tetradLags">Whether a name without a lag stands for lag 0 alone, and not for every lag.</param>
internal sealed class KnowledgeMeaning(KnowledgeText text, bool tetradLags)
{
    public PriorKnowledge Knowledge()
    {
        Dictionary<object, int> lines = [];
        T At<T>(int line, T statement)
            where T : notnull
        {
            lines[statement] = line;
            return statement;
        }

        return new PriorKnowledge
        {
            Tiers = [.. text.Tiers.Values.Select(tier => At(tier.Line, Tier(tier)))],

            // Tetrad lists edges that point back in time as forbidden; they are so anyway.
            Forbidden =
            [
                .. from pair in text.Forbidden.Concat(PairsThatSkipATier())
                let lag = Lag(pair.Cause, pair.Effect)
                where lag is not < 0
                select At(pair.Cause.Line, new ForbiddenEdge(pair.Cause.Name, pair.Effect.Name, lag)),
            ],
            Required =
            [
                .. from pair in text.Required
                select At(pair.Cause.Line, new Edge(pair.Cause.Name, pair.Effect.Name, Lag(pair.Cause, pair.Effect) ?? 0)),
            ],
            Source = text.Source,
            Lines = lines,
        };
    }

    /// <summary>
    /// In a file that has lagged names, the first without a lag whose past is barred from causing something only because the
    /// name is taken for every lag.
    /// </summary>
    public KnowledgeNode? FirstReadOtherwiseByTetrad()
    {
        var tiers = text.Tiers.Values.ToList();
        var nodes = tiers
            .SelectMany(tier => tier.Members)
            .Concat(text.Forbidden.Concat(text.Required).SelectMany(pair => new[] { pair.Cause, pair.Effect }));
        bool Bars(WrittenTier tier, int index) =>
            (tier.ForbidsWithin && tier.Members.Count > 1) || tiers[..index].Exists(earlier => earlier.Members.Exists(IsEffect));
        var barred = tiers
            .Where(Bars)
            .SelectMany(tier => tier.Members)
            .Concat(
                text.Forbidden.Concat(PairsThatSkipATier()).Where(pair => pair.Effect.Lag is null).Select(pair => pair.Cause)
            );
        return nodes.Any(node => node.Lag > 0) ? barred.Where(IsPresentToTetrad).MinBy(node => node.Line) : null;
    }

    private static bool IsEffect(KnowledgeNode node) => node.Lag is null or 0;

    // A star at the end covers a colon and a lag too.
    private static bool IsPresentToTetrad(KnowledgeNode node) => node.Lag is null && !node.Text.EndsWith('*');

    private KnowledgeTier Tier(WrittenTier tier) =>
        new(
            [.. tier.Members.Select(node => tetradLags && IsPresentToTetrad(node) ? $"{node.Text}:0" : node.Text)],
            tier.ForbidsWithin
        );

    /// <summary>Null for every lag.</summary>
    private int? Lag(KnowledgeNode cause, KnowledgeNode effect) =>
        cause.Lag is null && effect.Lag is null && !(tetradLags && IsPresentToTetrad(cause))
            ? null
            : (cause.Lag ?? 0) - (effect.Lag ?? 0);

    /// <summary>The edges that the mark <c>-</c> forbids.</summary>
    private IEnumerable<(KnowledgeNode Cause, KnowledgeNode Effect)> PairsThatSkipATier() =>
        from tier in text.Tiers
        where tier.Value.CausesOnlyNext
        from later in text.Tiers
        where later.Key - tier.Key > 1
        from cause in tier.Value.Members
        from effect in later.Value.Members.Where(IsEffect)
        select (cause, effect with { Text = effect.Name });
}
