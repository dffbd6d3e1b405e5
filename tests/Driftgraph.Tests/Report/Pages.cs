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

    /// <summary>Monthly from 2000. The strength of push on answer is 1 until the end of 2009, and -1 after.</summary>
    public static (CausalModel Model, SeriesTable Table) Reversal => SignChange.Value;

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

    public static Estimate[] Band(JsonElement band)
    {
        double unit = band.GetProperty("unit").GetDouble();
        float[] numbers = MemoryMarshal.Cast<byte, float>(band.GetProperty("values").GetBytesFromBase64().AsSpan()).ToArray();
        return [.. numbers.Chunk(3).Select(three => new Estimate(unit * three[0], unit * three[1], unit * three[2]))];
    }

    [GeneratedRegex("""<script id="results" type="application/json">(.*?)</script>""")]
    private static partial Regex ResultsElement();
}
