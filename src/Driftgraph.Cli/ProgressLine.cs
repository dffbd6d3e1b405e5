using System.Diagnostics;

namespace Driftgraph.Cli;

/// <summary>
/// Shows on standard error how far long work has come, and how long it has left. Quick work shows nothing.
/// A terminal gets one line that is redrawn and then erased; a log gets a line now and then.
/// </summary>
internal sealed class ProgressLine(Terminal terminal) : IProgress<WorkProgress>, IDisposable
{
    private const int BarLength = 20;
    private readonly TimeSpan interval = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.2 : 10);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private TimeSpan nextShown = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.7 : 10),
        stageBegan,
        lastReport;
    private WorkProgress latest = new("", 0);
    private double furthest;
    private int drawn;

    public void Report(WorkProgress value)
    {
        lock (gate)
        {
            var now = clock.Elapsed;
            stageBegan = value.Stage == latest.Stage ? stageBegan : lastReport;
            (latest, lastReport) = (value.Stage == latest.Stage && value.Fraction < latest.Fraction ? latest : value, now);
            if (now >= nextShown)
            {
                nextShown = now + interval;
                Show(
                    latest.Overall is { } overall
                        ? Describe(new(latest.Stage, furthest = Math.Max(furthest, overall)), now)
                        : Describe(latest, now - stageBegan)
                );
            }
        }
    }

    // A terminal echoes Ctrl-C after the line, so that is erased too.
    public void Dispose() => terminal.Error.Write(drawn > 0 ? $"\r{new string(' ', drawn + "^C".Length)}\r" : "");

    internal static string Describe(WorkProgress progress, TimeSpan spent)
    {
        int filled = (int)(BarLength * progress.Fraction);
        double left = spent.TotalSeconds * (1 - progress.Fraction) / progress.Fraction;
        string estimate =
            progress.Fraction < 0.02 ? ""
            : left < 100 ? $", about {Math.Ceiling(left):F0} s left"
            : $", about {left / 60:F0} min left";
        return $"{progress.Stage} [{new string('#', filled)}{new string('.', BarLength - filled)}] {100 * progress.Fraction:F0}%{estimate}";
    }

    private void Show(string line)
    {
        if (terminal.IsInteractive)
        {
            drawn = Math.Max(drawn, line.Length);
            terminal.Error.Write($"\r{line.PadRight(drawn)}");
        }
        else
        {
            terminal.Note(line);
        }
    }
}
