using System.Globalization;
using Apache.Arrow;
using Apache.Arrow.Types;
using CsCheck;
using Driftgraph.Files;
using Driftgraph.Tests.Support;
using ParquetSharp;
using static Driftgraph.Tests.Files.ParquetWriting;
using static Driftgraph.Tests.Files.Tables;
using TimeUnit = Apache.Arrow.Types.TimeUnit;

namespace Driftgraph.Tests.Files;

public sealed class ParquetTests
{
    private static readonly double[] Values = [1.5, -2.25, 4];

    private static (string, IArrowArray) Series => ("a", new DoubleArray.Builder().AppendRange(Values).Build());

    private static (string, IArrowArray) Months => ("date", Stamps(null, "2020-01-01", "2020-02-01", "2020-03-01"));

    [Theory]
    [InlineData("Europe/Berlin", "2020-02-29T23:00|2020-03-31T22:00|2020-04-30T22:00", "2020-03-01", "monthly")]
    [InlineData("America/New_York", "2020-03-07T05:00|2020-03-08T05:00|2020-03-09T04:00", "2020-03-07", "daily")]
    [InlineData("+05:30", "2019-12-31T18:30|2020-01-31T18:30|2020-02-29T18:30", "2020-01-01", "monthly")]
    [InlineData("Asia/Calcutta", "2019-12-31T18:30|2020-01-31T18:30|2020-02-29T18:30", "2020-01-01", "monthly")]
    [InlineData("Europe/Berlin", "1879-12-31T23:06:32|1880-01-31T23:06:32|1880-02-29T23:06:32", "1880-01-01", "monthly")]
    [InlineData("Europe/Berlin", "1879-12-31T23:07|1880-01-31T23:07|1880-02-29T23:07", "1880-01-01", "monthly")]
    [InlineData("Europe/Berlin", "2023-10-29T00:00|2023-10-29T01:00|2023-10-29T02:00", "2023-10-29T00:00:00", "hourly")]
    [InlineData(null, "1898-12-01|1899-01-01|1899-02-01", "1898-12-01", "monthly")]
    [InlineData(null, "1500-01-01|1501-01-01|1502-01-01", "1500-01-01", "annual")]
    public void Timestamps_are_read_in_their_zone(string? zone, string utc, string start, string frequency)
    {
        var reading = Read(Write([("date", Stamps(zone, utc.Split('|'))), Series]));

        Assert.Equal((start, frequency, 0), (reading.Start, reading.Frequency.ToString(), reading.Table.Gaps));
        Assert.Equal(Values, reading.Values());
        Assert.Empty(reading.Remarks.Warnings);
    }

    [Fact]
    public void Months_whose_zone_was_lost_get_a_warning() =>
        Read(Write([("date", Stamps("UTC", "2020-02-29T23:00", "2020-03-31T22:00", "2020-04-30T22:00")), Series]))
            .Remarks.Warnings.AssertMentions("begins the next");

    [Fact]
    public void An_unknown_zone_is_not_taken_for_UTC() =>
        AssertRefused(
            () => Read(Write([("date", Stamps("Mars/Gale", "2020-01-01", "2020-01-02", "2020-01-03")), Series])),
            "'date'",
            "'Mars/Gale'"
        );

    [Theory]
    [InlineData("M", 360, "2000-01-01", "monthly")]
    [InlineData("M", -13, "1968-12-01", "monthly")]
    [InlineData("Q-DEC", 121, "2000-04-01", "quarterly")]
    [InlineData("Q-MAR", 120, "1999-04-01", "quarterly")]
    [InlineData("A-DEC", -5, "1965-01-01", "annual")]
    [InlineData("Y-JUN", 30, "1999-07-01", "annual")]
    [InlineData("W-SUN", 1, "1969-12-29", "weekly")]
    [InlineData("W-FRI", 0, "1969-12-27", "weekly")]
    [InlineData("B", -4, "1969-12-26", "business-daily")]
    [InlineData("D", 10957, "2000-01-01", "daily")]
    [InlineData("h", 25, "1970-01-02T01:00:00", "hourly")]
    public void Periods_of_pandas_are_the_time(string frequency, long first, string start, string found)
    {
        var ordinals = ("when", Whole(first, first + 1, first + 2));
        string pandas =
            $$"""{"index_columns": ["when"], "columns": [{"field_name": "when", "numpy_type": "period[{{frequency}}]"}]}""";
        Dictionary<string, string> extension = new()
        {
            ["ARROW:extension:name"] = "pandas.period",
            ["ARROW:extension:metadata"] = $$"""{"freq": "{{frequency}}"}""",
        };

        Assert.All([Write([Series, ordinals], pandas), Write([Series, ordinals], lastField: extension)], file =>
        {
            var reading = Read(file);
            Assert.Equal((start, found, "a"), (reading.Start, reading.Frequency.ToString(), Assert.Single(reading.Table.Names)));
        });
    }

