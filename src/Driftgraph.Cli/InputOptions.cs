using System.CommandLine;
using Driftgraph.Data;
using Driftgraph.Files.Input;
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

    /// <summary>The files named. The parser takes a mistyped option for one, so that is caught here.</summary>
    public IReadOnlyList<string> Paths(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(data);
        return Array.Find(paths, path => path is ['-', _, ..] && !File.Exists(path)) is { } unknown
            ? throw NameLookup.Unknown(
                [.. parsed.CommandResult.Command.Options.Select(option => option.Name)],
                unknown,
                parsed.CommandResult.Command.Name,
                "option"
            )
            : paths;
    }

    /// <summary>Reads a table to analyse, and says so on standard error.</summary>
    public SeriesTable Read(ParseResult parsed, Terminal terminal, out IReadOnlyList<string> warnings) =>
        Announce(Inspect(parsed).WithoutEmptySeries(), terminal, out warnings);

    /// <summary>Reads the rows that follow an earlier table; see <see cref="Continuation.Follow"/>.</summary>
    public SeriesTable ReadNewRows(
        ParseResult parsed,
        Terminal terminal,
        Continuation earlier,
        out IReadOnlyList<string> warnings
    ) => Announce(Inspect(parsed, earlier), terminal, out warnings);

    /// <summary>Reads the files as they are, and says nothing.</summary>
    public TableReading Inspect(ParseResult parsed, Continuation? earlier = null) =>
        TableReader.Read([.. Paths(parsed).Select(InputFile.Load)], flags.Bind(parsed), earlier);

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
