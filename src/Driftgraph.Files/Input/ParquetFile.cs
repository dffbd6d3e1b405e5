using Driftgraph.Data;
using ParquetSharp;
using ParquetSharp.Arrow;
using TimeUnit = Apache.Arrow.Types.TimeUnit;

namespace Driftgraph.Files.Input;

/// <summary>Reads the flat columns of a Parquet file through Arrow, with pandas' index first, as in its CSV files.</summary>
internal static class ParquetFile
{
    /// <summary>A value in Arrow's arrays, and a cell of one character in the grid.</summary>
    private const int LeastBytesPerCell = 8;

    /// <param name="file">The file.</param>
    /// <param name="wanted">The user's choice of series. Damage to any other is no reason to stop.</param>
    /// <param name="kinds">Tells what each cell holds.</param>
    /// <param name="remarks">Hears of the columns left out.</param>
    public static Grid Read(InputFile file, IReadOnlyList<string> wanted, CellKinds kinds, Remarks remarks)
    {
        List<ParquetColumn> columns = [];
        try
        {
            long rows = Watchdog.Run(file, () => Decode(file, columns, remarks));
            LeaveOutUnread(columns, wanted, file.Name, remarks);
            return Cells(
                [.. columns.Where(column => column.Fault is null).OrderBy(column => !column.IsIndex)],
                rows,
                file.Name,
                kinds
            );
        }
        catch (Exception error) when (error is DllNotFoundException or TypeInitializationException)
        {
            throw new InputException(
                $"{file.Name}: Arrow's Parquet reader does not load on this system. Give the table as CSV.",
                error
            );
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                ParquetFault.Of(error) is { IsDamage: false } fault
                    ? $"{file.Name} is a kind of Parquet file that cannot be read ({fault.Reason}). Give the table as CSV."
                    : $"{file.Name} is not a whole Parquet file ({ParquetFault.Of(error).Reason}). Write it again.",
                error
            );
        }
        finally
        {
            columns.ForEach(column => column.Dispose());
        }
    }

    /// <summary>Decodes each column on its own, so that one can fail alone, and returns the number of rows.</summary>
    private static long Decode(InputFile file, List<ParquetColumn> columns, Remarks remarks)
    {
        using var reader = Open(file, remarks);
        using var parquet = reader.ParquetReader;
        var metadata = parquet.FileMetaData;
        var fields = reader.SchemaManifest.SchemaFields;
        Limits.CheckFile(file.Name, metadata.NumRows, fields.Count);
        Limits.Check(file.Name, UnpackedBytes(parquet), Limits.UnpackedBytes, "bytes when unpacked");
        Limits.CheckMemory(file.Name, metadata.NumRows * fields.Count * LeastBytesPerCell);

        var pandas = new PandasMetadata(metadata.KeyValueMetadata.GetValueOrDefault("pandas"));
        foreach (var field in fields)
        {
            columns.Add(new ParquetColumn(reader, field, metadata, pandas));
        }

        return metadata.NumRows;
    }

    /// <summary>
    /// One type that Arrow lacks, such as polars' 128-bit integers, makes it refuse the whole of a stored schema. Under
    /// another key that schema is passed over, and Parquet's own serves.
    /// </summary>
    private static FileReader Open(InputFile file, Remarks remarks)
    {
        int key = file.Bytes.LastIndexOf("ARROW:schema"u8);
        try
        {
            return Open(file.Open());
        }
        catch (ParquetException error) when (key >= 0 && ParquetFault.Of(error) is { IsDamage: false } fault)
        {
            remarks.Warn(file.Name, $"its Arrow schema cannot be read ({fault.Reason}), so times with a zone are taken in UTC.");
            byte[] copy = file.Bytes.ToArray();
            copy[key] = (byte)'_';
            return Open(new MemoryStream(copy));
        }
    }

    private static FileReader Open(Stream bytes)
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        using var arrowProperties = ArrowReaderProperties.GetDefault();
        properties.EnablePageChecksumVerification();
        arrowProperties.PreBuffer = false;

        // In nanoseconds, Spark's timestamps from before 1677 would overflow.
        arrowProperties.CoerceInt96TimestampUnit = TimeUnit.Microsecond;
        return new FileReader(bytes, properties, arrowProperties);
    }

    private static long UnpackedBytes(ParquetFileReader parquet) =>
        Enumerable
            .Range(0, parquet.FileMetaData.NumRowGroups)
            .Sum(index =>
            {
                using var group = parquet.RowGroup(index);
                return group.MetaData.TotalByteSize;
            });

    /// <exception cref="InputException">One of them holds the times, or is damaged and wanted.</exception>
    private static void LeaveOutUnread(List<ParquetColumn> columns, IReadOnlyList<string> wanted, string source, Remarks remarks)
    {
        bool IsWanted(string name) =>
            wanted.Count == 0
            || wanted
                .SelectMany(list => list.Split(',').Append(list))
                .Any(pattern => NameLookup.MatchesOfPattern([name], pattern).Length > 0);

        var unread = columns.FindAll(column => column.Fault is not null);
        bool timeIsRead = columns.Exists(column => column is { HoldsDates: true, Fault: null });
        if (
            unread.Find(column => (column.HoldsDates && !timeIsRead) || (column.Fault!.IsDamage && IsWanted(column.Name))) is
            { } needed
        )
        {
            throw new InputException(
                $"{source}: column '{needed.Name}' {(needed.Fault!.IsDamage ? "is damaged" : "cannot be read")} "
                    + $"({needed.Fault.Reason}). "
                    + (needed.HoldsDates ? "Write the file again." : "Write the file again, or choose others with --columns.")
            );
        }

        remarks.ColumnsLeftOut += unread.Count;
        foreach (var names in unread.GroupBy(column => column.Fault!.Reason, column => column.Name))
        {
            remarks.Warn(source, $"left out {NameLookup.List(names)} ({names.Key}).");
        }
    }

    private static Grid Cells(ParquetColumn[] columns, long rows, string source, CellKinds kinds)
    {
        var grid = new Grid(source, GridFormat.Typed, kinds) { IndexColumns = columns.Count(column => column.IsIndex) };
        grid.StartRow(0);
        foreach (var column in columns)
        {
            grid.Add(column.Name);
        }

        IEnumerator<object?>[] cursors = [.. columns.Select(column => column.Values().GetEnumerator())];
        for (int row = 1; row <= rows; row++)
        {
            grid.StartRow(row);
            foreach (var cursor in cursors)
            {
                grid.AddValue(cursor.MoveNext() ? cursor.Current : null);
            }
        }

        return grid;
    }
}
