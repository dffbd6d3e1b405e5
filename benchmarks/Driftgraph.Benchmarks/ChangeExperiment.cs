using System.CommandLine;
using System.Globalization;
using Driftgraph.Numerics;
using Driftgraph.Paths;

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
        var replicates = new Replicates(100);
        var command = replicates.Command("changes", "Date the switches of simulated links.");
        command.SetAction(parsed =>
        {
            var runs = replicates.Measure(parsed, Run);
            Switch[] all = [.. runs.SelectMany(run => run.Switches)];
            static string[] Line(string name, Switch[] own)
            {
                var dated = Array.FindAll(own, each => each.Found is not null);
                return
                [
                    name,
                    $"{own.Length}",
                    Markdown.Share(own, each => each.Found is not null),
                    Markdown.Share(own, each => Math.Abs(each.ByOracle - each.Row) <= Near),
                    Markdown.Share(dated, each => each.Found!.Abrupt),
                    Markdown.Share(dated, each => Row(each.Found!.Earliest) <= each.Row && each.Row <= Row(each.Found.Latest)),
                ];
            }

            Markdown.Table(
                [
                    "A link",
                    "Clear switches",
                    $"Dated within {Near} rows",
                    "By the oracle",
                    "Of those dated, abrupt",
                    "Range holds the date",
                ],
                [
                    Line("Goes off or on", Array.FindAll(all, each => !each.Reverses)),
                    Line("Changes sign", Array.FindAll(all, each => each.Reverses)),
                    Line("Both", all),
                ]
            );
            Console.WriteLine($"Constant systems with a change: {runs.Count(run => run.IsFalse)} of {runs.Length}.");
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
        double Added(RandomSystem.Link link, int row) =>
            switching.TryGetValue(link, out var own) ? -(own.Dates.Count(date => date <= row) % 2) * own.Loss * link.Strength : 0;
        var (table, options) = (system.Table(Added), new FitOptions { Threads = 1 });
        var changes = Causal.Fit(table, options).Changes;
        var switches =
            from entry in switching
            let link = entry.Key
            from date in entry.Value.Dates
            where entry.Value.Dates.Append(0).Append(Rows).Count(other => Math.Abs(other - date) < Apart) == 1
            let edge = new Edge($"x{link.Cause}", $"x{link.Effect}", link.Lag)
            select new Switch(
                date,
                Reverses: entry.Value.Loss == 2,
                changes.FirstOrDefault(change => change.Edge == edge && Math.Abs(Row(change.Time) - date) <= Near),
                OraclesDate(system, table, link, date, Added(link, date) - Added(link, date - 1))
            );
        return ([.. switches], Causal.Fit(system.Table(), options).Changes.Count > 0);
    }

    /// <summary>The posterior median for one who knows every coefficient, the size of the jump, and its date to within 50 rows.</summary>
    private static int OraclesDate(RandomSystem system, SeriesTable table, RandomSystem.Link link, int date, double jump)
    {
        const int Reach = 50;
        double[] logs = new double[(2 * Reach) + 1];
        for (int k = 1, row = date - Reach; k < logs.Length; k++, row++)
        {
            // Each later date takes one more row as coming before the jump.
            double moved = jump * table.Column(link.Cause)[row - link.Lag],
                error = system.Noise(link.Effect, row) + (row >= date ? moved : 0);
            logs[k] = logs[k - 1] + (0.5 * (Math.Pow(error - moved, 2) - (error * error)));
        }

        return new DatePosterior(date - Reach, logs).Quantile(0.5);
    }

    private sealed record Switch(int Row, bool Reverses, Change? Found, int ByOracle);
}
