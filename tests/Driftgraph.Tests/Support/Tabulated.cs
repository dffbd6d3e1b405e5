using Driftgraph.Data;

namespace Driftgraph.Tests.Support;

/// <summary>Short ways to make up a table column by column, in its own units.</summary>
internal static class Tabulated
{
    /// <summary>A Gaussian autoregression with variance one.</summary>
    public static double[] Normals(int rows, int seed, double persistence = 0)
    {
        var random = Systems.Random(seed);
        double last = random.NextNormal();
        return Column(rows, _ =>
            last = (persistence * last) + (Math.Sqrt(1 - (persistence * persistence)) * random.NextNormal())
        );
    }

    public static double[] Column(int rows, Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];

    /// <summary>A function of the row and of standard normal noise.</summary>
    public static double[] Noisy(int rows, int seed, Func<int, double, double> value) =>
        [.. Normals(rows, seed).Select((noise, row) => value(row, noise))];

    public static SeriesTable Table(params (string Name, double[] Values)[] columns) => Table(null, columns);

    public static SeriesTable Table(TimeAxis time, params (string Name, double[] Values)[] columns) =>
        new([.. columns.Select(column => column.Name)], [.. columns.Select(column => column.Values)], time);

    /// <summary>Times from the start of a Monday, or some hours later.</summary>
    public static TimeAxis Every(double hours, int rows, double from = 0) =>
        TimeAxis.Dated([.. Enumerable.Range(0, rows).Select(row => new DateTime(2018, 1, 1).AddHours(from + (hours * row)))]);

    /// <summary>The weight in a quarter's figure of the month so many before its last.</summary>
    internal static double Weight(this Aggregation quarters, int back) =>
        quarters.Rule switch
        {
            AggregationRule.Mean => 1.0 / 3,
            AggregationRule.Sum => 1,
            _ => back == 0 ? 1 : 0,
        };

    /// <summary>A table dated by months, with one column seen only through its quarters' figures.</summary>
    internal static SeriesTable Quarterly(SeriesTable monthly, Aggregation quarters, string name)
    {
        double[] months = monthly.Column(name).ToArray(),
            figures = Column(monthly.Rows, row =>
                row % 3 < 2 ? double.NaN : Enumerable.Range(0, 3).Sum(back => quarters.Weight(back) * months[row - back])
            );
        var time = TimeAxis.Dated([.. Enumerable.Range(0, monthly.Rows).Select(row => new DateTime(1970, 1, 1).AddMonths(row))]);
        return new SeriesTable(
            monthly.Names,
            [.. monthly.Names.Select(each => each == name ? figures : monthly.Column(each).ToArray())],
            time
        )
        {
            Aggregations = new Dictionary<string, Aggregation> { [name] = quarters },
        };
    }

    public static string[] Chosen(this CausalGraph graph) =>
        [.. graph.Links.Where(link => link.Chosen).Select(link => link.ToString()).Order()];

    public static VariableEstimate Variable(this CausalGraph graph, string name) =>
        graph.Variables.Single(variable => variable.Name == name);

    /// <summary>
    /// Days on which heat has a weekly season and sets off an alarm, saturates a valve, and slowly raises a load by percentages.
    /// Visits are counts, and none on Sundays.
    /// </summary>
    public static SeriesTable Plant(int rows)
    {
        const int Before = 12;
        double[] past = Noisy(rows + Before, 1, (row, noise) => Math.Sin(Math.Tau * row / 7) + noise),
            heat = past[Before..];
        return Table(
            Every(24, rows),
            ("heat", heat),
            ("alarm", Noisy(rows, 2, (row, noise) => heat[row] + (0.7 * noise) > 0.8 ? 1 : 0)),
            ("valve", Noisy(rows, 3, (row, noise) => Math.Abs(past[row + Before - 1]) + (0.2 * noise))),
            ("load", Noisy(rows, 4, (row, noise) => 50 * Math.Exp((2.5 * past[row..(row + 8)].Average()) + (0.25 * noise)))),
            ("visits", Noisy(rows, 5, (row, noise) => row % 7 == 6 ? 0 : Math.Max(0, Math.Round(3 + (1.5 * noise)))))
        );
    }
}
