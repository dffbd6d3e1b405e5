using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Forecasting;

/// <summary>The rows under a sum are modelled at the whole period's rate, which must not show in what a user reads.</summary>
public sealed class SummedFigureTests
{
    [Fact]
    public void A_quarterly_sum_is_forecast_and_explained_at_the_size_of_a_whole_quarter()
    {
        using var scratch = new Scratch();
        double[] orders = Normals(181, 1, 0.6),
            sales = Noisy(180, 2, (row, noise) => 100 + (2 * orders[row]) + noise);
        double Quarter(int last) => sales[(last - 2)..(last + 1)].Sum();
        string Line(int row) =>
            FormattableString.Invariant(
                $"{2000 + (row / 12)}-{1 + (row % 12):00},{orders[row + 1]},{(row % 3 == 2 ? Quarter(row) : null)}"
            );
        File.WriteAllLines(scratch["sales.csv"], ["month,orders,sales", .. Enumerable.Range(0, 180).Select(Line)]);
        Tool.Run("fit", scratch["sales.csv"], "--aggregate", "sales=sum", "--out", scratch.Folder, "--json").Json();

        var forecast = Driftgraph.Files.ModelFile.Load(scratch.Folder).Forecast(new ForecastOptions { Horizon = 24 });
        var explained = Tool.Run(
                "explain",
                scratch.Folder,
                scratch["sales.csv"],
                "--target",
                "sales",
                "--from",
                "2014-10",
                "--json"
            )
            .Json();

        // Far ahead, a quarter has the mean 300 and the variance 4 (3 + 4 × 0.6 + 2 × 0.36) + 3.
        var far = forecast["sales", 24];
        Assert.Equal(300, far.Mean, 2.0);
        Assert.Equal(1, (far.Upper - far.Lower) / (2 * 1.645 * Math.Sqrt(27.48)), 0.25);
        Assert.Equal(Quarter(179), explained.GetProperty("actual").GetDouble(), 0.1);
    }
}
