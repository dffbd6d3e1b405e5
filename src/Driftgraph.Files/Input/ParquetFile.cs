using Driftgraph.Data;
using Parquet;
using Parquet.Schema;

namespace Driftgraph.Files.Input;

/// <summary>Reads the flat columns of a Parquet file.</summary>
internal static class ParquetFile
{
    private delegate Task<Func<int, object?>> ColumnReader(ParquetRowGroupReader group, DataField field);

    private static readonly Dictionary<Type, ColumnReader> Readers = new()
    {
        [typeof(double)] = ValuesAsync<double>,
        [typeof(float)] = ValuesAsync<float>,
        [typeof(decimal)] = ValuesAsync<decimal>,
        [typeof(long)] = ValuesAsync<long>,
        [typeof(ulong)] = ValuesAsync<ulong>,
        [typeof(int)] = ValuesAsync<int>,
        [typeof(uint)] = ValuesAsync<uint>,
        [typeof(short)] = ValuesAsync<short>,
        [typeof(ushort)] = ValuesAsync<ushort>,
        [typeof(sbyte)] = ValuesAsync<sbyte>,
        [typeof(byte)] = ValuesAsync<byte>,
        [typeof(bool)] = ValuesAsync<bool>,
        [typeof(DateTime)] = ValuesAsync<DateTime>,
        [typeof(DateOnly)] = ValuesAsync<DateOnly>,
        [typeof(ReadOnlyMemory<char>)] = TextsAsync,
    };

    public static Grid Read(InputFile file, CellKinds kinds, Remarks remarks)
    {
        try
        {
            return ReadAsync(file, kinds, remarks).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{file.Name} is not a whole Parquet file ({error.Message}). Write it again.", error);
        }
    }

    private static async Task<Grid> ReadAsync(InputFile file, CellKinds kinds, Remarks remarks)
    {
        string source = file.Name;
        var reader = Watchdog.Run(file, () => ParquetReader.CreateAsync(file.Open()).GetAwaiter().GetResult());
        await using var closing = reader.ConfigureAwait(false);
        var fields = FlatFields(reader.Schema, source, remarks);
        var groups = reader.Metadata?.RowGroups ?? [];
        Limits.CheckTable(source, groups.Sum(group => Math.Abs(group.NumRows)), fields.Length);
        Limits.Check(source, groups.Sum(group => group.TotalByteSize), Limits.UnpackedBytes, "bytes when unpacked");

        var grid = new Grid(source, GridFormat.Typed, kinds);
        grid.StartRow(0);
        foreach (var field in fields)
        {
            // This is how pandas stores an index that has no name.
            grid.Add(field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : field.Name);
        }

        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var columns = new List<Func<int, object?>>();
            foreach (var field in fields)
            {
                var values = Watchdog.Run(file, () => Readers[field.ClrType](group, field).GetAwaiter().GetResult());
                columns.Add(field is TimeDataField clock ? row => TimeOfDay(values(row), clock.Precision) : values);
            }

            for (int row = 0; row < group.RowCount; row++)
            {
                grid.StartRow(grid.Rows);
                columns.ForEach(column => grid.AddValue(column(row)));
            }
        }

        return grid;
    }

    private static DataField[] FlatFields(ParquetSchema schema, string source, Remarks remarks)
    {
        DataField[] flat =
        [
            .. schema.Fields.OfType<DataField>().Where(field => !field.IsArray && Readers.ContainsKey(field.ClrType)),
        ];
        if (schema.Fields.Except(flat).Select(field => field.Name).ToList() is [_, ..] others)
        {
            remarks.ColumnsLeftOut += others.Count;
            remarks.Warn(source, $"left out {NameLookup.List(others)}, being nested or binary.");
        }

        return flat;
    }

    private static TimeSpan? TimeOfDay(object? count, TimeUnitPrecision unit) =>
        (count, unit) switch
        {
            (int milliseconds, _) => TimeSpan.FromMilliseconds(milliseconds),
            (long nanoseconds, TimeUnitPrecision.Nanos) => TimeSpan.FromTicks(nanoseconds / TimeSpan.NanosecondsPerTick),
            (long microseconds, _) => TimeSpan.FromMicroseconds(microseconds),
            _ => null,
        };

    private static async Task<Func<int, object?>> ValuesAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory()).ConfigureAwait(false);
            return row => optional[row];
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory()).ConfigureAwait(false);
        return row => values[row];
    }

    private static async Task<Func<int, object?>> TextsAsync(ParquetRowGroupReader group, DataField field)
    {
        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory()).ConfigureAwait(false);
        return row => texts[row];
    }
}
