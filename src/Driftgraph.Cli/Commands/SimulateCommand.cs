using System.CommandLine;
using Driftgraph.Files.Exports;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph simulate</c>: data from the paper's generating processes, with the truth behind them.</summary>
internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var (defaults, orders, folder, seed, json) = (new SimulationOptions(), new OrderFlags(), Out(), Seed(), Json());
        var variables = Whole("--variables", "The number of variables.", defaults.Variables);
        var rows = Whole("--rows", "The number of rows.", defaults.Rows);
        var probability = Number("--edge-probability", "The chance of an edge between two variables.", defaults.EdgeProbability);
        var driftingVariance = new Option<bool>("--drifting-variance")
        {
            Description = "Let noise variances change too: the paper's second process.",
        };
        var lags = Whole(
            "--lags",
            "The longest lag of a lagged edge. Above 0, each variable also follows its own last row.",
            defaults.Lags
        );
        var command = new Command("simulate", "Simulate a random system as the paper does, and write the data and the truth.")
        {
            folder,
            variables,
            rows,
            probability,
            driftingVariance,
            lags,
            seed,
            json,
        };
        Array.ForEach(orders.All, command.Add);
        command.SetAction(parsed =>
        {
            StagedFiles.RequireWritable(parsed.GetRequiredValue(folder));
            var system = Causal.Simulate(
                new SimulationOptions
                {
                    Variables = parsed.GetValue(variables),
                    Rows = parsed.GetValue(rows),
                    EdgeProbability = parsed.GetValue(probability),
                    DriftingVariance = parsed.GetValue(driftingVariance),
                    Lags = parsed.GetValue(lags),
                    Orders = orders.Bind(parsed),
                    Seed = parsed.GetValue(seed),
                }
            );
            Write(system, parsed.GetRequiredValue(folder), terminal.Cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(writer =>
                {
                    writer.WriteNumber("rows", system.Table.Rows);
                    writer.WriteStrings("variables", system.Table.Names);
                    writer.WriteObjects("edges", system.Edges, writer.WriteEdge);
                });
            }
            else
            {
                terminal.Line($"True edges: {string.Join(", ", system.Edges.Select(edge => $"{edge}").DefaultIfEmpty("none"))}.");
            }

            terminal.Note(
                $"Wrote data.csv, true-edges.csv, true-coefficients.csv and true-volatility.csv to '{parsed.GetRequiredValue(folder)}'."
            );
        });
        return command;
    }

    private static void Write(SimulatedSystem system, string folder, CancellationToken cancellation)
    {
        var (table, edges) = (system.Table, system.Edges);
        using var files = new StagedFiles(cancellation);
        void Add(string name, Action<TextWriter> write) => files.AddText(Path.Combine(folder, name), write);

        Add("data.csv", writer =>
            ResultTables.Columns(writer, table.Names, [.. table.Names.Select((_, v) => table.Column(v).ToArray())])
        );
        Add("true-coefficients.csv", writer =>
            ResultTables.Columns(writer, edges.Select(edge => $"{edge}"), [.. edges.Select(edge => system.Coefficients[edge])])
        );
        Add("true-volatility.csv", writer =>
            ResultTables.Columns(writer, table.Names, [.. table.Names.Select(name => system.Volatilities[name])])
        );
        Add("true-edges.csv", writer =>
        {
            var csv = new CsvWriter(writer);
            csv.Row("cause", "effect", "lag");
            foreach (var edge in edges)
            {
                csv.Edge(edge).EndRow();
            }
        });
        files.Commit();
    }
}
