namespace Driftgraph.Files.Results;

/// <summary>Explanations and changes in words, the same in the terminal and on a page.</summary>
internal static class Wording
{
    // As shares of the largest part: another that is worth naming, and a difference so small that the parts have cancelled.
    private const double Rival = 0.4,
        Cancelled = 0.25;

    /// <summary>As in <c>shocks to gdp</c>.</summary>
    public static string InWords(this ExplanationPart part) =>
        part.Kind switch
        {
            PartKind.Shock => $"shocks to {part.Variable}",
            PartKind.Level => $"a shift in the level of {part.Variable}",
            _ when part.Cause == part.Variable => $"a change in how {part.Variable} follows its own past",
            _ => $"a change in the link from {part.Cause} to {part.Variable}",
        };

    /// <summary>The size that sets the precision of an explanation's figures.</summary>
    public static double Yardstick(this Explanation explanation) =>
        explanation.Parts.Select(part => Math.Max(Math.Abs(part.Size.Mean), part.Size.Upper - part.Size.Lower)).Append(0).Max();

    public static string Signed(double value, double yardstick) =>
        Figures.Rounded(value, yardstick) is var text && value > 0 && text.AsSpan().ContainsAnyInRange('1', '9')
            ? $"+{text}"
            : text;

    /// <summary>The start of the sentence that <see cref="Answer"/> ends. A page has its own way of writing dates.</summary>
    public static string When(this Explanation explanation) =>
        explanation.Time is var time && time.Count == 1
            ? $"At {time.Label(0)},"
            : $"From {time.Label(0)} to {time.Label(time.Count - 1)},";

    /// <summary>What happened, and what did most to bring it about.</summary>
    public static string Answer(this Explanation explanation)
    {
        var (parts, gap, yardstick) = (explanation.Parts, explanation.Actual - explanation.Expected, explanation.Yardstick());
        string Figure(double value) => Figures.Rounded(value, yardstick);
        string Named(ExplanationPart part) => $"{part.InWords()} ({Signed(part.Size.Mean, yardstick)})";
        string what =
            $"{explanation.Subject()} {(explanation.Time.Count == 1 ? "was" : "averaged")} {Figure(explanation.Actual)}, "
            + $"where {Figure(explanation.Expected)} was expected.";
        if (parts.Where(part => part.Size.Mean * gap > 0).ToArray() is not [var first, .. var rest])
        {
            return what;
        }

        bool Rivals(ExplanationPart part) => Math.Abs(part.Size.Mean) >= Rival * Math.Abs(first.Size.Mean);
        var against = parts.FirstOrDefault(part => part.Size.Mean * gap < 0);
        if (against is not null && Math.Abs(gap) < Cancelled * Math.Abs(parts[0].Size.Mean))
        {
            return $"{what} The parts nearly cancel: chiefly {Named(first)}, against {Named(against)}.";
        }

        return $"{what} The largest part of the {(gap > 0 ? "excess" : "shortfall")} came from {Named(first)}"
            + (first.Route.Count > 2 ? $", by way of {string.Join(" and ", first.Route.Skip(1).SkipLast(1))}" : "")
            + (rest is [var second, ..] && Rivals(second) ? $", and the next from {Named(second)}." : ".")
            + (first.Size.Lower * first.Size.Upper < 0 ? " The band of the largest includes zero." : "")
            + (against is not null && Rivals(against) ? $" It was offset by {Named(against)}." : "");
    }

    /// <summary>What would have happened with some variables held; null if none was.</summary>
    public static string? WhatIfInWords(this Explanation explanation, ExplainOptions options)
    {
        string Figure(double value) => Figures.Rounded(value, explanation.Yardstick());
        var held = options.Set.Select(set =>
            set.Value is [var only]
                ? FormattableString.Invariant($"{set.Key} held at {only}")
                : $"{set.Key} held to its given path"
        );
        return explanation.WhatIf is var (mean, lower, upper)
            ? $"With {string.Join(", ", held)} and all other shocks as they were, {explanation.Subject()} would have "
                + $"{(explanation.Time.Count == 1 ? "been" : "averaged")} {Figure(mean)}"
                + (Figure(lower) == Figure(upper) ? "." : $" ({Figure(lower)} to {Figure(upper)}).")
            : null;
    }

    /// <summary>The target as it was fitted, as in <c>gdp (logdiff) in recording Spain</c>.</summary>
    private static string Subject(this Explanation explanation) =>
        explanation.Target
        + (explanation.Transform is null ? "" : $" ({explanation.Transform})")
        + (explanation.Recording.Length == 0 ? "" : $" in recording {explanation.Recording}");

    /// <summary>What changed, as in <c>strength of rain -> flow at lag 1</c>.</summary>
    public static string Subject(this Change change) =>
        change.Edge is not { } edge ? $"{change.Kind.ToString().ToLowerInvariant()} of {change.Variable}"
        : edge.Cause == edge.Effect ? $"own lag {edge.Lag} of {edge.Effect}"
        : $"strength of {edge.Cause} -> {edge.Effect}" + (edge.Lag > 0 ? $" at lag {edge.Lag}" : "");
}
