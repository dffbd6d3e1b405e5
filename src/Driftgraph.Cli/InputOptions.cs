using System.CommandLine;
using Driftgraph.Data;
using Driftgraph.Files;

namespace Driftgraph.Cli;

/// <summary>The DATA argument and the options that say how to read it.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string[]> data = new("DATA") { Arity = ArgumentArity.OneOrMore };

    public void AddTo(Command command) => command.Add(data);

    public IReadOnlyList<string> Paths(ParseResult parsed) => parsed.GetRequiredValue(data);

    public SeriesTable Read(ParseResult parsed, Terminal terminal) => Read(parsed, terminal, out _);

    public SeriesTable Read(ParseResult parsed, Terminal terminal, out IReadOnlyList<string> warnings, IReadOnlyList<string>? paths = null)
    {
        warnings = [];
        var table = TableFile.Read((paths ?? Paths(parsed))[0]);
        terminal.Note($"Read {table.Rows} rows.");
        return table;
    }

    /// <summary>Reads the rows that follow an earlier table; see <see cref="Continuation.Follow"/>.</summary>
    public SeriesTable ReadNewRows(ParseResult parsed, Terminal terminal, Continuation earlier, out IReadOnlyList<string> warnings) =>
        earlier.Follow(Read(parsed, terminal, out warnings));
}
