using System.Globalization;

namespace Driftgraph.Data;

/// <summary>
/// Builds a transform from the name a user gives it: steps joined by <c>+</c>, each with an optional <c>:rows</c>.
/// </summary>
internal static class TransformNames
{
    private const int LongestPeriod = 10_080;

    /// <summary>What McCracken and Ng's codes 1 to 7 stand for in FRED-MD and FRED-QD.</summary>
    private static readonly string[] Codes = ["none", "diff", "diff+diff", "log", "logdiff", "logdiff+diff", "growth+diff"];

    private static readonly string[] Names = ["none", "log", "diff", "logdiff", "growth", "yoy", "seasonal"];

    /// <summary>The transform that a code stands for, or null if the text is no code.</summary>
    public static string? OfCode(string text) => text is [>= '1' and <= '7' and var digit] ? Codes[digit - '1'] : null;

    /// <summary>The transform before it has seen any row.</summary>
    /// <exception cref="InputException">
    /// The name is unknown, or needs a number of rows that the frequency does not give.
    /// </exception>
    public static ColumnTransform Parse(string column, string name, Frequency frequency)
    {
        name = OfCode(name) ?? name;
        return new ColumnTransform(column, name, [.. name.Split('+').SelectMany(step => Steps(step.Trim(), frequency))]);
    }

    private static TransformStepData[] Steps(string text, Frequency frequency)
    {
        string[] parts = text.Split(':', 2);
        string name = Names[NameLookup.IndexOf(Names, parts[0], "--transform", "transform")];
        int Rows(int? usual, int least = 1) =>
            parts.Length == 1
                ? usual
                    ?? throw new InputException(
                        $"--transform: the frequency ({frequency}) does not say how many rows '{name}' spans. Write it like {name}:12."
                    )
            : int.TryParse(parts[1], CultureInfo.InvariantCulture, out int rows) && rows >= least && rows <= LongestPeriod ? rows
            : throw new InputException($"--transform: '{text}' needs a number of rows from {least} to {LongestPeriod}.");

        return name switch
        {
            "diff" => [new(Difference.Kind, new double?[Rows(1)])],
            "logdiff" => [new(Logarithm.Kind, []), new(Difference.Kind, new double?[Rows(1)])],
            "growth" => [new(Growth.Kind, new double?[Rows(1)])],
            "yoy" => [new(Growth.PercentKind, new double?[Rows(frequency.RowsPerYear)])],
            "seasonal" => [new(SeasonalAdjustment.Kind, new double?[3 * Rows(frequency.RowsPerSeason, least: 2)])],
            _ when parts.Length > 1 => throw new InputException($"--transform: '{name}' takes no number of rows."),
            "log" => [new(Logarithm.Kind, [])],
            _ => [],
        };
    }
}
