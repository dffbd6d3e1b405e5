using Driftgraph.Files.Exports;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli;

/// <summary>A fit's findings, for a reader who has not read the paper.</summary>
/// <param name="terminal">Where they go.</param>
/// <param name="graph">The graph.</param>
/// <param name="model">Its model; without one there are no strengths.</param>
internal sealed class GraphSummary(Terminal terminal, CausalGraph graph, CausalModel? model)
{
    private const int MostLinks = 25,
        MostPairs = 8,
        MostChanges = 5,
        MostNearMisses = 5;
    private const double NearMiss = 0.2;
    private const string Unclear = "unclear";

    private readonly LinkEstimate[] links = graph.DirectedLinks();

    /// <summary>A row for each link, the surest first and then the strongest, as far as a screen holds them.</summary>
    public void WriteLinks()
    {
        var nets = model is null ? null : StrengthRange.OfLinks(model);
        LinkEstimate[] chosen =
        [
            .. links
                .OrderByDescending(link => link.Probability > 0.99 ? 1 : link.Probability)
                .ThenByDescending(link => nets?[link].Size * Deviation(link.Cause) / Deviation(link.Effect)),
        ];
        Table(
            ["Cause", "Effect", "Delay", "Probability", "Net effect", "Range", "Nature", "Direction"],
            chosen.Take(MostLinks),
            link =>
                [
                    link.Cause,
                    link.Effect,
                    Delay.Of(link),
                    Figures.Probability(link.Probability),
                    .. StrengthCells(nets?[link]),
                    Nature(link.Drifting, link.Bent),
                    link.DirectionUncertain ? Unclear : link.Basis?.InWords() ?? "",
                ]
        );
        if (chosen.Length > MostLinks)
        {
            terminal.Line($"These are the first {MostLinks} of {chosen.Length} links. {FitFolder.Links} has them all.");
        }

        if (chosen.Length > 0)
        {
            terminal.Line(
                "Delay is in rows."
                    + (model is null ? "" : " Net effect is the typical change for one unit of the cause, summed over the delay.")
                    + (chosen.Any(link => link.Basis is not null) ? " Direction says what tells the link from its reverse." : "")
            );
        }

        WriteNotes(chosen.Take(MostLinks).Any(link => link.DirectionUncertain));
        if (graph.Edges.Count > chosen.Length)
        {
            terminal.Line("--edges lists each lag of a link, and each variable's own lags.");
        }
    }

    /// <summary>A row for every edge, own lags included.</summary>
    public void WriteEdges()
    {
        var strengths = model is null ? null : StrengthRange.OfEdges(model);
        Table(["Cause", "Effect", "Lag", "Probability", "Typical", "Range", "Nature", "Direction"], graph.Edges, estimate =>
            [
                estimate.Edge.Cause,
                estimate.Edge.Effect,
                Delay.Of(estimate),
                Figures.Probability(estimate.Probability),
                .. StrengthCells(strengths?[estimate.Edge]),
                Nature(estimate.Drifting, estimate.Bent),
                estimate.DirectionUncertain ? Unclear : "",
            ]
        );
        if (graph.Edges.Count > 0)
        {
            terminal.Line(
                "Lag is the delay in rows."
                    + (model is null ? "" : " Strength is the change for one unit of the cause, summed over a range of lags.")
            );
        }

        WriteNotes(graph.Edges.Any(estimate => estimate.DirectionUncertain));
    }

    private static string Nature(bool drifting, bool bent) =>
        (drifting, bent) switch
        {
            (true, true) => "drifting, bent",
            (true, false) => "drifting",
            (false, true) => "bent",
            (false, false) => "constant",
        };

    private static string[] StrengthCells(StrengthRange? strength)
    {
        if (strength is not var (typical, least, greatest, size))
        {
            return ["", ""];
        }

        // Under a log scale the extremes can dwarf the typical value, so they do not set the precision.
        var (from, to) = (Figures.Rounded(least, size), Figures.Rounded(greatest, size));
        return [Figures.Rounded(typical, size), from == to ? "" : $"{from} to {to}"];
    }

    private double? Deviation(string variable) => model?.Fitted.DeviationOf(variable, model.Fitted.Recordings[^1]);

    private void Table<T>(string[] headings, IEnumerable<T> items, Func<T, string[]> cells, string spare = "Range")
    {
        string[][] rows = [.. items.Select(cells)];
        if (rows.Length > 0)
        {
            terminal.Table(headings, rows, spare);
        }
    }

    private void WritePairs()
    {
        var surest = graph.Associations.OrderByDescending(pair => pair.Probability).Take(MostPairs);
        Table(["Move together", "Probability", "Why there is no arrow"], surest, pair =>
            [$"{pair.First} and {pair.Second}", Figures.Probability(pair.Probability), pair.Kind.InWords()]
        );
        if (graph.Associations.Count > MostPairs)
        {
            terminal.Line(
                $"These are the first {MostPairs} of {graph.Associations.Count} pairs. {FitFolder.Associations} has them all."
            );
        }
    }

    private void WriteChanges(IReadOnlyList<Change> changes)
    {
        Table(
            ["Change in", "At", "Within", "Before", "After", "Nature"],
            changes.Take(MostChanges),
            change =>
                [
                    change.Subject() + (change.Recording.Length > 0 ? $" in '{change.Recording}'" : ""),
                    change.Time,
                    change.Earliest == change.Latest ? "" : $"{change.Earliest} to {change.Latest}",
                    Figures.Rounded(change.Before, change.After - change.Before),
                    Figures.Rounded(change.After, change.After - change.Before),
                    change.Abrupt ? "abrupt" : "gradual",
                ],
            spare: "Within"
        );
        if (changes.Count > MostChanges)
        {
            terminal.Line($"These are the largest {MostChanges} of {changes.Count} changes. {FitFolder.Changes} has them all.");
        }
    }

    private void WriteNotes(bool anyUnclear)
    {
        WritePairs();
        WriteChanges(model?.Changes ?? []);
        foreach (string note in SharedNotes.Of(graph).Concat(LinkNotes(anyUnclear)).Concat(VariableNotes.Of(graph)))
        {
            terminal.Line(note);
        }

        terminal.Line(
            (graph.Lags == 0 ? "No lags were looked at." : $"Lags up to {graph.Lags} were looked at.")
                + graph.Probabilities switch
                {
                    ProbabilityKind.Exact => " Probabilities are summed over every acyclic graph.",
                    ProbabilityKind.Approximate => " Probabilities are approximate: there are too many graphs to sum over.",
                    _ => " This method gives no probabilities.",
                }
        );
    }

    private IEnumerable<string> LinkNotes(bool anyUnclear)
    {
        if (links.Length == 0)
        {
            yield return graph.Associations.Count == 0
                ? "No variable was found to cause another."
                : "No link has a firm direction.";
        }
        else if (model is not null && links.Any(link => model.Fitted.DependsOnValues(link.Cause, link.Effect)))
        {
            yield return "Under a scale, a bend or a bound, a strength varies with the values, even without drift.";
        }

        if (anyUnclear)
        {
            yield return "Where the direction is unclear, the two are related but the data fit the reverse link too.";
        }

        var pairs = graph.Pairs();
        string[] nearMisses =
        [
            .. graph
                .Links.Where(link => !link.Chosen && link.Probability >= NearMiss && !pairs.Contains((link.Cause, link.Effect)))
                .Select(link => $"{link} {Figures.Probability(link.Probability)}"),
        ];
        if (nearMisses.Length > 0)
        {
            yield return $"Possible but not chosen: {TextLayout.Listed(nearMisses, MostNearMisses)}.";
        }
    }
}
