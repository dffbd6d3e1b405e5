using Driftgraph.Files.Results;

namespace Driftgraph.Cli;

/// <summary>A fit's findings, for a reader who has not read the paper.</summary>
internal static class GraphSummary
{
    private const int MostNearMisses = 5;
    private const double NearMiss = 0.2;

    public static void Write(Terminal terminal, CausalGraph graph, CausalModel? model)
    {
        var strengths = model is null ? null : EdgeStrength.OfEach(model);
        string[] Row(EdgeEstimate estimate) =>
            [
                estimate.Edge.Cause,
                estimate.Edge.Effect,
                $"{estimate.Edge.Lag}",
                Figures.Probability(estimate.Probability),
                .. strengths is null ? [] : StrengthCells(strengths[estimate.Edge]),
                (estimate.Drifting ? "drifting" : "constant") + (estimate.DirectionUncertain ? ", direction unclear" : ""),
            ];

        if (graph.Edges.Count > 0)
        {
            string[] strength = strengths is null ? [] : ["Typical", "Range"];
            terminal.Table(["Cause", "Effect", "Lag", "Probability", .. strength, "Strength is"], [.. graph.Edges.Select(Row)]);
        }

        foreach (string note in Notes(graph, strengths is not null))
        {
            terminal.Line(note);
        }
    }

    private static string[] StrengthCells(EdgeStrength strength)
    {
        double size = Math.Max(Math.Abs(strength.Least), Math.Abs(strength.Greatest));
        var (least, greatest) = (Figures.Rounded(strength.Least, size), Figures.Rounded(strength.Greatest, size));
        return [Figures.Rounded(strength.Typical, size), least == greatest ? "" : $"{least} to {greatest}"];
    }

    private static IEnumerable<string> Notes(CausalGraph graph, bool withStrengths)
    {
        if (graph.Edges.All(estimate => estimate.Edge.Cause == estimate.Edge.Effect))
        {
            yield return "No variable was found to cause another.";
        }

        if (graph.Edges.Count > 0)
        {
            yield return "Lag is the delay in rows."
                + (withStrengths ? " Strength is the change in the effect for one unit of the cause." : "");
        }

        if (graph.Edges.Any(estimate => estimate.DirectionUncertain))
        {
            yield return "Where the direction is unclear, the two are related but the data fit the reverse edge too.";
        }

        (string Label, string[] Items)[] lists =
        [
            (
                "Possible but not chosen",
                [
                    .. graph
                        .OtherEdges.Where(other => other.Probability >= NearMiss)
                        .OrderByDescending(other => other.Probability)
                        .Take(MostNearMisses)
                        .Select(other => $"{other.Edge} {Figures.Probability(other.Probability)}"),
                ]
            ),
            ("Noise variance drifts in", [.. graph.Variables.Where(v => v.DriftingVariance).Select(v => v.Name)]),
            ("The level drifts in", [.. graph.Variables.Where(v => v.DriftingLevel).Select(v => v.Name)]),
            ("Noise is not Gaussian in", [.. graph.Variables.Where(v => v.NonGaussian).Select(v => v.Name)]),
        ];
        foreach (var (label, items) in lists.Where(list => list.Items.Length > 0))
        {
            yield return $"{label}: {string.Join(", ", items)}.";
        }

        yield return (graph.Lags == 0 ? "No lags were looked at." : $"Lags up to {graph.Lags} were looked at.")
            + graph.Probabilities switch
            {
                ProbabilityKind.Exact => " Probabilities are summed over every acyclic graph.",
                ProbabilityKind.Approximate => " Probabilities are approximate: there are too many graphs to sum over.",
                _ => " This method gives no probabilities.",
            };
    }
}