    [Theory]
    [InlineData("__index_level_0__", null)]
    [InlineData("id", """{"index_columns": ["id"]}""")]
    public void An_index_is_no_series(string name, string? pandas)
    {
        Assert.Equal(["a"], Read(Write([Months, Series, (name, Whole(7, 2, 40))], pandas)).Table.Names);
        Assert.Equal(["a"], Read(Write([Months, Series, (name, Whole(0, 1, 2))], pandas), new() { Time = "date" }).Table.Names);
        Assert.Equal(Values, Read(Write([Series, (name, Whole(7, 2, 40))], pandas)).Values());
        Assert.Equal(["360", "361", "362"], Read(Write([Series, (name, Whole(360, 361, 362))], pandas)).Labels());
    }

    [Fact]
    public void An_index_of_dates_comes_before_other_dates()
    {
        var released = ("released", Stamps(null, "2020-02-14", "2020-03-13", "2020-04-17"));
        Assert.Equal("2020-01-01", Read(Write([released, Series, Months], """{"index_columns": ["date"]}""")).Start);
    }

    [Fact]
    public void Every_ordinary_type_is_read()
    {
        decimal[] exact = [1.5m, -2.25m, 4m];
        (string Name, IArrowArray)[] fractions =
        [
            ("float", new FloatArray.Builder().AppendRange([1.5f, -2.25f, 4]).Build()),
            ("half", new HalfFloatArray.Builder().AppendRange(Values.Select(value => (Half)value)).Build()),
            ("narrow", new Decimal128Array.Builder(new Decimal128Type(5, 2)).AppendRange(exact).Build()),
            ("fine", new Decimal128Array.Builder(new Decimal128Type(38, 30)).AppendRange(exact).Build()),
            ("wide", new Decimal256Array.Builder(new Decimal256Type(60, 40)).AppendRange(exact).Build()),
            ("text", new StringArray.Builder().AppendRange(["1.5", "-2.25", "4"]).Build()),
            ("view", new StringViewArray.Builder().AppendRange(["1.5", "-2.25", "4"]).Build()),
        ];
        (string Name, IArrowArray)[] wholes =
        [
            ("flag", new BooleanArray.Builder().Append(true).AppendNull().Append(false).Build()),
            ("byte", new Int8Array.Builder().Append(1).AppendNull().Append(0).Build()),
            ("unsigned", new UInt64Array.Builder().Append(1).AppendNull().Append(0).Build()),
        ];
        var days = new Date32Array.Builder()
            .AppendRange([new DateOnly(1899, 12, 30), new(1899, 12, 31), new(1900, 1, 1)])
            .Build();

        var reading = Read(Write([("date", days), .. fractions, .. wholes]));

        Assert.Equal(["1899-12-30", "1899-12-31", "1900-01-01"], reading.Labels());
        Assert.Equal(fractions.Concat(wholes).Select(column => column.Name), reading.Table.Names);
        Assert.All(reading.Table.Names, (_, i) =>
            Assert.Equal(i < fractions.Length ? Values : [1, double.NaN, 0], reading.Values(i))
        );
    }

    [Theory]
    [InlineData(Compression.Snappy)]
    [InlineData(Compression.Gzip)]
    [InlineData(Compression.Brotli)]
    [InlineData(Compression.Zstd)]
    [InlineData(Compression.Lz4)]
    public void Every_encoding_and_codec_is_read(Compression codec)
    {
        var flags = new BooleanArray.Builder().AppendRange([true, false, true]).Build();
        var texts = new StringArray.Builder().AppendRange(["10", "11", "12"]).Build();
        var reading = Read(
            Write([Months, Series, ("flag", flags), ("text", texts)], settings: writer =>
                writer
                    .Compression(codec)
                    .DataPageVersion(ParquetDataPageVersion.V2)
                    .DisableDictionary()
                    .MaxRowGroupLength(2)
                    .Encoding("date", Encoding.DeltaBinaryPacked)
                    .Encoding("a", Encoding.ByteStreamSplit)
                    .Encoding("flag", Encoding.Rle)
                    .Encoding("text", Encoding.DeltaByteArray)
            )
        );

        Assert.Equal("2020-03-01", reading.End);
        Assert.Equal([Values, [1, 0, 1], [10, 11, 12]], Enumerable.Range(0, 3).Select(reading.Values));
    }

