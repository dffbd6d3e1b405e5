using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.RegularExpressions;
using Driftgraph.Report;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Report;

/// <summary>Makes pages, and reads the results that they carry.</summary>
internal static partial class Pages
{
    private static readonly Lazy<(CausalModel, SeriesTable)> SignChange = new(() =>
    {
        var random = Systems.Random(1);
        double[] push = [.. Enumerable.Range(0, 240).Select(_ => random.NextNormal())];
        double[] answer = [.. push.Select((value, row) => ((row < 120 ? 1 : -1) * value) + (0.3 * random.NextNormal()))];
        var months = TimeAxis.Dated([.. push.Select((_, row) => new DateTime(2000, 1, 1).AddMonths(row))]);
        var table = new SeriesTable(["push", "answer"], [push, answer], months);
        var knowledge = new PriorKnowledge { Required = [new Edge("push", "answer")] };
        return (Causal.Fit(table, new FitOptions { Lags = 0, Knowledge = knowledge }), table);
    });

    private static readonly Lazy<(CausalModel, SeriesTable)> Shapes = new(() =>
    {
        const int Rows = 700;
        var random = Systems.Random(5);
        double[] Series(Func<int, double> mean, double noise) =>
            [.. Enumerable.Range(0, Rows).Select(row => mean(row) + (noise * random.NextNormal()))];
        DateTime[] days = [.. Enumerable.Range(0, Rows).Select(row => new DateTime(2020, 1, 1).AddDays(row))];
        var (load, rain, logBudget) = (Series(_ => 0, 10), Series(_ => 0, 1), Series(_ => 3, 1));
        double Back(double[] series, int row, int lag) => series[Math.Max(row - lag, 0)];
        var columns = new OrderedDictionary<string, double[]>
        {
            ["load"] = load,
            ["strain"] = Series(row => Math.Abs(Back(load, row, 1)), 1),
            ["echo"] = Series(row => Back(load, row, 1) - (0.6 * Back(load, row, 2)), 3),
            ["budget"] = [.. logBudget.Select(Math.Exp)],
            ["sales"] = [.. Series(row => 0.5 * Back(logBudget, row, 1), 0.2).Select(Math.Exp)],
            ["rain"] = rain,
            ["flow"] = Series(row => 2 * Enumerable.Range(8, 8).Average(lag => Back(rain, row, lag)), 0.3),
            ["visits"] = Series(row => days[row].DayOfWeek == DayOfWeek.Saturday ? 7 : 0, 1),
        };
        var table = new SeriesTable([.. columns.Keys], [.. columns.Values], TimeAxis.Dated(days));
        var scales = new Dictionary<string, ScaleKind>
        {
            ["*"] = ScaleKind.Linear,
            ["budget"] = ScaleKind.Log,
            ["sales"] = ScaleKind.Log,
        };
        return (Causal.Fit(table, new FitOptions { Scales = scales }), table);
    });

    /// <summary>Monthly from 2000. The strength of push on answer is 1 until the end of 2009, and -1 after.</summary>
    public static (CausalModel Model, SeriesTable Table) Reversal => SignChange.Value;

    /// <summary>
    /// Daily from a Wednesday. Strain is |load|; sales go as the root of the budget; flow is twice the mean rain of 8 to 15 days
    /// before; visits are 7 higher on Saturdays; and echo follows load by 1 after one day and by -0.6 after two.
    /// </summary>
    public static (CausalModel Model, SeriesTable Table) Measured => Shapes.Value;

    public static string Save(Scratch scratch, CausalModel model, SeriesTable table)
    {
        HtmlReport.Save(model, table, scratch["report.html"]);
        return scratch["report.html"];
    }

    /// <summary>Runs a command that must succeed, with the scratch folder for its results.</summary>
    public static JsonElement Run(Scratch scratch, params string[] args) =>
        Tool.Run([.. args, "--out", scratch.Folder, "--json"]).Json();

    /// <summary>Saves a table with a first column that names each row's recording.</summary>
    public static string Csv(Scratch scratch, string header, SeriesTable table, Func<int, string> recording)
    {
        string Cell(int column, int row) => table.Column(column)[row].ToString(CultureInfo.InvariantCulture);
        string Line(int row) => string.Join(',', table.Names.Select((_, column) => Cell(column, row)).Prepend(recording(row)));
        return scratch.Write("data.csv", string.Join('\n', Enumerable.Range(0, table.Rows).Select(Line).Prepend(header)));
    }

    public static JsonElement Results(string path) =>
        JsonElement.Parse(ResultsElement().Match(File.ReadAllText(path)).Groups[1].Value);

    public static double[] Numbers(JsonElement packed) =>
        MemoryMarshal.Cast<byte, double>(packed.GetBytesFromBase64().AsSpan()).ToArray();

    public static Estimate[] Band(JsonElement band)
    {
        double unit = band.GetProperty("unit").GetDouble();
        float[] numbers = MemoryMarshal.Cast<byte, float>(band.GetProperty("values").GetBytesFromBase64().AsSpan()).ToArray();
        return [.. numbers.Chunk(3).Select(three => new Estimate(unit * three[0], unit * three[1], unit * three[2]))];
    }

    [GeneratedRegex("""<script id="results" type="application/json">(.*?)</script>""")]
    private static partial Regex ResultsElement();
}
