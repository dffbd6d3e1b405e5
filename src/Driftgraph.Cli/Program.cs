using System.CommandLine;
using Driftgraph.Cli.Commands;

namespace Driftgraph.Cli;

internal static class Program
{
    public static int Main(string[] args)
    {
        using var cancellation = new CancellationTokenSource();
        Console.CancelKeyPress += (_, press) =>
        {
            // The first Ctrl-C asks the work to stop; a second ends the process at once.
            press.Cancel = !cancellation.IsCancellationRequested;
            cancellation.Cancel();
        };
        return Run(args, Terminal.OfProcess(cancellation.Token));
    }

    internal static int Run(string[] args, Terminal terminal)
    {
        try
        {
            return Dispatch(args, terminal);
        }
        catch (Exception error)
        {
            return Report(error is AggregateException { InnerException: { } first } ? first : error, terminal);
        }
    }

    private static Command Commands(Terminal terminal) =>
        new("driftgraph", "Finds what causes what in time series whose relations change over time, and forecasts from that.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            InspectCommand.Create(terminal),
            FitCommand.Create(terminal),
            ForecastCommand.Create(terminal),
            UpdateCommand.Create(terminal),
            EffectsCommand.Create(terminal),
            BacktestCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            BatchCommand.Create(terminal),
        };

    /// <summary>Runs a command, and lets its failure through.</summary>
    internal static int Dispatch(string[] args, Terminal terminal)
    {
        var parsed = Commands(terminal).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string command = parsed.CommandResult.Parent is null ? "" : parsed.CommandResult.Command.Name + " ";
            throw new InputException($"{parsed.Errors[0].Message} See 'driftgraph {command}--help'.");
        }

        return parsed.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            }
        );
    }

    private static int Report(Exception error, Terminal terminal)
    {
        if (error is OperationCanceledException)
        {
            terminal.Note("Cancelled. Earlier results are unchanged.");
            return ExitStatus.Cancelled;
        }

        terminal.Note($"error: {error.Message}");
        return error is InputException ? ExitStatus.BadInput : ExitStatus.Failure;
    }
}

internal static class ExitStatus
{
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Cancelled = 130;
}
