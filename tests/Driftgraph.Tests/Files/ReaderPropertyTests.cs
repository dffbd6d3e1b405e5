using System.Text;
using CsCheck;
using Driftgraph.Files;
using Driftgraph.Files.Tables;
using Driftgraph.Tests.Support;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public sealed class ReaderPropertyTests
{
    private static readonly string[] Names = ["gdp", "Zinsen für 10 J.", "x1", "rain, total", "CO(GT)"];

    private static readonly Gen<double> Value = Gen.Frequency(
        (9, Gen.Int[-9_999_999, 9_999_999].Select(cents => cents / 100.0)),
        (1, Gen.Const(double.NaN))
    );

    /// <summary>
    /// Long enough to settle day against month, and with values in its last row, which would be dropped if empty.
    /// </summary>
    private static readonly Gen<SeriesTable> Table =
        from width in Gen.Int[1, Names.Length]
        from rows in Gen.Int[33, 50]
        from start in Gen.Int[0, 9000].Select(days => new DateTime(1975, 1, 1).AddDays(days))
        from step in Gen.OneOf(-1, -7, 1, 3)
        from columns in Value.Array[rows - 1].Select(values => (double[])[.. values, 0.25]).Array[width]
        let month = start.AddDays(1 - start.Day)
        let dates = Enumerable.Range(0, rows).Select(i => step < 0 ? start.AddDays(-step * i) : month.AddMonths(step * i))
        select new SeriesTable(Names[..width], columns, TimeAxis.Dated([.. dates]));

    [Fact]
    public void Any_table_survives_any_dialect() =>
        Seeded.Sample(Gen.Select(Table, Dialect.Any), 300, test =>
            AssertSame(test.Item1, Read(test.Item2.Write(test.Item1)).Table)
        );

    [Fact]
    public void The_example_survives_any_dialect()
    {
        var example = TableFile.Read(Tool.Example);
        Seeded.Sample(Dialect.Any, 50, dialect => AssertSame(example, Read(dialect.Write(example)).Table));
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes()
    {
        byte[][] files = [.. Directory.GetFiles(Fixture(), "*", SearchOption.AllDirectories).Order().Select(File.ReadAllBytes)];
        TableOptions[] options =
        [
            new(),
            new(),
            new(),
            new() { Across = true },
            new() { HeaderLine = 2 },
            new() { FirstLine = 3, LastLine = 4 },
            new() { Time = "price" },
            new() { Group = "price" },
            new() { Pivot = "change" },
            new() { Delimiter = ' ' },
            new() { Dates = DateStyle.Unix },
            new() { Frequency = "business-daily" },
            new() { Transform = ["yoy"], Since = "2020" },
        ];
        var damaged = Gen.OneOf(files).SelectMany(Seeded.Mutations);

        Seeded.AssertOnlyClearErrors(Gen.Select(damaged, Gen.OneOf(options)), 1000, test =>
            Read(test.Item1, test.Item2).Summary()
        );
    }

    [Fact]
    public void The_short_cut_for_plain_files_agrees_with_the_general_reader()
    {
        string[] texts =
        [
            File.ReadAllText(Fixture("Readable", "clean.csv")),
            string.Join('\n', File.ReadLines(Tool.Example).Take(16)),
            "x0,x1,x2\r\n1,2.5,-3e-2\r\n2,1.234,4\r\n3,0,+5\r\n4,7,.5\r\n",
        ];
        int taken = 0;
        Seeded.Sample(Gen.OneOf(texts).SelectMany(text => Seeded.Mutations(Encoding.ASCII.GetBytes(text))), 4000, bytes =>
        {
            if (PlainCsv.TryRead(bytes) is { } plain)
            {
                var general = Read(bytes, new TableOptions { Encoding = "utf-8" });
                AssertSame(general.Table, plain);
                Assert.Empty(general.Remarks.Warnings);
                taken++;
            }
        });
        Assert.InRange(taken, 100, 4000);
    }
}
