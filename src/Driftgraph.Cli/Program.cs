using System.CommandLine;
using System.Runtime.InteropServices;
using Driftgraph.Cli.Commands;

namespace Driftgraph.Cli;

internal static class Program
{
    private const string Description = """
        Finds what causes what in time series whose relations change over time, and forecasts from that.

        To begin:
          driftgraph inspect data.csv
          driftgraph fit data.csv --out results
          driftgraph forecast results --horizon 4
        """;

    public static int Main(string[] args)
    {
        using var profile = StartupProfile.Begin(args);
        using var cancellation = new CancellationTokenSource();
        bool terminated = false;
        void Stop(PosixSignalContext signal)
        {
            // The first signal asks the work to stop and clear up; a second ends the process at once.
            (signal.Cancel, terminated) = (!cancellation.IsCancellationRequested, signal.Signal == PosixSignal.SIGTERM);
            cancellation.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        int status = Run(args, Terminal.OfProcess(cancellation.Token));
        return terminated && status == ExitStatus.Cancelled ? ExitStatus.Terminated : status;
    }

    internal static int Run(string[] args, Terminal terminal)
    {
        try
        {
            int status = Dispatch(args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args, terminal);
            return args is [] ? ExitStatus.BadInput : status;
        }
        catch (Exception error)
        {
            return Report(error is AggregateException { InnerException: { } first } ? first : error, terminal);
        }
    }

    private static Command Commands(Terminal terminal) =>
        new("driftgraph", Description)
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            InspectCommand.Create(terminal),
            FitCommand.Create(terminal),
            ForecastCommand.Create(terminal),
            UpdateCommand.Create(terminal),
            EffectsCommand.Create(terminal),
            ExplainCommand.Create(terminal),
            ExportCommand.Create(terminal),
            BacktestCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            BatchCommand.Create(terminal),
        };

    /// <summary>Runs a command, and lets its failure through.</summary>
    internal static int Dispatch(string[] args, Terminal terminal)
    {
        var parsed = Commands(terminal).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Usage.Check(parsed);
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
