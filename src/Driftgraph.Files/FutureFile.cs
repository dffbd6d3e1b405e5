using System.Text.RegularExpressions;
using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Files.Tables;

namespace Driftgraph.Files;

/// <summary>Reads future values of some of a model's variables. They are raw, as in the data, and read as an update's rows are.</summary>
internal static partial class FutureFile
{
    /// <summary>By variable, its values in the fitted units from the next row on, with NaN where it has none.</summary>
    /// <param name="path">The file.</param>
    /// <param name="earlier">The end of the model's data. Rows up to there are passed over.</param>
    /// <param name="warnings">Reasons to doubt the reading.</param>
    /// <exception cref="InputException">The file cannot be read, or holds no future value of any variable.</exception>
    public static Dictionary<string, IReadOnlyList<double>> Read(
        string path,
        Continuation earlier,
        out IReadOnlyList<string> warnings
    )
    {
        try
        {
            return ReadPaths(path, earlier, out warnings);
        }
        catch (InputException error)
        {
            throw new InputException($"--future: {Reworded(error.Message, earlier.Time)}", error);
        }
    }

    private static Dictionary<string, IReadOnlyList<double>> ReadPaths(
        string path,
        Continuation earlier,
        out IReadOnlyList<string> warnings
    )
    {
        var (file, time) = (InputFile.Load(path), earlier.Time);
        var source = new SourceTable(file, new ReadContext(new TableOptions(), earlier));

        // Names that are numbers, as an array's columns have, pass for a row of data.
        bool tookNamesForData =
            source.Raw.Columns.All(column => column.Name.Length == 0)
            && earlier.Names.Any(name => new Numeral(name).Kind.IsNumber());
        var options = new TableOptions { HeaderLine = tookNamesForData ? 1 : null };
        source = tookNamesForData ? new SourceTable(file, new ReadContext(options, earlier)) : source;
        string[] headings = [.. source.Series.Concat(source.Labels).Select(column => column.Name)],
            names = [.. earlier.Names.Where(name => NameLookup.Matches(headings, name).Length > 0)],
            strangers =
            [.. source.Series.Select(column => column.Name).Where(heading => NameLookup.Matches(names, heading).Length == 0)];
        Require.That(
            names.Length > 0,
            $"{source.Source} has none of the model's variables, {NameLookup.List(earlier.Names)}. Name its columns as in the data."
        );

        bool timed = source.Time is not null && time.Frequency.Unit != TimeUnit.Row;
        var reading = TableReader.Read(
            [file],
            options with
            {
                Since = timed ? time.Label(time.Count) : null,
            },
            earlier with
            {
                Names = names,
            }
        );
        var paths = names
            .Where(name => reading.Table.Column(name).ContainsAnyExcept(double.NaN))
            .ToDictionary(name => name, IReadOnlyList<double> (name) => reading.Table.Column(name).ToArray());
        Require.That(paths.Count > 0, $"{source.Source} has no value after {time.Label(time.Count - 1)}, where the data end.");
        warnings =
        [
            .. reading.Remarks.Warnings,
            .. strangers.Length > 0
                ? [$"{source.Source}: left out {NameLookup.List(strangers)}, which the model does not have."]
                : Array.Empty<string>(),
            .. !timed && time.Frequency.IsDated
                ? [$"{source.Source} has no dates, so its first row is taken for {time.Label(time.Count)}."]
                : Array.Empty<string>(),
        ];
        return paths;
    }

    /// <summary>The reader's messages name options that a forecast does not have.</summary>
    private static string Reworded(string message, TimeAxis time) =>
        AdviceToPass()
            .Replace(message, ".")
            .Replace(
                " between --since and --until",
                $" after {time.Label(time.Count - 1)}, where the data end",
                StringComparison.Ordinal
            );

    [GeneratedRegex(@"(, or pass|\. Pass) [^']*--.*$")]
    private static partial Regex AdviceToPass();
}
