using System.Text.Json;
using Driftgraph.Files;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

/// <summary>The commands that start from a saved model, here one of the example up to 2008Q4.</summary>
public sealed class ModelCommandTests : IDisposable
{
    private const string Header = "quarter,growth,inflation,unemployment,interest\n";

    private static readonly CausalModel Model = Causal.Fit(
        TableFile.Read(Tool.Example, new TableOptions { Until = "2008Q4", Transform = ["unemployment=diff"] }),
        new FitOptions { Lags = 1 }
    );

    private readonly Scratch scratch = new();

    public ModelCommandTests() => ModelFile.Save(Model, scratch["model.json"]);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_forecast_has_dates_and_can_be_had_on_the_original_scale()
    {
        JsonElement[] Unemployment(params string[] more) =>
            [
                .. Tool.Run(["forecast", scratch.Folder, "--horizon", "2", "--json", .. more])
                    .Json()
                    .GetProperty("forecasts")
                    .EnumerateArray()
                    .Where(value => value.GetProperty("variable").GetString() == "unemployment"),
            ];

        var (changes, levels) = (Unemployment(), Unemployment("--original-scale", "--save-draws", scratch["draws.csv"]));

        Assert.Equal(["2009-01-01", "2009-04-01"], levels.Select(value => value.GetProperty("time").GetString()));
        Assert.Equal(
            6.9 + changes.Sum(value => value.GetProperty("mean").GetDouble()),
            levels[1].GetProperty("mean").GetDouble(),
            0.005
        );
        Assert.Equal(1 + (2 * 4000), File.ReadLines(scratch["draws.csv"]).Count());
    }

