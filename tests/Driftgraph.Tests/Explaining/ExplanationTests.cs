using CsCheck;
using Driftgraph.Files;
using Driftgraph.Files.Results;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Systems;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Explaining;

public class ExplanationTests
{
    private const int Fitted = 400,
        Start = 420;

    private static readonly SeriesTable Calm = Chain();
    private static readonly CausalModel Model = Causal.Fit(Calm.Slice(0, Fitted));
    private static readonly Lazy<CausalModel> PlantModel = new(() => Causal.Fit(Plant(330).Slice(0, 300)));

    [Fact]
    public void A_constant_linear_model_gives_the_textbook_decomposition()
    {
        const int First = 200,
            Rows = 15;
        var explanation = Model.Explain(Calm, Period("c", First, Rows));

        Assert.Equal(["a", "b", "c"], explanation.Parts.Select(part => part.Variable).Order());
        foreach (var part in explanation.Parts)
        {
            var shocks = Model.Shocks(Calm.Slice(0, Fitted)).Single(path => path.Variable == part.Variable).Shocks;
            double[] responses = Responses(part.Variable, Rows)["c"],
                textbook = Column(Rows, row => Enumerable.Range(0, row + 1).Sum(at => responses[row - at] * shocks[First + at]));
            Assert.Equal(PartKind.Shock, part.Kind);
            Assert.Equal(textbook, part.Path, (a, b) => Math.Abs(a - b) < 1e-4);
            Assert.Equal(textbook.Average(), part.Size.Mean, 1e-4);
        }
    }

    [Fact]
    public void A_constant_linear_model_gives_the_textbook_shares_of_variance()
    {
        double Variance(string cause, string effect) =>
            Responses(cause, 7)[effect].Sum(response => response * response)
            * Math.Pow(Model.Volatilities().Single(path => path.Variable == cause)[0].Mean, 2);

        var shares = Model.Effects(new EffectOptions { Horizon = 6 }).VarianceShares;

        Assert.Equal(7, shares.Count);
        Assert.All(shares, share =>
            Assert.Equal(
                Variance(share.Cause, share.Effect) / Calm.Names.Sum(cause => Variance(cause, share.Effect)),
                share.Share.Mean,
                0.01
            )
        );
        Assert.All(shares.GroupBy(share => share.Effect), own => Assert.Equal(1, own.Sum(share => share.Share.Mean), 1e-9));
        Assert.Equal(
            shares.Where(share => share.Cause == "b").Select(share => share.Share),
            Model.Effects(new EffectOptions { Horizon = 6, Cause = "b" }).VarianceShares.Select(share => share.Share)
        );
    }

    [Fact]
    public void A_push_after_the_fit_is_laid_to_its_variable_with_its_route()
    {
        var (pushed, period) = (Chain(push: row => row >= Fitted ? 4 : 0), Period("c", Fitted, 15));
        var responses = Responses("a", 15);
        double Moved(int row) => pushed.Column("a")[Fitted + row] - Calm.Column("a")[Fitted + row];
        double Shock(int row) => Moved(row) - (responses["a"][1] * Moved(row - 1));
        double added = Column(15, row => Enumerable.Range(0, row + 1).Sum(at => responses["c"][row - at] * Shock(at))).Average(),
            usual = Model.Explain(Calm, period).Parts.Single(part => part.Variable == "a").Size.Mean;

        var first = Model.Explain(pushed, period).Parts[0];

        Assert.Equal(("a", PartKind.Shock), (first.Variable, first.Kind));
        Assert.Equal(["a", "b", "c"], first.Route);
        Assert.Equal(usual + added, first.Size.Mean, 1e-4);
    }

    /// <summary>The truth is what the push and a's own shocks added. Of 60 right bands, 48 to 59 hold it in over 99% of trials.</summary>
    [Fact]
    public void The_band_of_a_part_holds_its_true_size_nine_times_in_ten()
    {
        int held = Enumerable
            .Range(1, 60)
            .Count(draw =>
            {
                double[] shocks = Normals(500, (10 * draw) + 1);
                var (pushed, still) = (
                    Chain(push: row => row >= Start ? 4 : 0, seed: 10 * draw),
                    Chain(push: row => row >= Start ? -shocks[row] : 0, seed: 10 * draw)
                );
                var model = Causal.Fit(pushed.Slice(0, Fitted), new FitOptions { Lags = 1, Seasons = [] });
                var band = model.Explain(pushed, Period("c", Start, 15)).Parts.First(part => part.Variable == "a").Size;
                double truth = Enumerable.Range(Start, 15).Average(row => pushed.Column("c")[row] - still.Column("c")[row]);
                return band.Lower <= truth && truth <= band.Upper;
            });

        Assert.InRange(held, 48, 59);
    }