    [Fact]
    public void Categories_can_group_the_rows()
    {
        var sites = new DictionaryArray(
            new DictionaryType(Int8Type.Default, StringType.Default, ordered: false),
            new Int8Array.Builder().AppendRange([1, 1, 0]).Build(),
            new StringArray.Builder().AppendRange(["south", "#north"]).Build()
        );
        var table = Read(Write([("site", sites), Series]), new TableOptions { Group = "site" }).Table;

        Assert.Equal(["#north", "south"], table.Recordings.Select(recording => recording.Name));
    }

    [Fact]
    public void Durations_are_the_time_if_they_run_like_it_and_else_seconds()
    {
        static DurationArray Hours(params long[] hours) =>
            new DurationArray.Builder(DurationType.Millisecond).AppendRange(hours.Select(hour => hour * 3_600_000)).Build();
        var reading = Read(Write([("wait", Hours(30, 2, 1)), ("since", Hours(12, 24, 36))]));

        Assert.Equal(["43200", "86400", "129600"], reading.Labels());
        Assert.Equal([108_000, 7200, 3600], reading.Values());
    }

    [Fact]
    public void A_column_of_another_kind_is_left_out_with_the_reason()
    {
        var bytes = new BinaryArray.Builder().Append([1]).Append([2]).Append([3]).Build();
        var nested = new StructArray(
            new StructType([new Field("x", Int64Type.Default, true)]),
            3,
            [Whole(1, 2, 3)],
            ArrowBuffer.Empty
        );
        var reading = Read(Write([("blob", bytes), ("point", nested), Months, Series]));

        Assert.Equal(Values, reading.Values());
        reading.Remarks.Warnings.AssertMentions("left out 'blob' (values of type binary)");
        reading.Remarks.Warnings.AssertMentions("left out 'point' (nested values)");
    }

    [Fact]
    public void A_type_that_Arrow_lacks_does_not_sink_the_other_columns()
    {
        byte[] file = Write([Months, Series, ("n", Whole(3, 1, 2))]);
        using var written = new ParquetFileReader(new MemoryStream(file));
        string stored = written.FileMetaData.KeyValueMetadata["ARROW:schema"];
        byte[] schema = Convert.FromBase64String(stored);

        // The flag for a sign, and then the width in bits.
        schema[schema.AsSpan().IndexOf<byte>([1, 64, 0, 0, 0]) + 1] = 128;
        var ascii = System.Text.Encoding.ASCII;
        ascii.GetBytes(Convert.ToBase64String(schema)).CopyTo(file, file.AsSpan().IndexOf(ascii.GetBytes(stored)));

        Assert.Equal(Values, Read(file).Values());
        Read(file).Remarks.Warnings.AssertMentions("more than 64 bits");
    }

    [Fact]
    public void An_encrypted_file_is_not_called_broken()
    {
        using var keys = new FileEncryptionPropertiesBuilder(new byte[16]);
        using var encryption = keys.Build();
        AssertRefused(
            () => Read(Write([Series], settings: writer => writer.Encryption(encryption))),
            "a kind of Parquet file",
            "encrypted"
        );
    }

    [Fact]
    public void A_damaged_column_is_named_and_the_others_can_be_had()
    {
        byte[] file = Write([Months, ("b", Whole(0x1122334455, 5, 6)), Series], settings: writer => writer.EnablePageChecksum());
        file[file.AsSpan().IndexOf(BitConverter.GetBytes(0x1122334455))]++;

        AssertRefused(() => Read(file), "column 'b' is damaged", "--columns");
        AssertRefused(() => Read(file, new() { Columns = ["a,b"] }), "column 'b' is damaged");
        Assert.Equal(Values, Read(file, new() { Columns = ["a"] }).Values());
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes()
    {
        var zoned = ("date", Stamps("Europe/Berlin", "2020-02-29T23:00", "2020-03-31T22:00", "2020-04-30T22:00"));
        byte[] file = Write(
            [Series, ("n", Whole(3, 1, 2)), zoned],
            """{"index_columns": ["date"], "columns": [{"name": "n"}]}"""
        );
        var overwritten = Gen.Select(Gen.Int[4, file.Length - 5], Gen.Byte, (at, code) =>
            (byte[])[.. file[..at], code, .. file[(at + 1)..]]
        );

        Seeded.AssertOnlyClearErrors(Gen.OneOf(overwritten, Seeded.Mutations(file)), 1000, bytes => Read(bytes).Summary());
    }

    private static Int64Array Whole(params long[] numbers) => new Int64Array.Builder().AppendRange(numbers).Build();

    private static TimestampArray Stamps(string? zone, params string[] utc) =>
        new TimestampArray.Builder(new TimestampType(TimeUnit.Microsecond, zone))
            .AppendRange(
                utc.Select(text => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal))
            )
            .Build();
}
