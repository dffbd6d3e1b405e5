using Driftgraph.Files.Input;
using Driftgraph.Files.Tables;

namespace Driftgraph.Files;

/// <summary>Reads time series from delimited text, Excel and Parquet files as their publishers serve them.</summary>
public static class TableFile
{
    /// <summary>Reads one file; <c>-</c> is standard input.</summary>
    /// <exception cref="InputException">The file cannot be read, is ambiguous, or does not fit the options.</exception>
    public static SeriesTable Read(string path, TableOptions? options = null) => Join([path], options);

    /// <summary>Reads several files and joins them on their dates, at the finest of their frequencies.</summary>
    /// <exception cref="InputException">A file cannot be read, or their periods do not nest.</exception>
    public static SeriesTable Join(IReadOnlyList<string> paths, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentOutOfRangeException.ThrowIfZero(paths.Count);
        var reading = TableReader.Read([.. paths.Select(InputFile.Load)], options ?? new TableOptions());
        reading.Remarks.Notes.ForEach(note => options?.OnNote?.Invoke(note));
        reading.Remarks.Warnings.ForEach(warning => options?.OnWarning?.Invoke(warning));
        return reading.Table;
    }
}