    [Fact]
    public void A_cause_that_was_not_recorded_is_named_and_its_link_is_not_blamed()
    {
        var blind = Chain(push: row => row >= Start ? 4 : 0)
            .Map((column, row, value) => column == 0 && row >= Start ? double.NaN : value);

        var explanation = Model.Explain(blind, Period("c", Start, 15));

        Assert.All(explanation.Parts, part => Assert.Equal(PartKind.Shock, part.Kind));
        Assert.Contains("missing for 'a'", Assert.Single(explanation.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_period_that_follows_a_void_gets_a_warning()
    {
        var late = Calm.Map((_, row, value) => row is >= Fitted and < Start ? double.NaN : value);

        Assert.Contains(
            "row before the period",
            Assert.Single(Model.Explain(late, Period("c", Start, 10)).Warnings),
            StringComparison.Ordinal
        );
        Assert.Empty(Model.Explain(late, Period("c", Start + 1, 10)).Warnings);
    }

    [Fact]
    public void The_tables_recording_chooses_the_models()
    {
        (string Name, SeriesTable Table)[] units = [("p", Chain(seed: 10)), ("q", Chain(seed: 20))];
        var model = Causal.Fit(SeriesTable.Stack(units.Select(unit => (unit.Name, unit.Table.Slice(0, 100)))));
        var (both, period) = (SeriesTable.Stack(units), Period("c", 110, 10));
        string Refusal(CausalModel by, SeriesTable table, string recording = null) =>
            Assert.Throws<InputException>(() => by.Explain(table, period with { Recording = recording })).Message;

        var (named, chosen) = (model.Explain(both.Slice(0, 500), period), model.Explain(both, period with { Recording = "p" }));

        Assert.Equal(chosen.Parts.Select(part => part.Size), named.Parts.Select(part => part.Size));
        Assert.StartsWith("c in recording p averaged", named.Answer(), StringComparison.Ordinal);
        Assert.Equal("q", model.Explain(both, period).Recording);
        Assert.Contains("no recording is called 'q'", Refusal(model, both.Slice(0, 500), "q"), StringComparison.Ordinal);
        Assert.Contains("fitted without --group", Refusal(Model, both), StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_of_the_first_format_explains_in_its_transformed_units()
    {
        var model = ModelFile.Load(Path.Combine(Tool.Root, "tests", "Driftgraph.Tests", "Files", "Fixtures", "model-v1.json"));

        var explanation = model.Explain(TableFile.Read(Tool.Example), new ExplainOptions("unemployment", "2008"));

        // It rose from 4.8 to 9.6 in seven quarters.
        Assert.Equal((9.6 - 4.8) / 7, explanation.Actual, 1e-9);
        Assert.Equal(explanation.Actual - explanation.Expected, explanation.Parts.Sum(part => part.Size.Mean), 1e-9);
        Assert.StartsWith("unemployment (diff) averaged", explanation.Answer(), StringComparison.Ordinal);
    }

    [Fact]
    public void Parts_that_cancel_are_said_to()
    {
        static ExplanationPart Shock(string name, double size) =>
            new(name, PartKind.Shock, null) { Size = new(size, size, size) };
        var explanation = new Explanation("c", Calm.Recordings[0].Time)
        {
            Actual = 1.1,
            Expected = 1,
            Parts = [Shock("a", 2), Shock("b", -1.9)],
        };

        Assert.EndsWith(
            "nearly cancel: chiefly shocks to a (+2.00), against shocks to b (-1.90).",
            explanation.Answer(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(10, 30)]
    public void A_changed_link_is_told_from_shocks(int delay, int rows)
    {
        var changed = Chain(change: row => row >= Start + delay ? 1.5 : 0);

        var first = Model.Explain(changed, Period("c", Start, rows)).Parts[0];

        Assert.Equal(("b", PartKind.Link, "a"), (first.Variable, first.Kind, first.Cause));
    }

    [Fact]
    public void A_push_that_lasts_is_a_shift_in_level() =>
        Assert.Equal(
            PartKind.Level,
            Model.Explain(Chain(push: row => row >= Start ? 2 : 0), Period("c", Start, 70)).Parts[0].Kind
        );

    [Fact]
    public void Parts_add_up_under_scales_bends_bounds_and_gaps()
    {
        var table = Plant(330).Map((column, row, value) => row > 300 && (row + column) % 11 == 0 ? double.NaN : value);
        Seeded.Sample(Gen.Select(Gen.Int[0, 4], Gen.Int[1, 305], Gen.Int[2, 25]), 25, drawn =>
        {
            var (target, first, rows) = drawn;
            var time = table.Recordings[0].Time;
            var options = new ExplainOptions(table.Names[target], time.Label(first)) { To = time.Label(first + rows - 1) };

            var explanation = PlantModel.Value.Explain(table, options);

            double tolerance = 1e-6 * (1 + explanation.ActualPath.Max(Math.Abs));
            Assert.Equal(
                table.Column(target).Slice(first, rows).ToArray().Where(double.IsFinite).Average(),
                explanation.Actual,
                tolerance
            );
            Assert.Equal(explanation.Actual - explanation.Expected, explanation.Parts.Sum(part => part.Size.Mean), tolerance);
            Assert.All(Enumerable.Range(0, rows), row =>
                Assert.Equal(
                    explanation.ActualPath[row] - explanation.ExpectedPath[row],
                    explanation.Parts.Sum(part => part.Path[row]),
                    tolerance
                )
            );
            Assert.All(explanation.Parts, part => Assert.InRange(part.Size.Mean, part.Size.Lower, part.Size.Upper));
        });
    }

    [Fact]
    public void An_alarm_is_expected_with_a_probability_and_laid_to_its_cause()
    {
        var hot = Plant(330)
            .Map(
                (column, row, value) =>
                    row < 320
                        ? value
                        : column switch
                        {
                            0 => 4,
                            1 => 1,
                            _ => value,
                        }
            );

        var explanation = PlantModel.Value.Explain(hot, new ExplainOptions("alarm", "321"));

        Assert.All(explanation.ExpectedPath, chance => Assert.InRange(chance, 0, 0.9));
        Assert.Equal("heat", explanation.Parts[0].Variable);
    }

    [Fact]
    public void A_hidden_cause_gets_its_part()
    {
        double[] hidden = [.. Normals(440, 9, 0.8).Select((value, row) => value + (row >= 425 ? 5 : 0))];
        var table = Table([
            .. Enumerable.Range(0, 6).Select(v => ($"y{v}", Noisy(440, v, (row, noise) => hidden[row] + (0.6 * noise)))),
        ]);

        var explanation = Causal.Fit(table.Slice(0, 400)).Explain(table, new ExplainOptions("y0", "426"));

        Assert.Equal(["hidden 1", "y0"], explanation.Parts[0].Route);
        Assert.Equal(explanation.Actual - explanation.Expected, explanation.Parts.Sum(part => part.Size.Mean), 1e-9);
    }

    [Fact]
    public void What_if_keeps_the_other_shocks()
    {
        double[] usual = Calm.Column("a").Slice(Start, 15).ToArray();
        var pushed = Chain(push: row => row >= Start ? 4 : 0);
        Explanation Holding(SeriesTable table) =>
            Model.Explain(
                table,
                Period("c", Start, 15) with
                {
                    Set = new Dictionary<string, IReadOnlyList<double>> { ["a"] = usual },
                }
            );

        var (same, undone) = (Holding(Calm), Holding(pushed));

        Assert.Equal(same.ActualPath, same.WhatIfPath.Select(value => value.Lower), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.InRange(same.Actual, undone.WhatIf.Value.Lower, undone.WhatIf.Value.Upper);
        Assert.True(undone.WhatIf.Value.Upper < undone.Actual - 2);
    }

    [Fact]
    public void The_later_rows_alone_and_any_thread_count_give_the_same_answer()
    {
        var later = Table([.. Calm.Names.Select(name => (name, Calm.Column(name)[Fitted..].ToArray()))]);

        var (whole, alone) = (
            Model.Explain(Calm, Period("c", Start, 10) with { Threads = 1 }),
            Model.Explain(later, Period("c", Start - Fitted, 10) with { Threads = 3 })
        );

        Assert.Equal(whole.Parts.Select(part => part.Size), alone.Parts.Select(part => part.Size));
        Assert.Empty(whole.Warnings);
        Assert.Contains("taken to follow", Assert.Single(alone.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, "Column 'b' is")]
    [InlineData(Fitted, "column 'b' moves")]
    public void Other_units_are_refused(int from, string message)
    {
        var scaled = Calm.Map((column, row, value) => column == 1 && row >= from ? value * 100 : value);

        var error = Assert.Throws<InputException>(() => Model.Explain(scaled, Period("c", Start, 10)));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_open_direction_is_named()
    {
        var table = Draw(300, 1, Variable(0, Steady()), Variable(1, Steady(), Constant(0, 1))).Table;
        var model = Causal.Fit(table);

        Assert.All(table.Names, target =>
            Assert.Contains(model.Explain(table, Period(target, 200, 3)).Warnings, warning =>
                warning.Contains("uncertain direction, between x1 and x2", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void The_command_applies_the_models_transforms_within_and_after_the_fit()
    {
        using var scratch = new Scratch();
        string[] reading = ["--columns", "unemployment,interest", "--transform", "unemployment=diff"];
        Tool.Run(["fit", Tool.Example, .. reading, "--since", "1970", "--until", "2000", "--out", scratch.Folder, "--json"])
            .Json();
        ToolResult Explain(params string[] args) =>
            Tool.Run(["explain", scratch.Folder, Tool.Example, "--target", "unemployment", "--json", .. args]);
        var raw = TableFile.Read(Tool.Example);
        double At(string date) => raw.Column("unemployment")[raw.Recordings[0].Time.RowOf(date)];

        foreach (int year in (int[])[1982, 2000, 2008])
        {
            var answer = Explain("--from", $"{year}Q3", "--to", $"{year + 1}Q2").Json();
            double actual = answer.GetProperty("actual").GetDouble();
            Assert.Equal((At($"{year + 1}Q2") - At($"{year}Q2")) / 4, actual, 1e-9);
            Assert.Equal(
                actual - answer.GetProperty("expected").GetDouble(),
                answer.GetProperty("parts").EnumerateArray().Sum(part => part.GetProperty("mean").GetDouble()),
                1e-9
            );
        }

        Explain("--from", "1965").AssertRefused("the model begins at 1970-01-01");
        Explain("--from", "2030").AssertRefused("outside the data");
        Explain("--from", "1990", "--to", "1980").AssertRefused("lies before");
        Explain("--from", "1990", "--to", "1990Q1", "--set", "interest=1,2").AssertRefused("more values than");
    }

    private static ExplainOptions Period(string target, int first, int rows) =>
        new(target, $"{first + 1}") { To = $"{first + rows}" };

    /// <summary>a → b → c, each after one row, and d apart. The push is on a, and the change in a → b.</summary>
    private static SeriesTable Chain(Func<int, double> push = null, Func<int, double> change = null, int seed = 0)
    {
        const int Rows = 500;
        var (a, b, c) = (Normals(Rows, seed + 1), Normals(Rows, seed + 2), Normals(Rows, seed + 3));
        for (int row = 1; row < Rows; row++)
        {
            a[row] += 1 + (0.5 * a[row - 1]) + (push?.Invoke(row) ?? 0);
            b[row] += (0.8 + (change?.Invoke(row) ?? 0)) * a[row - 1];
            c[row] += (0.4 * c[row - 1]) + (0.7 * b[row - 1]);
        }

        return Table(("a", a), ("b", b), ("c", c), ("d", Normals(Rows, seed + 4)));
    }

    /// <summary>The moving-average form of the model's coefficients, all of which are lagged.</summary>
    private static Dictionary<string, double[]> Responses(string cause, int steps)
    {
        var responses = Calm.Names.ToDictionary(name => name, name => Column(steps, step => step == 0 && name == cause ? 1 : 0));
        for (int step = 1; step < steps; step++)
        {
            foreach (var path in Model.Coefficients().Where(path => path.Edge.Lag <= step))
            {
                responses[path.Edge.Effect][step] += path[0].Mean * responses[path.Edge.Cause][step - path.Edge.Lag];
            }
        }

        return responses;
    }
}
