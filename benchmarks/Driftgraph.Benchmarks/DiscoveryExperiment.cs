using System.CommandLine;
using System.Globalization;
using Driftgraph.Simulation;
using MathNet.Numerics.Statistics;
using ScottPlot;

namespace Driftgraph.Benchmarks;

/// <summary>The paper's Figure 2: F1 of the estimated graph against the number of rows.</summary>
internal static class DiscoveryExperiment
{
    public static Command Command()
    {
        var design = new PaperDesign();
        var methods = new Option<string[]>("--methods")
        {
            Description = "The estimators to run, if any. The folder keeps the others' results. [default: search saem]",
            Arity = ArgumentArity.ZeroOrMore,
            AllowMultipleArgumentsPerToken = true,
        }.AcceptOnlyFromAmong("search", "saem", "saem-as-published");
        var folder = new Option<string>("--out")
        {
            Description = "The folder for discovery.csv and discovery.svg.",
            DefaultValueFactory = _ => "driftgraph-out",
        };
        Command command = new("discovery", "Rerun the paper's discovery experiment.") { methods, folder };
        Array.ForEach(design.Options, command.Add);
        command.SetAction(parsed =>
        {
            string file = Path.Combine(Directory.CreateDirectory(parsed.GetRequiredValue(folder)).FullName, "discovery.csv");
            string[] chosen = parsed.GetResult(methods) is null ? ["search", "saem"] : parsed.GetValue(methods) ?? [];
            List<Result> results =
            [
                .. (File.Exists(file) ? File.ReadLines(file) : [])
                    .Skip(1)
                    .Select(Result.Parse)
                    .Where(r => !chosen.Contains(r.Method)),
            ];
            foreach (string method in chosen)
            {
                foreach (var (setting, scores) in design.Measure(parsed, 0, (setting, system) => F1(method, setting, system)))
                {
                    results.Add(
                        new Result(
                            method,
                            setting.Process,
                            setting.Rows,
                            scores.Length,
                            scores.Mean(),
                            scores.StandardDeviation() / Math.Sqrt(scores.Length)
                        )
                    );
                    File.WriteAllLines(file, results.Select(result => result.ToString()).Prepend(Result.Header));
                }
            }

            Print(results);
            Draw(results, Path.ChangeExtension(file, "svg"));
        });
        return command;
    }

    /// <summary>The search runs with its defaults. The paper's estimator is told the process, as in the paper.</summary>
    private static double F1(string method, Setting setting, Simulated system)
    {
        var graph = Causal.FindGraph(
            system.Table,
            new FitOptions
            {
                Method = method == "search" ? FitMethod.Search : FitMethod.Saem,
                Saem = new SaemOptions
                {
                    DriftingVariance = setting.DriftingVariance,
                    AsPublished = method == "saem-as-published",
                },
                Threads = 1,
            }
        );
        Edge[] found = [.. graph.Edges.Select(estimate => estimate.Edge).Where(edge => edge.Cause != edge.Effect)];
        return 2.0 * system.Coefficients.Count(truth => found.Contains(truth.Edge)) / (found.Length + system.Coefficients.Length);
    }

    private static void Print(List<Result> results)
    {
        int[] lengths = [.. results.Select(result => result.Rows).Distinct().Order()];
        Markdown.Table(
            ["Method", "What changes", .. lengths.Select(rows => $"{rows:N0} rows")],
            results
                .GroupBy(result => (result.Method, result.Process))
                .Select(line =>
                    (string[])
                        [
                            line.Key.Method,
                            line.Key.Process,
                            .. lengths.Select(rows =>
                                line.FirstOrDefault(result => result.Rows == rows) is { } r ? $"{r.F1:F2} ± {r.Error:F2}" : ""
                            ),
                        ]
                )
        );
    }

    private static void Draw(List<Result> results, string path)
    {
        using var plot = new Plot();
        var palette = new ScottPlot.Palettes.ColorblindFriendly();
        foreach (var (index, method) in results.GroupBy(result => result.Method).Index())
        {
            foreach (var (variant, line) in method.GroupBy(result => result.Process).Index())
            {
                var scatter = plot.Add.Scatter(
                    line.Select(r => (double)r.Rows).ToArray(),
                    line.Select(r => r.F1).ToArray(),
                    palette.GetColor(index + 1)
                );
                (scatter.LegendText, scatter.LineWidth) = ($"{method.Key}: {line.Key} change", 2);
                (scatter.MarkerShape, scatter.MarkerSize) = (
                    variant == 0 ? MarkerShape.FilledCircle : MarkerShape.OpenSquare,
                    10
                );
            }
        }

        plot.XLabel("Rows");
        plot.YLabel("F1 of the graph");
        plot.Axes.SetLimitsY(0, 1);
        plot.ShowLegend(Alignment.LowerRight);
        plot.SaveSvg(path, 640, 400);
    }

    private sealed record Result(string Method, string Process, int Rows, int Runs, double F1, double Error)
    {
        public const string Header = "method,changing,rows,runs,f1,standard_error";

        public static Result Parse(string line)
        {
            string[] cells = line.Split(',');
            double Number(int index) => double.Parse(cells[index], CultureInfo.InvariantCulture);
            return new Result(cells[0], cells[1], (int)Number(2), (int)Number(3), Number(4), Number(5));
        }

        public override string ToString() => $"{Method},{Process},{Rows},{Runs},{F1:F4},{Error:F4}";
    }
}
