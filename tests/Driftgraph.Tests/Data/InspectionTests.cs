using Driftgraph.Files;
using Driftgraph.Tests.Files;

namespace Driftgraph.Tests.Data;

public class InspectionTests
{
    [Fact]
    public void A_table_in_memory_is_described()
    {
        var months = TimeAxis.Dated([.. Enumerable.Range(1, 4).Select(month => new DateTime(2020, month, 1))]);
        var table = new SeriesTable(
            ["a", "empty"],
            [
                [double.NaN, 1, 2, 6],
                [.. Enumerable.Repeat(double.NaN, 4)],
            ],
            months
        );

        var inspection = Causal.Inspect(table);

        var (a, empty) = (inspection.Columns[0], inspection.Columns[1]);
        Assert.Equal(("monthly", 1), (inspection.Frequency, inspection.Gaps));
        Assert.Equal(("a", 1, "2020-02-01", "2020-04-01"), (a.Name, a.Missing, a.First, a.Last));
        Assert.Equal([3, Math.Sqrt(7), 1, 6], [a.Mean, a.StandardDeviation, a.Minimum, a.Maximum]);
        Assert.Equal((4, null, null), (empty.Missing, empty.First, empty.Mean));
    }

    [Fact]
    public void What_stops_a_fit_is_kept_apart_from_what_may_mislead_it()
    {
        var table = new SeriesTable(
            ["growing", "flat"],
            [
                [.. Enumerable.Range(0, 60).Select(row => 50.0 + (row * row))],
                [.. Enumerable.Repeat(7.0, 60)],
            ]
        );

        var inspection = Causal.Inspect(table);

        Assert.Null(inspection.Frequency);
        Assert.Equal(Assert.Throws<InputException>(() => Causal.Fit(table)).Message, Assert.Single(inspection.Faults));
        Assert.StartsWith("Trending: 'growing'", Assert.Single(inspection.Advice), StringComparison.Ordinal);
    }

    [Fact]
    public void A_coarser_column_is_counted_in_its_own_periods()
    {
        var reading = Tables.Join(
            new TableOptions { Aggregate = ["sales=sum"], Transform = ["price=log"] },
            ("a.csv", "month,price" + string.Concat(Enumerable.Range(1, 12).Select(month => $"|2020-{month:00},{month}"))),
            ("b.csv", "quarter,sales|2020Q1,5|2020Q2,|2020Q3,7|2020Q4,4")
        );

        Assert.Equal(
            [("monthly", null, "log", 0), ("quarterly", "sum", null, 1)],
            Causal
                .Inspect(reading.Table)
                .Columns.Select(column => (column.Frequency, column.Aggregate, column.Transform, column.Missing))
        );
    }
}
