using Apache.Arrow;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace Driftgraph.Tests.Files;

/// <summary>Writes Parquet files with the code behind pyarrow, and with Arrow's schema in them as it does.</summary>
internal static class ParquetWriting
{
    public static byte[] Write(
        (string Name, IArrowArray Values)[] columns,
        string pandas = null,
        Dictionary<string, string> lastField = null,
        Func<WriterPropertiesBuilder, WriterPropertiesBuilder> settings = null
    )
    {
        var schema = new Apache.Arrow.Schema(
            columns.Select(
                (column, i) =>
                    new Field(column.Name, column.Values.Data.DataType, true, i == columns.Length - 1 ? lastField : null)
            ),
            pandas is null ? null : [KeyValuePair.Create("pandas", pandas)]
        );
        using var builder = new WriterPropertiesBuilder();
        using var arrowBuilder = new ArrowWriterPropertiesBuilder();
        using var properties = (settings?.Invoke(builder) ?? builder).Build();
        using var arrowProperties = arrowBuilder.StoreSchema().Build();
        using var bytes = new MemoryStream();
        using var writer = new FileWriter(bytes, schema, properties, arrowProperties, leaveOpen: true);

        // The writer takes over the memory that it is given.
        writer.WriteRecordBatch(
            new RecordBatch(schema, columns.Select(column => column.Values), columns[0].Values.Length).Clone()
        );
        writer.Close();
        return bytes.ToArray();
    }
}
