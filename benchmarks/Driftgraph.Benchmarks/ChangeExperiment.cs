using System.CommandLine;
using System.Globalization;
using Driftgraph.Numerics;

namespace Driftgraph.Benchmarks;

/// <summary>
/// The dates of changes. Each system is fitted twice: as it is, and with half of its links switching off, on or over at one to three
/// dates. A switch is clear if it is at least 60 rows from the next and from the ends.
/// </summary>
internal static class ChangeExperiment
{
    private const int Rows = 800,
        Apart = 60,
        Near = 10;

    public static Command Command()
    {
        var systems = new Option<int>("--systems") { DefaultValueFactory = _ => 40 };
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
        var command = new Command("changes", "Date the switches of simulated links.") { systems, seed };
        command.SetAction(parsed =>
        {
            var runs = Workers
                .Of(null, CancellationToken.None)
                .Map(parsed.GetValue(systems), k => Run(new RandomStream(parsed.GetValue(seed), RandomPurpose.Simulation, k)));
            Switch[] all = [.. runs.SelectMany(run => run.Switches)],
                dated = Array.FindAll(all, each => each.Found is not null);
            Markdown.Table(
                [
                    "Clear switches",
                    $"Dated within {Near} rows",
                    "Of those, abrupt",
                    "Range holds the date",
                    "Constant systems with a change",
                ],
                [
                    [
                        $"{all.Length}",
                        Markdown.Share(all, each => each.Found is not null),
                        Markdown.Share(dated, each => each.Found!.Abrupt),
                        Markdown.Share(dated, each =>
                            Row(each.Found!.Earliest) <= each.Row && each.Row <= Row(each.Found.Latest)
                        ),
                        $"{runs.Count(run => run.IsFalse)} of {runs.Length}",
                    ],
                ]
            );
        });
        return command;
    }

    private static int Row(string label) => int.Parse(label, CultureInfo.InvariantCulture) - 1;

    private static (Switch[] Switches, bool IsFalse) Run(RandomStream random)
    {
        var system = new RandomSystem(5, Rows, random);
        int[] Dates() => [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(Rows)).Order()];
        var switching = system
            .Links.Where((_, k) => k % 2 == 0)
            .ToDictionary(link => link, _ => (Dates: Dates(), Loss: random.Next(1, 3)));
        var options = new FitOptions { Threads = 1 };
        var changes = Causal
            .Fit(
                system.Table(
                    (link, row) =>
                        switching.TryGetValue(link, out var own)
                            ? -(own.Dates.Count(date => date <= row) % 2) * own.Loss * link.Strength
                            : 0
                ),
                options
            )
            .Changes;
        var switches =
            from entry in switching
            from date in entry.Value.Dates
            where entry.Value.Dates.Append(0).Append(Rows).Count(other => Math.Abs(other - date) < Apart) == 1
            let edge = new Edge($"x{entry.Key.Cause}", $"x{entry.Key.Effect}", entry.Key.Lag)
            select new Switch(
                date,
                changes.FirstOrDefault(change => change.Edge == edge && Math.Abs(Row(change.Time) - date) <= Near)
            );
        return ([.. switches], Causal.Fit(system.Table(), options).Changes.Count > 0);
    }

    private sealed record Switch(int Row, Change? Found);
}
