using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using Driftgraph.Files;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Files;

public sealed class ModelFileTests : IDisposable
{
    /// <summary>
    /// Saved in format version 1, with transforms, gaps and second-order drift. It must open in every later release.
    /// </summary>
    private static readonly string VersionOne = Fixture(1);

    /// <summary>The same for version 2, with a season, a spread, a bend, a log scale, an event, and counts with a closed day.</summary>
    private static readonly string VersionTwo = Fixture(2);

    private static readonly Lazy<Forecast> WeekAhead = new(() =>
        ModelFile.Load(VersionTwo).Forecast(new() { Horizon = 7, Draws = 30_000 })
    );

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(FitMethod.Search)]
    [InlineData(FitMethod.Saem)]
    public void A_saved_model_opens_whole(FitMethod method)
    {
        var table = SeriesTable.Stack([("a", Systems.Chain(120, 1).Table), ("b", Systems.Chain(80, 2).Table)]);
        var model = Causal.Fit(
            table,
            new FitOptions
            {
                Method = method,
                Lags = 1,
                Orders = new(2, 2, 1),
                Saem = new() { Sweeps = 20 },
            }
        );
        var options = new ForecastOptions
        {
            Horizon = 3,
            Recording = "a",
            Draws = 200,
        };

        ModelFile.Save(model, scratch["model.json"]);
        var opened = ModelFile.Load(scratch.Folder);
        ModelFile.Save(opened, scratch["again.json"]);

        Assert.Equal(File.ReadAllBytes(scratch["model.json"]), File.ReadAllBytes(scratch["again.json"]));
        Assert.Equal(model.Graph.Edges, opened.Graph.Edges);
        Assert.Equal(model.Graph.Variables, opened.Graph.Variables);
        Assert.Equal(
            model.Forecast(options).Values.Select(value => value.Value),
            opened.Forecast(options).Values.Select(value => value.Value)
        );
        Assert.Equal(model.Coefficients().Select(path => path[50]), opened.Coefficients().Select(path => path[50]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_file_of_any_format_loses_nothing(int version)
    {
        ModelFile.Save(ModelFile.Load(Fixture(version)), scratch["model.json"]);

        var (original, saved) = (
            JsonNode.Parse(File.ReadAllText(Fixture(version))),
            JsonNode.Parse(File.ReadAllText(scratch["model.json"]))
        );
        static bool IsWithin(JsonNode part, JsonNode whole) =>
            part switch
            {
                JsonObject members => members.All(member => IsWithin(member.Value, whole[member.Key])),
                JsonArray items => items.Count == whole.AsArray().Count && items.Zip(whole.AsArray(), IsWithin).All(same => same),
                _ => JsonNode.DeepEquals(part, whole),
            };

        (saved["writtenBy"], saved["version"]) = (original["writtenBy"].DeepClone(), version);
        Assert.True(IsWithin(original, saved));
    }

    /// <summary>The figures are those of the first release, from 100,000 draws. They hold its numbers to their meaning.</summary>
    [Theory]
    [InlineData("growth", 1.42, -3.53, 6.13)]
    [InlineData("inflation", 2.52, -2.58, 7.42)]
    [InlineData("unemployment", 10.071, 9.281, 11.010)]
    [InlineData("interest", -0.020, -0.989, 0.895)]
    public void A_file_of_the_first_format_forecasts_as_it_did(string variable, double mean, double lower, double upper)
    {
        var options = new ForecastOptions
        {
            Horizon = 2,
            OriginalScale = true,
            Draws = 30_000,
        };

        var forecast = ModelFile.Load(VersionOne).Forecast(options)[variable, 2];

        Assert.Equal(mean, forecast.Mean, 0.01 * (upper - lower));
        Assert.Equal(lower, forecast.Lower, 0.03 * (upper - lower));
        Assert.Equal(upper, forecast.Upper, 0.03 * (upper - lower));
    }

    /// <summary>The figures are from 200,000 draws when the format was new.</summary>
    [Theory]
    [InlineData("heat", 2, -0.714, -2.161, 0.742)]
    [InlineData("alarm", 2, 0.106, 0, 1)]
    [InlineData("valve", 2, 1.088, 0.105, 2.418)]
    [InlineData("load", 7, 44.96, 16.00, 94.25)]
    [InlineData("visits", 2, 3.691, 1, 7)]
    [InlineData("visits", 7, 0, 0, 0)]
    public void A_file_of_the_second_format_forecasts_as_it_did(
        string variable,
        int step,
        double mean,
        double lower,
        double upper
    )
    {
        var forecast = WeekAhead.Value[variable, step];

        Assert.Equal(mean, forecast.Mean, 0.01 * (upper - lower));
        Assert.Equal(lower, forecast.Lower, 0.03 * (upper - lower));
        Assert.Equal(upper, forecast.Upper, 0.03 * (upper - lower));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_saved_again_with_a_byte_order_mark_opens(string encoding)
    {
        File.WriteAllText(scratch["model.json"], File.ReadAllText(VersionOne), Encoding.GetEncoding(encoding));

        Assert.Equal(ModelFile.Load(VersionOne).Graph.Edges, ModelFile.Load(scratch.Folder).Graph.Edges);
    }

    [Theory]
    [InlineData("\"name\":\"growth\"", "\"name\":\"gdp\"", "variables lack 'growth'")]
    [InlineData("\"version\":1", "\"version\":3", "format version 3.*Upgrade")]
    [InlineData("\"format\":\"driftgraph-model\"", "\"format\":\"other\"", "not a Driftgraph model")]
    [InlineData("\"scale\":", "\"scale\":-", @"damaged: recordings\[0\]\.variables\[0\]\.scale should be a number")]
    [InlineData("\"beliefs\"", "\"believes\"", "lacks 'beliefs'")]
    [InlineData("\"recordings\":[", "\"recordings\":", "not a whole model file")]
    public void A_damaged_or_newer_file_gets_a_clear_error(string original, string replacement, string message)
    {
        string path = scratch.Write(
            "model.json",
            File.ReadAllText(VersionOne).Replace(original, replacement, StringComparison.Ordinal)
        );

        Assert.Matches($"model.json.*{message}", Assert.Throws<InputException>(() => ModelFile.Load(path)).Message);
    }

    [Theory]
    [InlineData("\"kind\":\"spread\"", "\"kind\":\"spline\"", "kind cannot be 'spline'")]
    [InlineData("\"kind\":\"bend\"", "\"kind\":\"harmonic\"", "does not describe a harmonic")]
    [InlineData("\"resolution\":\"grid\"", "\"resolution\":\"exact\"", "does not describe a resolution")]
    [InlineData("\"ceiling\":1}", "\"ceiling\":-1}", "floor below its ceiling")]
    [InlineData("\"timetable\":[null]", "\"timetable\":[]", "timetable should have a value")]
    [InlineData("\"marginalEffects\"", "\"marginal\"", "lacks 'marginalEffects'")]
    public void Damage_to_what_the_second_format_adds_gets_a_clear_error(string original, string replacement, string message)
    {
        string path = scratch.Write(
            "model.json",
            File.ReadAllText(VersionTwo).Replace(original, replacement, StringComparison.Ordinal)
        );

        Assert.Matches($"model.json.*{message}", Assert.Throws<InputException>(() => ModelFile.Load(path)).Message);
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 200)]
    public void Mutated_bytes_give_a_result_or_a_clear_error(int version, int cases) =>
        Seeded.AssertOnlyClearErrors(Seeded.Mutations(File.ReadAllBytes(Fixture(version))), cases, Use);

    [Theory]
    [InlineData(1, 250)]
    [InlineData(2, 400)]
    public void Mutated_values_give_a_result_or_a_clear_error(int version, int cases) => MutateValues(Fixture(version), cases);

    [Fact]
    public void So_do_those_of_a_model_with_a_pool()
    {
        var table = Systems
            .Chain(40, 1)
            .Table.Select([0, 1])
            .Map((column, row, value) => column + row == 38 ? double.NaN : value + 9);
        ModelFile.Save(Causal.Fit(table), scratch["pooled.json"]);

        MutateValues(scratch["pooled.json"], 400);
    }

    private void MutateValues(string path, int cases)
    {
        string[] values =
        [
            "null",
            "0",
            "-1",
            "1",
            "0.999999",
            "1e19",
            "-1e19",
            "1e300",
            "1e-300",
            "100",
            "\"growth\"",
            "\"\"",
            "[]",
            "{}",
            "true",
        ];
        static IEnumerable<JsonNode> Nodes(JsonNode node) =>
            node switch
            {
                JsonObject members => members.SelectMany(member => Nodes(member.Value)).Append(node),
                JsonArray items => items.Take(items.FirstOrDefault() is JsonObject ? 9 : 2).SelectMany(Nodes).Append(node),
                _ => node is null ? [] : [node],
            };

        Seeded.AssertOnlyClearErrors(Gen.Select(Gen.Int[0, 99_999], Gen.OneOf(values)), cases, change =>
        {
            var root = JsonNode.Parse(File.ReadAllText(path));
            JsonNode[] nodes = [.. Nodes(root).SkipLast(1)];
            nodes[change.Item1 % nodes.Length].ReplaceWith(JsonNode.Parse(change.Item2));
            Use(Encoding.UTF8.GetBytes(root.ToJsonString()));
        });
    }

    private static string Fixture(int version) =>
        Path.Combine(Tool.Root, "tests", "Driftgraph.Tests", "Files", "Fixtures", $"model-v{version}.json");

    private void Use(byte[] bytes)
    {
        File.WriteAllBytes(scratch["model.json"], bytes);
        var model = ModelFile.Load(scratch["model.json"]);
        string[] names = [.. model.Graph.Variables.Select(variable => variable.Name)];
        var options = new ForecastOptions
        {
            Horizon = 2,
            Draws = 20,
            Threads = 1,
            Given = new Dictionary<string, double> { [names[^1]] = 1 },
        };
        var updated = model.Update(new SeriesTable(names, [.. names.Select(_ => new[] { 5.0 })]));
        ModelFile.Save(updated, scratch["updated.json"]);

        Estimate[] estimates =
        [
            .. model.Forecast(options).Values.Select(value => value.Value),
            .. updated
                .Effects(
                    new EffectOptions
                    {
                        Horizon = 1,
                        Threads = 1,
                        Cause = names[0],
                    }
                )
                .Responses.Select(response => response.Total),
            .. updated.Volatilities().Select(path => path[path.Time.Count - 1]),
        ];
        Assert.All(estimates, estimate => Assert.True(double.IsFinite(estimate.Mean + estimate.Lower + estimate.Upper)));
    }
}
