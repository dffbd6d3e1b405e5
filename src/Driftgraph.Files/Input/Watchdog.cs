namespace Driftgraph.Files.Input;

/// <summary>
/// Some damage sends the Excel and Parquet decoders into a loop that cannot be cancelled. A call that takes many times longer
/// than any sound file of its size is therefore abandoned on its thread.
/// </summary>
internal static class Watchdog
{
    private const int LeastSeconds = 20,
        BytesPerSecond = 100_000;

    /// <exception cref="TimeoutException">The call did not end.</exception>
    public static T Run<T>(InputFile file, Func<T> decode) =>
        Task
            .Factory.StartNew(decode, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(TimeSpan.FromSeconds(LeastSeconds + (file.Bytes.Length / BytesPerSecond)))
            .GetAwaiter()
            .GetResult();
}
