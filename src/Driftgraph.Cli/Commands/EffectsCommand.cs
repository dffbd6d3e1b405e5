using System.CommandLine;
using System.Text.Json;
using Driftgraph.Files;
using Driftgraph.Files.Exports;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph effects</c>: direct and total effects and impulse responses at a date.</summary>
internal static class EffectsCommand
{
    // Smaller shares of variance are left to the JSON.
    private const double LeastShare = 0.01;

    public static Command Create(Terminal terminal)
    {
        var (model, level, recording, seed, threads, json) = (Model(), Level(), Recording(), Seed(), Threads(), Json());
        var at = new Option<string?>("--at")
        {
            Description = "The date or row whose strengths apply. [default: the last]",
            HelpName = "DATE|ROW",
        };
        var horizon = Whole("--horizon", "How many rows to follow each response for.", new EffectOptions().Horizon);
        var cause = new Option<string?>("--cause")
        {
            Description = "Consider only this cause, and list its responses step by step.",
            HelpName = "NAME",
        };
        var command = new Command("effects", "Show direct and total effects, impulse responses and shares of variance at a date.")
        {
            model,
            at,
            horizon,
            cause,
            level,
            recording,
            seed,
            threads,
            json,
        };
        command.SetAction(parsed =>
        {
            var options = new EffectOptions
            {
                At = parsed.GetValue(at),
                Horizon = parsed.GetValue(horizon),
                Cause = parsed.GetValue(cause),
                Level = parsed.GetValue(level),
                Recording = parsed.GetValue(recording),
                Seed = parsed.GetValue(seed),
                Threads = parsed.GetValue(threads),
            };
            var loaded = ModelFile.Load(parsed.GetRequiredValue(model));
            var effects = loaded.Effects(options, terminal.Cancellation);
            var edges = loaded.Graph.Edges.ToLookup(estimate => estimate.Edge);
            EdgeEstimate EdgeOf(DirectEffect direct) => edges[direct.Edge].First();
            if (parsed.GetValue(json))
            {
                terminal.Json(writer => WriteJson(writer, effects, EdgeOf, options));
            }
            else
            {
                WriteText(terminal, effects, EdgeOf, options);
            }

            terminal.Warn(effects.Warnings);
        });
        return command;
    }

    private static void WriteText(
        Terminal terminal,
        Effects effects,
        Func<DirectEffect, EdgeEstimate> edgeOf,
        EffectOptions options
    )
    {
        void Section(string title, string[] keys, IEnumerable<(string[] Keys, Estimate Value)> entries)
        {
            string[][] rows = [.. entries.Select(entry => (string[])[.. entry.Keys, .. Figures.Cells(entry.Value)])];
            terminal.Line(rows.Length > 0 ? $"{title}:" : $"{title}: none.");
            if (rows.Length > 0)
            {
                terminal.Table([.. keys, "Mean", "Lower", "Upper"], rows);
            }
        }

        Section(
            $"Direct effects of one unit of the cause at {effects.Time}",
            ["Cause", "Effect", "Lag"],
            effects.Direct.Select(direct =>
                (new[] { direct.Edge.Cause, direct.Edge.Effect, Delay.Of(edgeOf(direct)) }, direct.Strength)
            )
        );
        Section(
            $"Total effects along all paths, summed over that row and the next {options.Horizon}",
            ["Cause", "Effect"],
            effects
                .Responses.Where(response => response.Cause != response.Effect)
                .Select(response => (new[] { response.Cause, response.Effect }, response.Total))
        );
        if (options.Cause is not null)
        {
            Section(
                "Responses to a shock of one unit",
                ["Cause", "Effect", "Step"],
                effects.Responses.SelectMany(response =>
                    response.Steps.Select((value, step) => (new[] { response.Cause, response.Effect, $"{step}" }, value))
                )
            );
        }

        terminal.Line($"Shares of forecast variance, over that row and the next {options.Horizon}, that are due to each shock:");
        terminal.Table(
            ["Effect", "Shock to", "Share", "Lower", "Upper"],
            effects
                .VarianceShares.Where(share => share.Share.Mean >= LeastShare || share.Cause == share.Effect)
                .GroupBy(share => share.Effect)
                .SelectMany(own => own.OrderByDescending(share => share.Share.Mean))
                .Select(share =>
                    (string[])
                        [
                            share.Effect,
                            share.Cause,
                            .. new[] { share.Share.Mean, share.Share.Lower, share.Share.Upper }.Select(value =>
                                Figures.Percent(Math.Round(value, 2))
                            ),
                        ]
                )
        );
        terminal.Line(
            $"Lower and upper bound a {Figures.Percent(options.Level)} band."
                + (
                    effects.Direct.Any(direct => edgeOf(direct).LastLag > direct.Edge.Lag)
                        ? " A range of lags has their sum."
                        : ""
                )
                + (options.Cause is null ? " --cause or --json gives responses step by step." : "")
        );
        int slowest = effects.Direct.Select(edgeOf).Max(estimate => (int?)estimate.LastLag) ?? 0;
        if (slowest > options.Horizon)
        {
            terminal.Line($"Some edges act up to lag {slowest}, beyond the totals. Raise --horizon to take them in.");
        }
    }

    private static void WriteJson(
        Utf8JsonWriter json,
        Effects effects,
        Func<DirectEffect, EdgeEstimate> edgeOf,
        EffectOptions options
    )
    {
        void WritePair(ImpulseResponse response)
        {
            json.WriteString("cause", response.Cause);
            json.WriteString("effect", response.Effect);
        }

        json.WriteString("time", effects.Time);
        json.WriteNumber("level", options.Level);
        json.WriteStrings("warnings", effects.Warnings);
        json.WriteObjects("direct", effects.Direct, direct =>
        {
            json.WriteEdge(direct.Edge);
            json.WriteNumber("lastLag", edgeOf(direct).LastLag);
            json.WriteEstimate(direct.Strength);
        });
        json.WriteObjects("total", effects.Responses, response =>
        {
            WritePair(response);
            json.WriteEstimate(response.Total);
        });
        json.WriteObjects("varianceShares", effects.VarianceShares, share =>
        {
            json.WriteString("cause", share.Cause);
            json.WriteString("effect", share.Effect);
            json.WriteEstimate(share.Share);
        });
        json.WriteObjects(
            "responses",
            effects.Responses.SelectMany(response => response.Steps.Select((value, step) => (response, step, value))),
            entry =>
            {
                WritePair(entry.response);
                json.WriteNumber("step", entry.step);
                json.WriteEstimate(entry.value);
            }
        );
    }
}
