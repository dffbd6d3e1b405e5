using Driftgraph.Files.Exports;

namespace Driftgraph.Files.Results;

/// <summary>The CSV files of an explanation.</summary>
internal static class ExplanationTables
{
    public static void Parts(TextWriter writer, Explanation explanation)
    {
        var csv = new CsvWriter(writer);
        csv.Row("variable", "kind", "cause", "mean", "lower", "upper", "route", "direction_uncertain");
        foreach (var part in explanation.Parts)
        {
            csv.Text(part.Variable)
                .Choice(part.Kind)
                .Text(part.Cause ?? "")
                .Estimate(part.Size)
                .Text(string.Join(" -> ", part.Route))
                .Flag(part.DirectionUncertain)
                .EndRow();
        }
    }

    /// <summary>For each row, the target's own paths and then each part.</summary>
    public static void Paths(TextWriter writer, Explanation explanation)
    {
        var csv = new CsvWriter(writer);
        csv.Row("time", "variable", "kind", "cause", "mean", "lower", "upper");
        for (int row = 0; row < explanation.Time.Count; row++)
        {
            void Line(string variable, string kind, string? cause, double mean, double? lower = null, double? upper = null) =>
                csv.Text(explanation.Time.Label(row))
                    .Text(variable)
                    .Text(kind)
                    .Text(cause ?? "")
                    .Number(mean)
                    .Number(lower)
                    .Number(upper)
                    .EndRow();

            Line(explanation.Target, "actual", null, explanation.ActualPath[row]);
            Line(explanation.Target, "expected", null, explanation.ExpectedPath[row]);
            if (explanation.WhatIf is not null && explanation.WhatIfPath[row] is var (mean, lower, upper))
            {
                Line(explanation.Target, "whatIf", null, mean, lower, upper);
            }

            foreach (var part in explanation.Parts)
            {
                Line(part.Variable, Json.JsonWriting.Spelling(part.Kind)!, part.Cause, part.Path[row]);
            }
        }
    }
}