    [Fact]
    public void A_future_file_is_the_same_scenario_as_its_values_typed()
    {
        string future = scratch.Write("plan.csv", "quarter;Interest;growth;other\n2008Q4;9;9;9\n2009Q1;0,5;;1\n2009Q3;1,5;2;1\n");
        string Forecasts(params string[] more) =>
            Tool.Run(["forecast", scratch.Folder, "--json", .. more]).Json().GetProperty("forecasts").GetRawText();

        Assert.Equal(Forecasts("--given", "interest=0.5,,1.5", "--given", "growth=,,2"), Forecasts("--future", future));
        Assert.Equal(
            Forecasts("--set", "interest=0.5,,1.5", "--given", "growth=,,2"),
            Forecasts("--future", future, "--set", "interest")
        );
        Assert.Contains(
            "left out 'other'",
            Tool.Run("forecast", scratch.Folder, "--future", future).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_future_file_holds_raw_values_and_a_forecast_writes_its_table()
    {
        string future = scratch.Write("plan.csv", "quarter,unemployment\n2009Q1,8\n2009Q2,9.5\n");

        var result = Tool.Run("forecast", scratch.Folder, "--future", future, "--original-scale", "--out", scratch["out"]);

        Assert.Contains("own-levels", result.Output, StringComparison.Ordinal);
        string[] lines = File.ReadAllLines(scratch["out/forecast.csv"]);
        Assert.Equal(("time,step,variable,mean,lower,upper", 9), (lines[0], lines.Length));
        Assert.StartsWith("2009-04-01,2,unemployment,9.5,", lines[7], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("quarter,gdp\n2009Q1,1\n", "none of the model's variables")]
    [InlineData("quarter,growth\n2007Q1,1\n2007Q2,1\n", "no value after 2008-10-01")]
    [InlineData("quarter,growth\n2009-01-01,1\n2009-01-02,1\n2009-01-03,2\n", "quarterly")]
    [InlineData("quarter,interest\n2009Q1,1\n", "in the --future file too")]
    public void A_bad_future_file_is_refused(string text, string message) =>
        Tool.Run("forecast", scratch.Folder, "--future", scratch.Write("plan.csv", text), "--given", "interest=1")
            .AssertRefused(message);

    [Theory]
    [InlineData("forecast --given growth=,", "has no value")]
    [InlineData("forecast --given growht=1", "Did you mean 'growth'")]
    [InlineData("forecast --given growth", "NAME=VALUE")]
    [InlineData("forecast --set growth=1;5", "'1;5'")]
    [InlineData("forecast --set growth=1 --given GROWTH=2", "both given and set")]
    [InlineData("forecast --given growth=1e9", "Check its units")]
    [InlineData("forecast --horizon 0", "horizon")]
    [InlineData("forecast --given unemployment=7 --original-scale", "transformed units")]
    [InlineData("effects --at 1900", "outside the data")]
    public void A_bad_request_is_refused(string command, string message) =>
        Tool.Run([command.Split(' ')[0], scratch.Folder, .. command.Split(' ')[1..]]).AssertRefused(message);

    [Fact]
    public void An_update_carries_on_the_dates_and_the_transforms()
    {
        var result = Tool.Run("update", scratch.Folder, Tool.Example, "--since", "2009Q1", "--json").Json();

        Assert.Equal((3, "2009-07-01"), (result.GetProperty("added").GetInt32(), result.GetProperty("end").GetString()));
        var forecast = ModelFile.Load(scratch.Folder).Forecast(new ForecastOptions { OriginalScale = true });
        Assert.Equal("2009-10-01", forecast.Values[0].Time);
        Assert.Equal(9.6, forecast["unemployment"].Mean, 0.6);
    }

    [Theory]
    [InlineData(Header + "2008Q4,1,1,7,1\n2009Q1,1,1,7,1", "--since 2009-01-01")]
    [InlineData(Header + "2009-01,1,1,7,1\n2009-02,1,1,7,1\n2009-03,1,1,7,1", "must be quarterly")]
    [InlineData("quarter,growth,inflation,interest\n2009Q1,1,1,1", "unemployment")]
    [InlineData(Header + "2009Q1,1,1e12,7,1", "'inflation'")]
    public void Rows_that_do_not_follow_are_refused_and_leave_the_model_whole(string rows, string message)
    {
        byte[] before = File.ReadAllBytes(scratch["model.json"]);

        Tool.Run("update", scratch.Folder, scratch.Write("new.csv", rows)).AssertRefused(message);

        Assert.Equal(before, File.ReadAllBytes(scratch["model.json"]));
    }

    [Fact]
    public void An_update_warns_of_skipped_periods_and_of_values_far_out()
    {
        var result = Tool.Run("update", scratch.Folder, scratch.Write("new.csv", Header + "2010Q1,1,300,7,1"));

        Assert.Contains("No values were given from 2009-01-01 to 2009-10-01", result.Error, StringComparison.Ordinal);
        Assert.Contains("New values of 'inflation' lie over", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_update_says_that_it_keeps_the_model_s_own_transforms() =>
        Assert.Contains(
            "--transform is ignored",
            Tool.Run("update", scratch.Folder, Tool.Example, "--since", "2009Q1", "--transform", "log").Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_backtest_s_json_and_page_carry_the_warnings_of_the_reader_and_of_the_fit()
    {
        string data = scratch.Write("data.csv", string.Join('\n', File.ReadLines(Tool.Example).Select(line => line + ",label")));
        string[] arguments = ["backtest", data, .. "--target interest --from 2009Q3 --lags 0 --baselines none".Split(' ')];
        static string[] Texts(JsonElement json, string name) =>
            [.. json.GetProperty(name).EnumerateArray().Select(text => text.GetString())];

        string[] warnings = Texts(Report.Pages.Run(scratch, arguments), "warnings");
        var page = Report.Pages.Results(scratch["backtest.html"]);

        Assert.Contains("left out 'label'", warnings[0], StringComparison.Ordinal);
        Assert.NotEmpty(warnings[1..]);
        Assert.Equal(warnings[1..], Texts(page, "warnings"));
    }

    [Fact]
    public void Effects_are_given_at_the_date_asked_for()
    {
        var effects = Tool.Run("effects", scratch.Folder, "--at", "1980Q2", "--horizon", "3", "--json").Json();

        Assert.Equal("1980-04-01", effects.GetProperty("time").GetString());
        Assert.Equal(Model.Graph.Edges.Count, effects.GetProperty("direct").GetArrayLength());
        Assert.Equal(4 * effects.GetProperty("total").GetArrayLength(), effects.GetProperty("responses").GetArrayLength());
    }

    [Fact]
    public void A_backtest_writes_each_prediction_and_scores_them()
    {
        string[] arguments =
        [
            "backtest",
            Tool.Example,
            "--target",
            "interest",
            "--lags",
            "1",
            "--baselines",
            "random-walk",
            "--out",
            scratch.Folder,
        ];

        var scores = Tool.Run([.. arguments, "--from", "2009Q1", "--json"]).Json().GetProperty("scores");

        // The rate went 0.12, 0.22, 0.18, 0.12.
        Assert.Equal(Math.Sqrt((0.01 + 0.0016 + 0.0036) / 3), scores[1].GetProperty("rmse").GetDouble(), 1e-9);
        Assert.Equal(1 + (3 * 2), File.ReadLines(scratch["predictions.csv"]).Count());
        Tool.Run([.. arguments, "--from", "1960Q1"]).AssertRefused("Start later");
    }
}
