using System.CommandLine;
using Driftgraph.Data;
using Driftgraph.Files.Input;
using Driftgraph.Files.Results;
using Driftgraph.Files.Tables;

namespace Driftgraph.Cli;

/// <summary>The DATA argument and the options that say how to read it.</summary>
internal sealed class InputOptions
{
    private readonly TableFlags flags = new();

    private readonly Argument<string[]> data = new("DATA")
    {
        Description = "Delimited text, Excel or Parquet files, joined on their dates; - is standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    public void AddTo(Command command)
    {
        command.Add(data);
        foreach (var option in flags.All)
        {
            command.Add(option);
        }
    }

    /// <summary>Leaves out of help the options that <see cref="ReadNewRows"/> takes from the model.</summary>
    public void HideThoseSettledByModel() => Array.ForEach(flags.SettledByModel, option => option.Hidden = true);

    /// <summary>The files named. Windows shells leave wildcards to the program, so they are expanded here.</summary>
    public IReadOnlyList<string> Paths(ParseResult parsed) => [.. parsed.GetRequiredValue(data).SelectMany(Expand)];

    /// <summary>Refuses options that would be wrong for any file.</summary>
    public void Check(ParseResult parsed) => flags.Bind(parsed).Check();

    /// <summary>Refuses a folder that cannot take results of these names, or in which one of them is the data.</summary>
    public void RequireRoom(ParseResult parsed, string folder, IEnumerable<string> results)
    {
        StagedFiles.RequireWritable(folder);
        var taken = results.Select(name => Path.GetFullPath(Path.Combine(folder, name))).ToHashSet();
        if (Paths(parsed).FirstOrDefault(path => File.Exists(path) && taken.Contains(Path.GetFullPath(path))) is { } lost)
        {
            throw new InputException($"A result would replace the data in '{lost}'. Name another folder with --out.");
        }
    }

    /// <summary>Reads a table to analyse, and says so on standard error.</summary>
    public SeriesTable Read(ParseResult parsed, Terminal terminal, out IReadOnlyList<string> warnings) =>
        Announce(Inspect(parsed, terminal.Cancellation).WithoutEmptySeries(), terminal, out warnings);

    /// <summary>Reads the rows that follow an earlier table, or that may overlap it; see <see cref="TableReader.Read"/>.</summary>
    public SeriesTable ReadNewRows(
        ParseResult parsed,
        Terminal terminal,
        Continuation earlier,
        out IReadOnlyList<string> warnings,
        bool mayOverlap = false
    )
    {
        foreach (var idle in flags.SettledByModel.Where(option => parsed.GetResult(option) is not null))
        {
            terminal.Note($"{idle.Name} is ignored: the model keeps that of its fit.");
        }

        return Announce(Inspect(parsed, terminal.Cancellation, earlier, mayOverlap), terminal, out warnings);
    }

    /// <summary>Reads the files as they are, and says nothing.</summary>
    public TableReading Inspect(
        ParseResult parsed,
        CancellationToken cancellation,
        Continuation? earlier = null,
        bool mayOverlap = false
    )
    {
        // A wait for standard input cannot be interrupted. Reading changes nothing, so Ctrl-C abandons it on its thread.
        var (paths, options) = (Paths(parsed), flags.Bind(parsed));
        TableReading ReadAll() => TableReader.Read([.. paths.Select(InputFile.Load)], options, earlier, mayOverlap);
        return Task
            .Factory.StartNew(ReadAll, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(cancellation)
            .GetAwaiter()
            .GetResult();
    }

    /// <summary>The files that fit a pattern, in order of name; or the path itself if it is a file, or nothing fits.</summary>
    private static string[] Expand(string path)
    {
        var (folder, pattern) = (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        if (!pattern.AsSpan().ContainsAny('*', '?') || File.Exists(path) || !Directory.Exists(Path.Combine(folder, ".")))
        {
            return [path];
        }

        string[] found =
        [
            .. Directory
                .EnumerateFiles(Path.Combine(folder, "."), pattern, new EnumerationOptions())
                .Select(file => Path.Combine(folder, Path.GetFileName(file)))
                .Order(StringComparer.Ordinal),
        ];
        return found.Length > 0 ? found : [path];
    }

    private static SeriesTable Announce(TableReading reading, Terminal terminal, out IReadOnlyList<string> warnings)
    {
        (int Count, string Noun)[] leftOut = [(reading.Remarks.LinesLeftOut, "line"), (reading.Remarks.ColumnsLeftOut, "column")];
        string omitted = string.Join(
            " and ",
            leftOut.Where(part => part.Count > 0).Select(part => Messages.Count(part.Count, part.Noun))
        );
        terminal.Note(reading.Summary() + (omitted.Length > 0 ? $" Left out {omitted}; 'driftgraph inspect' says which." : ""));
        terminal.Warn(warnings = reading.Remarks.Warnings);
        return reading.Table;
    }
}
