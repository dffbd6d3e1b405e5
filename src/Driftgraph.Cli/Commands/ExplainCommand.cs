using System.CommandLine;
using Driftgraph.Files;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph explain</c>: why a variable departed from what was expected, and what if.</summary>
internal static class ExplainCommand
{
    private const string Page = "explanation.html",
        Parts = "parts.csv",
        Paths = "part-paths.csv";
    private const int MostParts = 10,
        MostWhatIfRows = 24;

    public static Command Create(Terminal terminal)
    {
        var (model, level, recording, seed, threads, json) = (Model(), Level(), Recording(), Seed(), Threads(), Json());
        var input = new InputOptions();
        var target = new Option<string>("--target")
        {
            Description = "The variable to explain.",
            HelpName = "NAME",
            Required = true,
        };
        var from = new Option<string>("--from")
        {
            Description = "Where the period begins. What was expected before it is the yardstick.",
            HelpName = "DATE|ROW",
            Required = true,
        };
        var to = new Option<string?>("--to") { Description = "Where it ends. [default: the last row]", HelpName = "DATE|ROW" };
        var set = new Option<string[]>("--set")
        {
            Description = "Also show the target had a variable been held at these values; the last holds on. May be repeated.",
            HelpName = "NAME=V1,V2,...",
        };
        var folder = new Option<string?>("--out")
        {
            Description = $"Write {Page}, {Parts} and {Paths} to a folder.",
            HelpName = "DIR",
        };
        var command = new Command(
            "explain",
            "Split a variable's move over a period into shocks, changed links and shifted levels."
        )
        {
            model,
            target,
            from,
            to,
            set,
            folder,
            level,
            recording,
            seed,
            threads,
            json,
        };
        input.AddTo(command);
        input.HideThoseSettledByModel();
        command.SetAction(parsed =>
        {
            var options = new ExplainOptions(parsed.GetRequiredValue(target), parsed.GetRequiredValue(from))
            {
                To = parsed.GetValue(to),
                Set = ScenarioFlags.Typed(parsed, set),
                Level = parsed.GetValue(level),
                Recording = parsed.GetValue(recording),
                Seed = parsed.GetValue(seed),
                Threads = parsed.GetValue(threads),
            };
            string? place = parsed.GetValue(folder);
            if (place is not null)
            {
                input.RequireRoom(parsed, place, [Page, Parts, Paths]);
            }

            var fitted = ModelFile.Load(parsed.GetRequiredValue(model));
            var end = fitted.EndOf(fitted.Fitted.Recordings[fitted.Fitted.RecordingIndex(options.Recording)]);
            var table = input.ReadNewRows(parsed, terminal, end, out var readingWarnings, mayOverlap: true);
            var explanation = fitted.Explain(table, options, terminal.Cancellation);
            if (place is not null)
            {
                using var files = new StagedFiles(terminal.Cancellation);
                var reports = new Reports(parsed, input.Paths(parsed), readingWarnings);
                files.Add(Path.Combine(place, Page), reports.OfExplanation(fitted, options, explanation));
                files.AddText(Path.Combine(place, Parts), writer => ExplanationTables.Parts(writer, explanation));
                files.AddText(Path.Combine(place, Paths), writer => ExplanationTables.Paths(writer, explanation));
                files.Commit();
            }

            if (parsed.GetValue(json))
            {
                var warned = explanation with { Warnings = [.. readingWarnings, .. explanation.Warnings] };
                terminal.Json(writer => ExplanationJson.Write(writer, warned, options.Level));
            }
            else
            {
                WriteParts(terminal, explanation, options);
                WriteWhatIf(terminal, explanation, options);
            }

            terminal.Warn(explanation.Warnings);
            if (place is not null)
            {
                terminal.Note($"Wrote {Page}, {Parts} and {Paths} to '{place}'.");
            }
        });
        return command;
    }

    private static void WriteParts(Terminal terminal, Explanation explanation, ExplainOptions options)
    {
        string Figure(double value) => Wording.Signed(value, explanation.Yardstick());
        ExplanationPart[] rest = [.. explanation.Parts.Skip(MostParts)];
        terminal.Line($"{explanation.When()} {explanation.Answer()}");
        terminal.Line();
        terminal.Table(
            ["Part", "Mean", "Lower", "Upper", "Route"],
            [
                .. explanation
                    .Parts.Take(MostParts)
                    .Select(part =>
                        new[]
                        {
                            part.InWords(),
                            Figure(part.Size.Mean),
                            Figure(part.Size.Lower),
                            Figure(part.Size.Upper),
                            string.Join(" -> ", part.Route) + (part.DirectionUncertain ? " (direction unclear)" : ""),
                        }
                    ),
                .. rest.Length > 0
                    ?
                    [
                        [$"{rest.Length} smaller", Figure(rest.Sum(part => part.Size.Mean)), "", "", ""],
                    ]
                    : Array.Empty<string[]>(),
                ["in all", Figure(explanation.Actual - explanation.Expected), "", "", ""],
            ]
        );
        terminal.Line($"Lower and upper bound a {Figures.Percent(options.Level)} band, taking the graph as right.");
    }

    private static void WriteWhatIf(Terminal terminal, Explanation explanation, ExplainOptions options)
    {
        if (explanation.WhatIfInWords(options) is not { } sentence)
        {
            return;
        }

        terminal.Line();
        terminal.Line(sentence);
        if (explanation.Time.Count > MostWhatIfRows)
        {
            terminal.Line("--out or --json gives it row by row.");
            return;
        }

        string Figure(double value) => Figures.Rounded(value, explanation.Yardstick());
        terminal.Table(
            ["Time", "Actual", "What if", "Lower", "Upper"],
            explanation.WhatIfPath.Select(
                (value, row) =>
                    (string[])
                        [
                            explanation.Time.Label(row),
                            .. new[] { explanation.ActualPath[row], value.Mean, value.Lower, value.Upper }.Select(Figure),
                        ]
            )
        );
    }
}
