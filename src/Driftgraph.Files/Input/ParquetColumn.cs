using System.Text.RegularExpressions;
using Apache.Arrow;
using Apache.Arrow.Types;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace Driftgraph.Files.Input;

/// <summary>Why a Parquet file or column gave no values.</summary>
/// <param name="Reason">A phrase for a message.</param>
/// <param name="IsDamage">False if it may be sound, but is of a kind that is not read.</param>
internal sealed partial record ParquetFault(string Reason, bool IsDamage)
{
    public static ParquetFault Of(Exception error) =>
        new(
            NativeWrapping().Replace(error.Message, "$1").ReplaceLineEndings(" ").TrimEnd('.', ' '),
            IsDamage: error is not (NotSupportedException or NotImplementedException) && !Unsupported().IsMatch(error.Message)
        );

    [GeneratedRegex(@"^.*?\(message: '(.*)'\)$", RegexOptions.Singleline)]
    private static partial Regex NativeWrapping();

    [GeneratedRegex("NotImplemented|not yet implemented|not built|decrypt", RegexOptions.IgnoreCase)]
    private static partial Regex Unsupported();
}

/// <summary>One column of a Parquet file, decoded; or the reason why it was not.</summary>
internal sealed class ParquetColumn : IDisposable
{
    private readonly List<RecordBatch> batches = [];
    private readonly Func<object?, object?> interpret = value => value;

    public ParquetColumn(FileReader reader, SchemaField source, FileMetaData metadata, PandasMetadata pandas)
    {
        bool nested = source.ColumnIndex < 0;
        Name = NameOf(source, metadata);
        IsIndex = pandas.IsIndex(Name);
        try
        {
            var field = nested ? throw new NotSupportedException("nested values") : source.Field;
            var periods = pandas.PeriodsOf(field);
            HoldsDates = periods is not null || field.DataType is TimestampType or DateType;
            ArrowValues.RequireReadable(field.DataType);
            Decode(reader, source.ColumnIndex, metadata.NumRows);
            if (periods is not null)
            {
                interpret = value => value is long ordinal ? periods.Start(ordinal) : value;
            }
            else if (field.DataType is DurationType && !IsIndex && !RunsLikeTime([.. Values().OfType<TimeSpan>()]))
            {
                interpret = value => (value as TimeSpan?)?.TotalSeconds;
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Fault = ParquetFault.Of(error);
        }
    }

    public string Name { get; }

    /// <summary>Whether it is part of a pandas index.</summary>
    public bool IsIndex { get; }

    public bool HoldsDates { get; }

    public ParquetFault? Fault { get; }

    /// <summary>Each row's value, as <see cref="Grid.AddValue"/> takes it.</summary>
    public IEnumerable<object?> Values() => batches.SelectMany(batch => ArrowValues.Of(batch.Column(0))).Select(interpret);

    public void Dispose() => batches.ForEach(batch => batch.Dispose());

    /// <summary>Taken from Parquet's own schema, which has it even for a type that Arrow for .NET lacks.</summary>
    private static string NameOf(SchemaField field, FileMetaData metadata)
    {
        while (field.ColumnIndex < 0)
        {
            field = field.Children[0];
        }

        using var root = metadata.Schema.ColumnRoot(field.ColumnIndex);
        return root.Name;
    }

    /// <summary>Durations that never fall, or mostly rise by one step, are elapsed time. Any others are measurements.</summary>
    private static bool RunsLikeTime(TimeSpan[] durations)
    {
        long[] steps = [.. durations.Zip(durations.Skip(1), (duration, next) => next.Ticks - duration.Ticks)];
        return steps.All(step => step >= 0)
            || steps.CountBy(step => step).Any(same => same.Key > 0 && 2 * same.Value >= steps.Length);
    }

    private void Decode(FileReader reader, int column, long rows)
    {
        using var stream = reader.GetRecordBatchReader(columns: [column]);
        long read = 0;
        while (read <= rows && stream.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult() is { } batch)
        {
            batches.Add(batch);
            read += batch.Length;
        }

        if (read != rows)
        {
            throw new InvalidDataException($"{Messages.Count(read, "value")} for {Messages.Count(rows, "row")}");
        }
    }
}
