namespace Driftgraph.Cli;

/// <summary>The exit statuses other than success. Those of signals are the ones that a shell would give.</summary>
internal static class ExitStatus
{
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Cancelled = 130;
    public const int Terminated = 143;
}
