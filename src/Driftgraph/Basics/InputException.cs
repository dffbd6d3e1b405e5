namespace Driftgraph;

/// <summary>Data, options or a file that cannot be used. The message names the place and says what to do.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the exception from a message fit to show to a user.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
