using System.Globalization;
using Driftgraph.Data;

namespace Driftgraph.Files;

/// <summary>Reads tables of time series.</summary>
public static class TableFile
{
    /// <summary>Reads a plain CSV file.</summary>
    public static SeriesTable Read(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        bool dated = !double.TryParse(rows[1][0], CultureInfo.InvariantCulture, out _);
        int first = dated ? 1 : 0;
        return new SeriesTable(
            rows[0][first..],
            [.. Enumerable.Range(first, rows[0].Length - first).Select(i =>
                rows[1..].Select(row => row[i] == "" ? double.NaN : double.Parse(row[i], CultureInfo.InvariantCulture)).ToArray())],
            dated ? TimeAxis.Dated([.. rows[1..].Select(row => new DateTime(TimeText.TryParse(row[0], DateStyle.Auto, out var at) ? at.Start : 0))]) : null);
    }
}
